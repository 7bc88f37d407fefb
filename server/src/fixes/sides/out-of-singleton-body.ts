import type { TextEdit } from "../../evidence/finding";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { RESHAPING_METHODS } from "../../syntax/reshaping";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { enclosingStatement, extentOf } from "../editing/body";
import { editsFor } from "../editing/changes";
import { liftCode } from "../editing/code";
import type { Edits } from "../editing/edits";

/** Moves the statement around a site from the body of `class << self` to just below it, if it needs nothing that is there. */
export function moveOutOfSingletonBody(program: Program, site: Site, edits: readonly TextEdit[] = []): Edits {
  const { file } = site;
  const inner = enclosingStatement(site);
  const block = inner?.body.owner;
  const outer =
    block?.kind === "singleton-class" && block.subject.kind === "self"
      ? enclosingStatement({ file, node: block })
      : undefined;
  if (!inner || !outer || outer.statement !== block) return undefined;
  const { statement } = inner;
  const tied = contains(
    statement,
    (node) =>
      (node !== site.node && /^(local|ivar|def|alias|undef)$/.test(node.kind)) ||
      (node.kind === "assign" && node.target.kind === "constant") ||
      (node.kind === "constant" &&
        !node.scope &&
        program.regionAt(file, node.start)?.scopes[0]?.namespace.constants.has(node.name) === true),
  );
  const needsSingleton = program
    .uses(file, file.nodesAt(statement.start).unit)
    .calls.some(
      ({ node, name, onSelf, receivers }) =>
        onSelf &&
        node.start >= statement.start &&
        node.end <= statement.end &&
        (RESHAPING_METHODS.has(name) ||
          receivers?.classes.some((each) => !findMethod(attachedNamespace(each) ?? each, name))),
    );
  if (tied || needsSingleton) return undefined;
  const code = liftCode(file, extentOf(inner.body, statement), edits);
  return editsFor([
    { body: inner.body, kind: "remove", statement },
    { body: outer.body, kind: "after", statement: outer.statement, code },
  ]);
}
