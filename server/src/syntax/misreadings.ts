import type { FlatTree } from "./flat-tree";

const LEADING_KEYWORD = /^[ \t]*(?:and|or)\b/gm;
const STRUCTURE_KEYWORD =
  /^(?:end|def|class|module|do|if|unless|elsif|else|case|when|while|until|for|begin|rescue|ensure)$/;

/** The grammar does not look for the body of a heredoc that opens inside another, and takes later code for it. */
function hasNestedHeredoc(tree: FlatTree): boolean {
  return tree.heredocBodies.some((body) => {
    for (let node = body + 1; node < tree.size && tree.start(node) < tree.end(body); node++)
      if (tree.type(node) === "heredoc_beginning") return true;
    return false;
  });
}

/** Since Ruby 4.0 a line may start with `and` or `or`, which the grammar takes for the name of a method. */
function hasLeadingKeyword(tree: FlatTree, code: string): boolean {
  const ends = new Set(Array.from(code.matchAll(LEADING_KEYWORD), (match) => match.index + match[0].length));
  for (let node = 0; ends.size > 0 && node < tree.size; node++)
    if (tree.type(node) === "identifier" && ends.has(tree.end(node))) return true;
  return false;
}

/** Where a keyword cannot stand, as an `end` too many, the grammar takes it for a name. Ruby mostly rejects that. */
export function hasKeywordAsName(tree: FlatTree, code: string): boolean {
  for (let node = 0; node < tree.size; node++) {
    if (tree.type(node) !== "identifier" || code[tree.start(node) - 1] === ".") continue;
    if (STRUCTURE_KEYWORD.test(code.slice(tree.start(node), tree.end(node)))) return true;
  }
  return false;
}

/** Whether a tree without errors holds something that the grammar is known to read otherwise than Ruby does. */
export function mayBeMisread(tree: FlatTree, code: string): boolean {
  return hasNestedHeredoc(tree) || hasLeadingKeyword(tree, code);
}
