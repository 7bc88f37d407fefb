import type { TextEdit } from "../../evidence/finding";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace } from "../../graph/namespace";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { liesWithin } from "../../syntax/containment";
import type { Node } from "../../syntax/nodes";
import { RESHAPING_METHODS } from "../../syntax/reshaping";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { definesConstants } from "../concerns/rescope";
import { type Body, enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import type { Edits } from "../editing/edits";
import { liftStatement, placeAfter, placeBefore, removalFrom } from "../editing/moves";

const BOUND_TO_BODY: readonly Node["kind"][] = ["local", "ivar", "def", "alias", "undef"];

/** Whether a statement in `class << self`, but for the node `except`, needs that body's variables, constants or `self`. */
function needsSingletonBody(program: Program, { file, node: statement }: Site, except: Node): boolean {
  const isOwnConstant = (node: Node): boolean =>
    node.kind === "constant" &&
    !node.scope &&
    program.regionAt(file, node.start)?.scopes[0]?.namespace.constants.has(node.name) === true;
  const isBound = (node: Node): boolean => node !== except && BOUND_TO_BODY.includes(node.kind);
  if (definesConstants([statement]) || contains(statement, (node) => isBound(node) || isOwnConstant(node))) return true;
  const isMissingOutside = ({ name, receivers }: CallUse): boolean =>
    receivers?.classes.some((each) => !findMethod(attachedNamespace(each) ?? each, name)) === true;
  return program
    .uses(file, file.unitAt(statement.start))
    .calls.filter((call) => call.onSelf && liesWithin(call, { file, node: statement }))
    .some((call) => RESHAPING_METHODS.has(call.name) || isMissingOutside(call));
}

/** The statement that is the `class << self` around a body. */
export function singletonShellOf({ file, owner }: Body): { body: Body; statement: Node } | undefined {
  if (owner.kind !== "singleton-class" || owner.subject.kind !== "self") return undefined;
  const outer = enclosingStatement({ file, node: owner });
  return outer?.statement === owner ? outer : undefined;
}

/** Moves a statement from the body of `class << self` to just above or below it. An emptied `class << self` goes. */
export function liftOutOfSingletonBody(
  inner: Body,
  statement: Node,
  kind: "before" | "after",
  edits: readonly TextEdit[] = [],
): Step[] {
  const shell = singletonShellOf(inner);
  if (!shell) return [undefined];
  const { steps, orphans } = removalFrom(inner, [statement]);
  const to = (kind === "before" ? placeBefore : placeAfter)(shell.body, shell.statement);
  return [...steps, { ...shell, kind, code: [...orphans, ...liftStatement(inner, statement, to, edits)] }];
}

/** Moves the statement around a site to just below its `class << self`, if it needs nothing that is there. */
export function moveOutOfSingletonBody(program: Program, site: Site, edits: readonly TextEdit[] = []): Edits {
  const place = enclosingStatement(site);
  if (!place || needsSingletonBody(program, { file: site.file, node: place.statement }, site.node)) return undefined;
  return editsFor(liftOutOfSingletonBody(place.body, place.statement, "after", edits));
}
