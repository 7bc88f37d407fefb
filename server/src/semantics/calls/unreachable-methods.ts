import { descendantsOf } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { ADDED_TO_EVERY_OBJECT } from "../../libraries/habits";
import { anyRailsClassHas } from "../../libraries/rails/names";
import { literalName, type Node } from "../../syntax/nodes";
import { LITERALS, Role, rolesOf } from "../../syntax/roles";
import { contains } from "../../syntax/walk";
import { acceptsArguments } from "../code/arguments";
import { calledName } from "../code/method-code";
import type { CallUse } from "../code/uses";
import { bearsOn } from "../loading/reach";
import type { Program } from "../program";
import { failingOnRecord } from "../records/calls-on-records";
import { callersOf } from "./callers";
import { failuresOf } from "./failing-calls";
import { isHeldAsValue } from "./held-as-value";

/**
 * A method of a class or module itself can be reached only through that object. If the code never calls it by that
 * object's name, and never hands the object on, then a call of the same name on an unknown receiver is meant for it in vain.
 */

/** `order.class.rate` may reach any class. */
function mayBeOnClass({ node: { receiver }, symbol }: CallUse): boolean {
  return (
    !symbol &&
    receiver !== undefined &&
    /^(class|singleton_class|superclass|\w*constantize|const_get)$/.test(calledName(receiver) ?? "")
  );
}

function isLibraryName(name: string): boolean {
  return ADDED_TO_EVERY_OBJECT.has(name) || anyRailsClassHas("instance", name) || anyRailsClassHas("class", name);
}

/** Whether a name stands as a symbol or string, from which a macro could make a method, or `send` a call. */
function isNamedOtherwise(program: Program, name: string, calls: readonly CallUse[]): boolean {
  const isData = (node: Node): boolean => literalName(node) === name && !calls.some(({ symbol }) => symbol === node);
  return program.mentions(name, LITERALS).some(({ file, unit }) => contains(file.unit(unit), isData));
}

/**
 * The calls on unknown receivers that have no method to reach but one that belongs to a class or module itself.
 * `holders` are the objects that have it. `isOverride` passes the namesakes that would override it, were it in reach.
 */
export function callsInVain(
  program: Program,
  method: Method,
  holders: () => readonly Namespace[],
  isOverride: (other: Method) => boolean = () => false,
): readonly CallUse[] {
  const { name } = method;
  if (method.visibility !== "public" || isLibraryName(name)) return [];
  if (!program.graph.everNamed(name).every((other) => other === method || isOverride(other))) return [];
  if (method.site && program.graph.trace.entered.has(method.site.node)) return [];
  if (!program.mentions(name, rolesOf(Role.blindCall)).some(({ file }) => file.role === "project")) return [];
  const calls = program.callsNamed(name);
  if (callersOf(program, method).length > 0 || calls.some(mayBeOnClass)) return [];
  const blind = calls.filter((call) => !call.receivers && call.file.role === "project");
  if (blind.some((call) => call.guarded || (call.onSelf && !call.symbol) || !acceptsArguments(method, call))) return [];
  if (isNamedOtherwise(program, name, calls)) return [];
  // A call whose receiver is known after all is judged where it stands.
  if (blind.some((call) => failuresOf(program, call).length > 0 || failingOnRecord(program, call))) return [];
  // `def self.size = items.size` calls the method of another object.
  if (blind.some(({ region }) => region.methods.includes(method))) return [];
  if (holders().some((holder) => isHeldAsValue(program, holder))) return [];
  // The program does not call what only its tests define.
  return blind.filter(({ file }) => !method.site || bearsOn(program, method.site.file, file));
}

/** A class and all its subclasses. */
export function familyOf(subject: Namespace): Namespace[] {
  return subject.kind === "class" ? descendantsOf(subject).filter(({ kind }) => kind === "class") : [subject];
}
