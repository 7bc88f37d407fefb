import { printable } from "../plain-text";
import { boxLines, edgeLabel, type MapBox, type MapEdge, type MixinMap } from "./mixin-map";

/** In a quoted label, Graphviz still reads backslash escapes and HTML entities. */
function quote(lines: readonly string[]): string {
  return `"${lines.map((line) => printable(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")).join("\\n")}"`;
}

const BOX_STYLES: Readonly<Record<MapBox["kind"], string>> = {
  class: "",
  module: ", style=rounded",
  unresolved: ", style=dashed",
  folded: ", shape=box3d",
};

function edgeStyle({ kind, cause }: MapEdge): string {
  return kind === "superclass" ? ", arrowhead=empty, penwidth=2" : cause ? ", style=dashed" : "";
}

export function toDot({ focus, boxes, edges }: MixinMap): string {
  return [
    `digraph ${quote([focus.label])} {`,
    "  rankdir=LR;",
    "  node [shape=box];",
    ...boxes.map(
      (box) =>
        `  n${box.id} [label=${quote(boxLines(box))}${BOX_STYLES[box.kind]}${box === focus ? ", penwidth=3" : ""}];`,
    ),
    ...edges.map(
      (edge) => `  n${edge.from.id} -> n${edge.to.id} [label=${quote([edgeLabel(edge)])}${edgeStyle(edge)}];`,
    ),
    "}",
    "",
  ].join("\n");
}
