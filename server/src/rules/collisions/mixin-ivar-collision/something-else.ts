import { findMethod } from "../../../graph/method-lookup";
import { rendersViews } from "../../../libraries/rails/helpers";
import { messagesTo, readsBy, type Store } from "../../../semantics/collisions/own-variables";
import { ownCallsOf } from "../../../semantics/collisions/related-mixins";
import { areAlike, lacks, type ValueKind, valueKindOf } from "../../../semantics/collisions/value-kinds";
import type { Program } from "../../../semantics/program";
import { attributesOf } from "../../../semantics/state/instance-variables";
import { sameCode } from "../../../syntax/same-code";
import { contains } from "../../../syntax/walk";

/** Whether the writer's code uses the variable as its own, and does not merely set it for the mixin. */
function readsItself(program: Program, { method: { owner }, use: { name }, memoises }: Store): boolean {
  if (memoises || readsBy(program, owner, name).length > 0) return true;
  return attributesOf(program, name, "reader").some((reader) => reader.owner === owner);
}

/** Whether the writer overrides the method in which the mixin sets the variable, or stores what that method returns. */
function takesOver({ method: { name } }: Store, { method, value }: Store): boolean {
  if (name === "initialize") return false;
  return (
    method.owner.methods.has(name) ||
    contains(value.node, (node) => node.kind === "call" && !node.receiver && node.name === name)
  );
}

/** `def logger = @logger ||= …` tells hosts of its variable, and `def history = @entries ||= []` does not. */
function isNamedAfterVariable({ method, use }: Store): boolean {
  const [name, variable] = [method.name, use.name].map((each) => each.replace(/^@?_*|[?!]$/g, ""));
  return name === variable;
}

/** Whether each side has the variable under a name of its own, and so for a purpose of its own. */
function servesTwoPurposes(program: Program, own: Store, other: Store): boolean {
  if (!own.memoises || !readsItself(program, other)) return false;
  if (ownCallsOf(program, other.method.owner, own.method.name).length > 0 && !other.memoises) return false;
  const { node } = own.value;
  const startsEmpty = (node.kind === "array" || node.kind === "hash") && node.items.length === 0;
  if (sameCode(node, other.value.node) && !startsEmpty) return false;
  return other.memoises || !isNamedAfterVariable(own);
}

/** Whether one side calls a method on the variable that the other's value lacks. */
function breaks(program: Program, kind: ValueKind | undefined, user: Store): boolean {
  return kind !== undefined && messagesTo(program, user).some((name) => lacks(kind, name));
}

/** Whether a value can stand in for the mixin's, as one logger does for another. */
function standsIn(program: Program, own: Store, other: Store, { namespace }: ValueKind): boolean {
  if (namespace?.origin === "core") return false;
  const [wanted, given] = [messagesTo(program, own), messagesTo(program, other)];
  const answers = (name: string): boolean =>
    given.includes(name) || (namespace !== undefined && findMethod(namespace, name) !== undefined);
  return wanted.length > 0 && wanted.every(answers);
}

/** Whether the code shows that another's store is not meant for the mixin that owns the variable. */
export function isSomethingElse(program: Program, own: Store, other: Store): boolean {
  if (takesOver(own, other)) return false;
  // Each action of a controller runs on a new object, and sets anew what its template reads.
  if (rendersViews(other.method.owner) && !own.memoises && own.use.access === "write") return false;
  if (servesTwoPurposes(program, own, other)) return true;
  const [ownKind, otherKind] = [valueKindOf(program, own.value), valueKindOf(program, other.value)];
  if (ownKind && otherKind && areAlike(ownKind, otherKind)) return false;
  if (breaks(program, otherKind, own) || breaks(program, ownKind, other)) return true;
  if (!ownKind || !otherKind || standsIn(program, own, other, otherKind)) return false;
  const areBothCore = [ownKind, otherKind].every(({ namespace }) => namespace?.origin === "core");
  return areBothCore || readsItself(program, other) || rendersViews(other.method.owner);
}
