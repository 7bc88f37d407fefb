import type { Site } from "../../syntax/source-file";
import { printable } from "../plain-text";
import { FONT, layOut, PADDING, type PlacedBox, type PlacedEdge } from "./layout";
import { edgeLabel, type MixinMap } from "./mixin-map";

/** The picture has classes and no colours: whoever shows it brings the style sheet. */
export interface MapPicture {
  readonly svg: string;
  /** An element with `data-target="n"` opens `targets[n]`. */
  readonly targets: readonly Site[];
}

/** The attributes that make an element open a site. */
type Opener = (site: Site | undefined, label: string) => string;

function escape(content: string): string {
  return printable(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function textAt(x: number, y: number, style: string, content: string): string {
  return content
    ? `<text class="${style}" x="${x}" y="${y}" font-size="${style === "name" ? FONT.name : FONT.small}">${escape(content)}</text>`
    : "";
}

function drawBox({ box, name, x, y, width, height }: PlacedBox, isFocus: boolean, opens: Opener): string {
  const lines = [
    ...name.map((line) => ["name", line]),
    ...(box.detail ? [["detail", box.detail]] : []),
    ...box.hooks.map((hook) => ["hook", hook]),
  ];
  const top = y + (height - lines.length * FONT.line) / 2 + FONT.small;
  return (
    `<g class="box ${box.kind}${isFocus ? " focus" : ""}"${opens(box.site, box.label)}>` +
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="${box.kind === "class" ? 2 : 10}"/>` +
    lines.map(([style = "", line = ""], index) => textAt(x + PADDING, top + index * FONT.line, style, line)).join("") +
    "</g>"
  );
}

function drawEdge({ edge, points, labelAt: [x, y] }: PlacedEdge, opens: Opener): string {
  const [tipX, tipY] = points.at(-1) ?? [0, 0];
  // The stretch that carries the label is this edge's alone. The rest is shared with its neighbours, and stays neutral.
  const labelled = Math.max(
    0,
    points.findLastIndex(
      ([, pointY], index) => pointY === y && points[index + 1]?.[1] === y && (points[index]?.[0] ?? 0) < x,
    ),
  );
  const head = edge.kind === "superclass" ? `M${tipX} ${tipY}l-6 -10h12z` : `M${tipX} ${tipY}l-8 -4v8z`;
  const path = (style: string, part: PlacedEdge["points"]): string =>
    part.length > 1 ? `<path class="${style}" d="M${part.map((point) => point.join(" ")).join("L")}"/>` : "";
  const ownsTip = labelled + 2 === points.length;
  return (
    `<g class="edge ${edge.kind}${edge.cause ? " caused" : ""}"${opens(edge.site, `${edge.from.label} ${edgeLabel(edge)}: ${edge.to.label}`)}>` +
    path("bus", points.slice(0, labelled + 1)) +
    path("bus", points.slice(labelled + 1)) +
    path("line", points.slice(labelled, labelled + 2)) +
    `<path class="head${ownsTip ? "" : " shared"}" d="${head}"/>` +
    textAt(x, y - 5, "verb", edge.kind) +
    textAt(x, y + 13, "cause", edge.cause ?? "") +
    "</g>"
  );
}

export function toSvg(map: MixinMap): MapPicture {
  const { width, height, boxes, edges } = layOut(map);
  const targets: Site[] = [];
  const opens: Opener = (site, label) =>
    site ? ` data-target="${targets.push(site) - 1}" tabindex="0" role="link" aria-label="${escape(label)}"` : "";
  const drawnBoxes = boxes.map((placed) => drawBox(placed, placed.box === map.focus, opens));
  const drawnEdges = edges.map((placed) => drawEdge(placed, opens));
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="group" aria-label="Mixin map of ${escape(map.focus.label)}">` +
    `${drawnBoxes.join("")}${drawnEdges.join("")}</svg>`;
  return { svg, targets };
}
