import { printable } from "../plain-text";
import { boxLines, edgeLabel, type MapBox, type MapEdge, type MixinMap } from "./mixin-map";

/** Mermaid reads HTML, Markdown, icons and formulas in a label, so all punctuation but the harmless becomes an entity. */
function escape(content: string): string {
  return printable(content)
    .replace(/[^\p{L}\p{N} .,:?!=-]|(?<=\bfa[a-z]?):/gu, (character) => `#${character.codePointAt(0)};`)
    .replace(/(?<=[\p{L}\p{N}])#95;(?=[\p{L}\p{N}])/gu, "_");
}

function shape(box: MapBox): string {
  const label = `"${boxLines(box).map(escape).join("<br>")}"`;
  return box.kind === "class" ? `[${label}]` : box.kind === "folded" ? `[[${label}]]` : `(${label})`;
}

function arrow({ kind, cause }: MapEdge): string {
  return kind === "superclass" ? "==>" : cause ? "-.->" : "-->";
}

export function toMermaid({ focus, boxes, edges }: MixinMap): string {
  return [
    "flowchart LR",
    ...boxes.map((box) => `  n${box.id}${shape(box)}`),
    ...edges.map((edge) => `  n${edge.from.id} ${arrow(edge)}|"${escape(edgeLabel(edge))}"| n${edge.to.id}`),
    `  style n${focus.id} stroke-width:3px`,
    ...boxes.filter(({ kind }) => kind === "unresolved").map(({ id }) => `  style n${id} stroke-dasharray:4`),
    "",
  ].join("\n");
}
