import { HOOKS, type Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import type { Access } from "../../graph/trace";
import type { Selves } from "../../semantics/code/selves";
import type { CallUse, VariableUse } from "../../semantics/code/uses";
import { originOf } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { assignmentsOf } from "../../semantics/state/assignments";
import { callsReaching } from "../../semantics/state/calls-reaching";
import { attributesOf, holdersOf, overlap, selvesOfMethod } from "../../semantics/state/instance-variables";
import { type Run, runsOf, runsOfCall } from "../../semantics/state/runs";
import { parentOf } from "../../semantics/state/surroundings";
import type { Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";

/** For whom the code sets a class-level variable. */
export interface Setting {
  readonly subject: Namespace;
  readonly site: Site;
  /** False if it may be for the subclasses of `subject` as well. */
  readonly exact: boolean;
  readonly toNil: boolean;
}

const MAX_CALL_CHAIN = 2;

/**
 * `@x ||= []` in a reader gives a value to whoever asks. In a macro, it does so only for the classes that call the
 * macro.
 */
function isLazy({ access, file, unit }: VariableUse): boolean {
  return access === "default" && file.unit(unit).parameters.length === 0;
}

function ranWhileLoading({ graph: { trace } }: Program, { name, node }: CallUse): boolean {
  const writes = trace.accesses.get(`@${name.slice(0, -1)}`) ?? [];
  return trace.followed.has(node) || writes.some(({ site }) => site.node === node);
}

/** The code that may run a method for classes which we cannot name. `counts` picks the calls that matter. */
function unknownCallsOf(program: Program, method: Method, counts: (call: CallUse) => boolean, depth = 0): Site[] {
  // The loader has run `inherited` for every subclass in view.
  if (HOOKS.has(method.name)) return method.name !== "inherited" && method.site ? [method.site] : [];
  return program
    .callsNamed(method.name)
    .filter(counts)
    .flatMap((call) => {
      if (!call.receivers) return ranWhileLoading(program, call) ? [] : [call];
      if (call.receivers.exact || depth >= MAX_CALL_CHAIN) return [];
      const callers = call.region.methods.filter(({ name }) => name !== method.name);
      return callers.flatMap((caller) => unknownCallsOf(program, caller, () => true, depth + 1));
    });
}

/** `self.count += 1` needs a value before it gives one. */
function readsFirst(program: Program, call: CallUse): boolean {
  const parent = parentOf(program, call, call.node);
  return parent?.kind === "assign" && parent.target === call.node && parent.operator !== "" && parent.operator !== "||";
}

function givesNothing(call: Node | undefined): boolean {
  return call?.kind === "call" && call.args.length === 0 && !call.block;
}

/** `sorted_by(:era)` sets what `sorted_by` alone reads. */
function setsOnlyIfGiven({ conditional, file, unit }: VariableUse): boolean {
  return conditional && file.unit(unit).parameters.length > 0;
}

function settingsFrom(runs: readonly Run[], value: Node | undefined): Setting[] {
  return runs
    .filter(({ exact, calls }) => exact || calls.length > 0)
    .map(({ subject, site, exact }) => ({ subject, site, exact, toNil: value?.kind === "nil" }));
}

function whileLoading(program: Program, name: string, assignments: readonly VariableUse[]): Setting[] {
  const updates = program.callsNamed(`${name.slice(1)}=`).filter((call) => readsFirst(program, call));
  const isUpdate = ({ site }: Access): boolean =>
    updates.some(({ file, node }) => file === site.file && node.start === site.node.start);
  // The loader runs a branch that it cannot decide, such as `if value.present?`.
  const isSkipped = ({ site, cause, certain }: Access): boolean =>
    !certain &&
    givesNothing(cause?.site.node) &&
    assignments.some((use) => use.node === site.node && setsOnlyIfGiven(use));
  return (program.graph.trace.accesses.get(name) ?? [])
    .filter((access) => access.kind === "write" && !isUpdate(access) && !isSkipped(access))
    .map(({ holder, site, cause, value }) => ({
      subject: holder,
      site: originOf(site, cause),
      exact: true,
      toNil: value?.type === "nil",
    }));
}

/** The assignments of an `@x` that may be for the objects that read it. */
export function assignmentsFor(program: Program, name: string, readers: Selves): VariableUse[] {
  const mayBeTheirs = (holders: Selves | undefined): boolean => !holders || overlap(holders, readers);
  return assignmentsOf(program, name, mayBeTheirs).filter((use) => mayBeTheirs(holdersOf(program, use)));
}

function writersFor(program: Program, name: string, readers: Selves): Method[] {
  return attributesOf(program, name, "writer").filter((writer) => overlap(selvesOfMethod(writer), readers));
}

/** A call that is written as a symbol, as by `delegate`, passes on the arguments of the call before it. */
function showsItsArguments({ symbol, args }: CallUse): boolean {
  return !symbol || args.length > 0;
}

function sets(use: VariableUse, call: CallUse | undefined): boolean {
  return !setsOnlyIfGiven(use) || (call !== undefined && !givesNothing(call.node));
}

/** The classes for which the code sets an `@x` that `readers` may see. None if any class that asks gets a value. */
export function settingsOf(program: Program, name: string, readers: Selves): Setting[] {
  const assignments = assignmentsFor(program, name, readers);
  if (assignments.some((use) => isLazy(use) && holdersOf(program, use)?.exact === false)) return [];
  const assigned = assignments.flatMap((use) => {
    const runs = runsOf(program, use, holdersOf(program, use)).filter(({ calls }) =>
      sets(use, calls.findLast(showsItsArguments)),
    );
    return settingsFrom(runs, use.statement?.kind === "assign" ? use.statement.value : undefined);
  });
  const written = writersFor(program, name, readers)
    .flatMap((writer) => callsReaching(program, writer))
    .filter((call) => !readsFirst(program, call))
    .flatMap((call) => settingsFrom(runsOfCall(program, call), call.args[0]));
  return [...whileLoading(program, name, assignments), ...assigned, ...written];
}

/** The code that sets that variable for classes which we cannot name. */
export function unknownSettingsOf(program: Program, name: string, readers: Selves): Site[] {
  const assigned = assignmentsFor(program, name, readers).flatMap((use) => {
    const holders = holdersOf(program, use);
    if (holders?.exact) return [];
    if (!holders || use.region.methods.length === 0) return [use];
    return use.region.methods.flatMap((method) => unknownCallsOf(program, method, (call) => sets(use, call)));
  });
  const writers = writersFor(program, name, readers);
  return [...assigned, ...writers.flatMap((writer) => unknownCallsOf(program, writer, () => true))];
}
