import type { BlockNode, NamespaceNode, Node } from "./nodes";
import { sameUnit } from "./outline";
import { type Overrule, type Replacement, replacementBetween, sameCode } from "./same-code";
import type { SourceFile } from "./source-file";

/** The top level of a file, or a `class`, `module` or `class <<`. */
export type BodyNode = BlockNode | NamespaceNode;

/** An edit as the replacement of some statements of one body. */
export interface BodyEdit extends Replacement {
  readonly node: BodyNode;
}

/** How a file becomes its next version, in the innermost body that holds the whole change and that `mayEnter` allows. */
export function bodyEditBetween(
  file: SourceFile,
  next: SourceFile,
  mayEnter: (node: NamespaceNode) => boolean,
): BodyEdit {
  // A `def` is compared with its body, since a new one gives those after it other numbers.
  const sameDefs: Overrule = (a, b) => {
    if (a.kind !== "def" || b.kind !== "def") return undefined;
    return (
      a.name === b.name &&
      sameCode(a.target, b.target, sameDefs) &&
      (file.reshapes(a.unit)
        ? sameCode(file.unit(a.unit), next.unit(b.unit), sameDefs)
        : sameUnit(file.outline, next.outline, a.unit, b.unit))
    );
  };
  const within = (node: BodyNode, statements: readonly Node[]): BodyEdit => {
    const replacement = replacementBetween(node.body, statements, sameDefs);
    const {
      removed: [a, ...otherRemoved],
      added: [b, ...otherAdded],
    } = replacement;
    const goesDeeper =
      otherRemoved.length + otherAdded.length === 0 &&
      a &&
      b &&
      "superclass" in a &&
      "superclass" in b &&
      a.kind === b.kind &&
      mayEnter(a) &&
      sameCode(a.subject, b.subject, sameDefs) &&
      sameCode(a.superclass, b.superclass, sameDefs);
    return goesDeeper ? within(a, b.body) : { ...replacement, node };
  };
  return within(file.unit(0), next.unit(0).body);
}
