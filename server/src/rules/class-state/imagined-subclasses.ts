import type { Namespace } from "../../graph/namespace";
import { landingsOf, mixinGivingMacros } from "../../semantics/chains/imagined-hosts";
import type { CallUse, VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { returnsVariable } from "../../semantics/state/in-place-changes";
import { fallsBackToEmpty, raisesOnNil } from "../../semantics/state/nil-checks";
import { type Place, standsInHookOf } from "../../semantics/state/surroundings";
import type { Site } from "../../syntax/source-file";
import { type ClassLevelRead, mindsHierarchy } from "./class-level-reads";
import { assignmentsFor } from "./class-level-settings";

/** What a library's class-level `@x` does to a subclass of one of its hosts, with neither of them in view. */

/** A mixin's hook or macro sets the variable for the host alone, and inherited code cannot do without it. */
export interface SubclassFailure {
  readonly mixin: Namespace;
  readonly write: Site;
  readonly raises: Site;
}

/** Whether a library does anything for new subclasses, where it may well hand the variable down. */
function looksAfterSubclasses(modules: readonly Namespace[]): boolean {
  const files = modules.flatMap(({ declarations }) => declarations.map(({ file }) => file));
  return files.some(({ outline }) => outline.strings.includes("inherited"));
}

/** The code of the mixin that raises if a read gives nil: the read itself, or a call of the method that returns it. */
function raisingUses(
  program: Program,
  { use, methods }: ClassLevelRead,
  modules: readonly Namespace[],
): (VariableUse | CallUse)[] {
  if (use && fallsBackToEmpty(use)) return [];
  const readers = methods.filter((method) => !use || returnsVariable(method, use.node));
  const isOnOwnClass = ({ onSelf, node: { receiver } }: CallUse): boolean =>
    onSelf || (receiver?.kind === "call" && receiver.name === "class" && receiver.receiver?.kind === "self");
  const calls = readers
    .flatMap(({ name }) => program.callsNamed(name))
    .filter((call) => isOnOwnClass(call) && call.args.length === 0)
    .filter(({ region }) => region.methods.some(({ owner }) => modules.includes(owner)));
  return [...(use ? [use] : []), ...calls].filter((each) => raisesOnNil(program, each) && !mindsHierarchy(each));
}

/** The writes of the variable in a mixin: its assignments, and the calls of its writer. */
function writesIn(
  program: Program,
  { name, readers }: ClassLevelRead,
  modules: readonly Namespace[],
): (VariableUse | CallUse)[] {
  const isInMixin = ({ file }: Site): boolean =>
    modules.some(({ declarations }) => declarations.some((site) => site.file === file));
  return [...assignmentsFor(program, name, readers), ...program.callsNamed(`${name.slice(1)}=`)].filter(isInMixin);
}

/** Whether the method of a use sets the variable itself, or calls a method that does. */
function setsItFirst(program: Program, { file, unit }: Place, writes: readonly Place[]): boolean {
  const called = new Set(
    program
      .uses(file, unit)
      .calls.filter(({ onSelf }) => onSelf)
      .map(({ name }) => name),
  );
  return writes.some(
    (write) => (write.file === file && write.unit === unit) || called.has(write.file.defOf(write.unit)?.name ?? ""),
  );
}

/** Whether a macro also calls other macros, such as `validate` or `include`, whose effects a subclass does inherit. */
function setsUpBehaviour(program: Program, { file, unit }: Place): boolean {
  return program
    .uses(file, unit)
    .calls.some(({ onSelf, name, args }) => onSelf && args.length > 0 && !/^raise$|=$/.test(name));
}

export function subclassFailure(program: Program, read: ClassLevelRead): SubclassFailure | undefined {
  const [mixin] = read.methods.flatMap(({ owner }) => mixinGivingMacros(program, owner) ?? []);
  if (!mixin) return undefined;
  const modules = landingsOf(program, mixin).map(({ module }) => module);
  const writes = writesIn(program, read, modules);
  // A method without parameters that sets it, as a memo does, gives a value to each class that runs it.
  const isForOneHost = (write: Place): boolean =>
    standsInHookOf(program, mixin, write) || (write.unit > 0 && write.file.unit(write.unit).parameters.length > 0);
  const [write] = writes;
  if (!write || !writes.every(isForOneHost) || looksAfterSubclasses(modules)) return undefined;
  // Where a macro does nothing but store, a subclass is no worse off than any other class that has not called it.
  if (!writes.some((each) => standsInHookOf(program, mixin, each) || setsUpBehaviour(program, each))) return undefined;
  const raises = raisingUses(program, read, modules).find((use) => !setsItFirst(program, use, writes));
  return raises && { mixin, write, raises };
}
