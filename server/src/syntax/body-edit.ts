import type { NamespaceNode, Node } from "./nodes";
import { sameUnit } from "./outline";
import { type Overrule, type Replacement, replacementBetween, sameCode } from "./same-code";
import type { SourceFile } from "./source-file";

/** An edit that replaces some statements of one `class`, `module` or `class <<` body. */
export interface BodyEdit extends Replacement {
  readonly node: NamespaceNode;
}

/** How a file becomes its next version, if that is by such an edit, and only other such bodies are around that one. */
export function bodyEditBetween(file: SourceFile, next: SourceFile): BodyEdit | undefined {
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
  const within = (
    node: NamespaceNode | undefined,
    old: readonly Node[],
    statements: readonly Node[],
  ): BodyEdit | undefined => {
    const replacement = replacementBetween(old, statements, sameDefs);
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
      sameCode(a.subject, b.subject, sameDefs) &&
      sameCode(a.superclass, b.superclass, sameDefs);
    return goesDeeper ? within(a, a.body, b.body) : node && { ...replacement, node };
  };
  return within(undefined, file.unit(0).body, next.unit(0).body);
}
