import type { Site } from "../syntax/source-file";

const LONGEST_EXCERPT = 48;

/** The code of a node on one line, cut short if it is long. */
export function excerptOf({ file, node }: Site): string {
  // A line break ends a statement, unless it follows a comma or an opening.
  const statements = file.slice(node).replace(/(?<![\s,({[|]|\bdo)\s*\n/g, "; ");
  const characters = [...statements.replace(/\s+/g, " ")];
  return characters.length > LONGEST_EXCERPT
    ? `${characters.slice(0, LONGEST_EXCERPT - 1).join("")}…`
    : characters.join("");
}

/** A macro's call without its options and its block: `has_many :tags`. */
export function callHead(site: Site): string {
  const { file, node } = site;
  if (node.kind !== "call") return excerptOf(site);
  const named = node.args.filter(({ kind }) => kind !== "hash" && kind !== "lambda" && kind !== "array");
  const shown = named.slice(0, 3).map((argument) => excerptOf({ file, node: argument }));
  return `${node.name} ${shown.join(", ")}${named.length > shown.length ? ", …" : ""}`.trimEnd();
}
