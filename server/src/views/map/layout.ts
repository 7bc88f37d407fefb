import { printable } from "../plain-text";
import type { MapBox, MapEdge, MixinMap } from "./mixin-map";

export type Point = readonly [x: number, y: number];

export interface PlacedBox {
  readonly box: MapBox;
  /** Its label, broken into lines. */
  readonly name: readonly string[];
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface PlacedEdge {
  readonly edge: MapEdge;
  readonly points: readonly Point[];
  /** Where its label starts. */
  readonly labelAt: Point;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly PlacedBox[];
  readonly edges: readonly PlacedEdge[];
}

/** The picture is set in a monospaced font, so that text can be measured without one. */
export const FONT = { name: 13, small: 11, advance: 0.61, line: 15 } as const;
export const PADDING = 10;
const MARGIN = 4;
const ROW_GAP = 10;
/** From the top of a box to where its edges meet it. */
const PORT = 21;
/** From a box to the vertical line that its edges share. */
const STUB = 18;
const LONGEST_LINE = 36;
/** About what half an editor window shows. */
const COMFORTABLE_WIDTH = 640;

function textWidth(content: string, size: number): number {
  const shown = printable(content);
  const wide =
    shown.match(/[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Extended_Pictographic}]/gu)
      ?.length ?? 0;
  return Math.ceil(([...shown].length + wide) * size * FONT.advance);
}

function nameLines(label: string): string[] {
  const lines: string[] = [];
  for (const part of label.split(/(?<=::)/)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + part.length <= LONGEST_LINE) lines[lines.length - 1] = last + part;
    else lines.push(part);
  }
  return lines;
}

function boxWidth({ label, detail, hooks }: MapBox): number {
  return (
    2 * PADDING +
    Math.max(
      ...nameLines(label).map((line) => textWidth(line, FONT.name)),
      ...[detail, ...hooks].map((line) => textWidth(line, FONT.small)),
    )
  );
}

function labelRoom(edges: readonly MapEdge[]): number {
  return (
    2 * PADDING +
    6 +
    Math.max(
      0,
      ...edges.flatMap(({ kind, cause }) => [textWidth(kind, FONT.small), textWidth(cause ?? "", FONT.small)]),
    )
  );
}

/** `stacked` hangs mixins below their host, and not beside it, which saves the width of a box at every level. */
function arrange({ focus, edges }: MixinMap, stacked: boolean): Layout {
  const placedBoxes: PlacedBox[] = [];
  const placedEdges: PlacedEdge[] = [];
  const unfolded = new Set<MapBox>();
  const hostEdges = edges.filter(({ from, to }) => to === focus && from !== focus);
  const edgesFrom = (box: MapBox): MapEdge[] => edges.filter((edge) => edge.from === box && !hostEdges.includes(edge));

  const place = (box: MapBox, x: number, y: number, width: number): PlacedBox => {
    const name = nameLines(box.label);
    const placed = { box, name, x, y, width, height: 2 * PORT + (name.length - 1 + box.hooks.length) * FONT.line };
    placedBoxes.push(placed);
    return placed;
  };

  /** Places the mixins of a box, and returns the first free y below them. */
  const placeMixins = (host: PlacedBox): number => {
    const mixings = unfolded.has(host.box) ? [] : edgesFrom(host.box).filter(({ kind }) => kind !== "superclass");
    unfolded.add(host.box);
    const [right, bottom] = [host.x + host.width, host.y + host.height];
    const bus = stacked ? host.x + 2 * STUB : right + STUB;
    const start: Point[] = stacked
      ? [[bus, bottom]]
      : [
          [right, host.y + PORT],
          [bus, host.y + PORT],
        ];
    const x = bus + labelRoom(mixings);
    let y = stacked ? bottom + ROW_GAP : host.y;
    for (const edge of mixings) {
      placedEdges.push({
        edge,
        points: [...start, [bus, y + PORT], [x, y + PORT]],
        labelAt: [bus + PADDING, y + PORT],
      });
      y = placeMixins(place(edge.to, x, y, boxWidth(edge.to)));
    }
    return Math.max(y, bottom + ROW_GAP);
  };

  const hostWidth = Math.max(0, ...hostEdges.map(({ from }) => boxWidth(from)));
  const left = MARGIN + (hostEdges.length > 0 ? hostWidth + labelRoom(hostEdges) + 2 * STUB : 0);
  let hostY = MARGIN;
  for (const edge of hostEdges) {
    const { y, height } = place(edge.from, MARGIN, hostY, hostWidth);
    const [right, bus] = [MARGIN + hostWidth, left - 2 * STUB];
    placedEdges.push({
      edge,
      points: [
        [right, y + PORT],
        [bus, y + PORT],
        [bus, MARGIN + PORT],
        [left, MARGIN + PORT],
      ],
      labelAt: [right + PADDING, y + PORT],
    });
    hostY += height + ROW_GAP;
  }

  const superEdges = edges.filter(({ kind }) => kind === "superclass");
  const spineWidth = Math.max(boxWidth(focus), ...superEdges.map(({ to }) => boxWidth(to)));
  let current = place(focus, left, MARGIN, spineWidth);
  let free = placeMixins(current);
  for (const edge of superEdges) {
    const bottom = current.y + current.height;
    current = place(edge.to, left, Math.max(free + (stacked ? PORT : ROW_GAP), bottom + 2 * PORT), spineWidth);
    placedEdges.push({
      edge,
      points: [
        [left + STUB, bottom],
        [left + STUB, current.y],
      ],
      labelAt: [left + STUB + PADDING, current.y - 6],
    });
    free = placeMixins(current);
  }

  return {
    width: MARGIN + Math.max(...placedBoxes.map(({ x, width }) => x + width), left + STUB + labelRoom(superEdges)),
    height: Math.max(free, hostY),
    boxes: placedBoxes,
    edges: placedEdges,
  };
}

/**
 * Superclasses run down the left. To the right of each stands the tree of its mixins, in lookup order from the top, and
 * a module's hosts stand to its left. A general graph layout would give up that order to save crossings; a tree has
 * none, at the price of drawing a module twice if two hosts share it.
 */
export function layOut(map: MixinMap): Layout {
  const wide = arrange(map, false);
  return wide.width <= COMFORTABLE_WIDTH ? wide : arrange(map, true);
}
