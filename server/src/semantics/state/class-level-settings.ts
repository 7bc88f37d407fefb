import { HOOKS, type Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import type { Site } from "../../syntax/source-file";
import type { Selves } from "../code/selves";
import type { CallUse, VariableUse } from "../code/uses";
import { originOf } from "../loading/origins";
import type { Program } from "../program";
import { assignmentsOf } from "./assignments";
import { callsReaching } from "./calls-reaching";
import { attributesOf, holdersOf, overlap, selvesOfMethod } from "./instance-variables";
import { type Run, runsOf, runsOfCall } from "./runs";
import { parentOf } from "./surroundings";

/** For whom the code sets a class-level variable. */
export interface Setting {
  readonly subject: Namespace;
  readonly site: Site;
  /** False if it may be for the subclasses of `subject` as well. */
  readonly exact: boolean;
  readonly toNil: boolean;
}

/** Whether a method may be called on classes that we cannot name. */
function runsForAnyone(program: Program, { name }: Method, depth = 0): boolean {
  return HOOKS.has(name)
    ? name !== "inherited"
    : program
        .calls(name)
        .some(({ receivers, region, node }) =>
          receivers
            ? !receivers.exact &&
              depth < 2 &&
              region.methods.some((outer) => outer.name !== name && runsForAnyone(program, outer, depth + 1))
            : !program.graph.trace.followed.has(node) && !isSeen(program, name, node),
        );
}

function isSeen({ graph }: Program, writer: string, node: Site["node"]): boolean {
  return graph.trace.accesses.get(`@${writer.slice(0, -1)}`)?.some(({ site }) => site.node === node) ?? false;
}

/** `self.count += 1` needs a value before it gives one. */
function readsFirst(program: Program, call: CallUse): boolean {
  const parent = parentOf(program, call, call.node);
  return parent?.kind === "assign" && parent.target === call.node && parent.operator !== "" && parent.operator !== "||";
}

/** `@x ||= []` in a reader gives a value to whoever asks. In a macro, it does so only for the classes that call the macro. */
function isLazy({ access, file, unit }: VariableUse): boolean {
  return access === "default" && file.unit(unit).parameters.length === 0;
}

/** The classes for which the code sets an `@x` that `readers` may see. Undefined if the variable may be set for any class that asks. */
export function settingsOf(program: Program, name: string, readers: Selves): Setting[] | undefined {
  const updates = program.callsNamed(`${name.slice(1)}=`).filter((call) => readsFirst(program, call));
  const loaded = (program.graph.trace.accesses.get(name) ?? []).filter(
    ({ kind, site }) =>
      kind === "write" && !updates.some(({ file, node }) => file === site.file && node.start === site.node.start),
  );
  const settings = loaded.map(({ holder, site, cause, value }) => ({
    subject: holder,
    site: originOf(site, cause),
    exact: true,
    toNil: value?.type === "nil",
  }));
  const add = (runs: readonly Run[], toNil: boolean): void =>
    void settings.push(
      ...runs
        .filter(({ exact, calls }) => exact || calls.length > 0)
        .map(({ subject, site, exact }) => ({ subject, site, exact, toNil })),
    );
  for (const use of assignmentsOf(program, name, (holders) => overlap(holders, readers))) {
    const holders = holdersOf(program, use);
    if (holders && !overlap(holders, readers)) continue;
    if (
      !holders ||
      (!holders.exact &&
        (isLazy(use) ||
          use.region.methods.length === 0 ||
          use.region.methods.some((method) => runsForAnyone(program, method))))
    )
      return undefined;
    // `sorted_by(:era)` sets what `sorted_by` alone reads.
    const optional = use.conditional && use.file.unit(use.unit).parameters.length > 0;
    const runs = runsOf(program, use, holders).filter(
      ({ calls }) => !(optional && calls.at(-1)?.args.length === 0 && !calls.at(-1)?.node.block),
    );
    add(runs, use.statement?.kind === "assign" && use.statement.value.kind === "nil");
  }
  for (const writer of attributesOf(program, name, "writer").filter((each) => overlap(selvesOfMethod(each), readers))) {
    if (runsForAnyone(program, writer)) return undefined;
    for (const call of callsReaching(program, writer).filter((each) => !updates.includes(each)))
      add(runsOfCall(program, call), call.args[0]?.kind === "nil");
  }
  return settings;
}
