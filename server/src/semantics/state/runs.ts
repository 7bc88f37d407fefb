import type { Cause } from "../../graph/context";
import type { Method } from "../../graph/method";
import { classOf, type Namespace } from "../../graph/namespace";
import type { Site } from "../../syntax/source-file";
import { subjectOf } from "../chains/sides";
import { concreteClasses, type Selves } from "../code/selves";
import type { CallUse, Region } from "../code/uses";
import { originOf } from "../loading/origins";
import type { Program } from "../program";
import { callsReaching, reaches } from "./calls-reaching";

/** A class or module that the code shows to run some piece of code, itself or through one of its instances. */
export interface Run {
  readonly subject: Namespace;
  /** Where the code shows it. */
  readonly site: Site;
  /** The calls that lead from there to the code, outermost first. */
  readonly calls: readonly CallUse[];
  /** False if it is only the class in whose method the code stands, so that a subclass may be the one that runs it. */
  readonly exact: boolean;
}

const MAX_CALL_CHAIN = 4;
const MAX_RUNS = 400;

/** `X.new` runs `initialize`. The calls are found by the names of the classes, as `new` itself is everywhere. */
function constructorCalls(program: Program, method: Method): CallUse[] {
  const classes = new Set(concreteClasses({ classes: [method.owner], exact: false }));
  for (const each of classes)
    if (classes.size < MAX_RUNS && each.origin !== "core")
      for (const subclass of each.subclasses) classes.add(subclass);
  return [...classes]
    .filter((each) => each.kind === "class" && reaches(each, method))
    .flatMap((made) =>
      program
        .mentions(made.simpleName ?? "")
        .flatMap(({ file, unit }) =>
          program
            .uses(file, unit)
            .calls.filter(
              ({ name, receivers }) => name === "new" && receivers?.exact && receivers.classes.includes(made.singleton),
            ),
        ),
    );
}

function collect(
  program: Program,
  use: Site & { readonly region: Region },
  selves: Selves | undefined,
  calls: readonly CallUse[],
  seen: Set<Method>,
): Run[] {
  if (!selves) return [];
  const { exact } = selves;
  // `self.class` in a mixin may be each of its hosts, which shows nothing about any one of them.
  const inMixin = !exact && use.region.selves?.classes.some(({ kind }) => kind === "module");
  const runs = (inMixin ? [] : selves.classes)
    .filter(({ kind }) => kind !== "module")
    .map((lookup): Run => ({ subject: subjectOf(lookup), site: use, calls, exact }));
  for (const method of exact || calls.length >= MAX_CALL_CHAIN ? [] : use.region.methods) {
    if (seen.has(method)) continue;
    seen.add(method);
    for (const call of method.name === "initialize"
      ? program.memo(constructorCalls, method)
      : callsReaching(program, method)) {
      if (runs.length >= MAX_RUNS) break;
      runs.push(
        ...collect(program, call, call.receivers, [call, ...calls], seen).filter(
          ({ subject }) => reaches(subject, method) || reaches(subject.singleton, method),
        ),
      );
    }
  }
  return runs;
}

/** For whom the code runs an access to the state of `selves`: those that it names, or for `self`, those that call its method. */
export function runsOf(program: Program, use: Site & { readonly region: Region }, selves: Selves | undefined): Run[] {
  return collect(program, use, selves, [], new Set());
}

function findRunsOfCall(program: Program, call: CallUse): Run[] {
  return collect(program, call, call.receivers, [call], new Set());
}

/** For whom the code makes a call. */
export function runsOfCall(program: Program, call: CallUse): readonly Run[] {
  return program.memo(findRunsOfCall, call);
}

function callsOf(program: Program, cause: Cause | undefined): CallUse[] {
  if (!cause) return [];
  const { file, node } = cause.site;
  const call =
    cause.kind === "call"
      ? program.uses(file, file.nodesAt(node.start).unit).calls.find((each) => each.node === node)
      : undefined;
  return [...callsOf(program, cause.outer), ...(call ? [call] : [])];
}

/** For whom the loader ran an access to a variable. It knows receivers that the code does not name, as in a hook or in `[A, B].each { |host| host.limit 3 }`. */
export function runsWhileLoading(program: Program, { node }: Site, name: string): Run[] {
  const runs = new Map<Namespace, Run>();
  for (const { site, self, cause, certain } of program.graph.trace.accesses.get(name) ?? []) {
    const subject =
      site.node === node && certain && (self.type === "namespace" || self.type === "instance")
        ? subjectOf(classOf(self))
        : undefined;
    if (subject && !runs.has(subject) && runs.size < MAX_RUNS)
      runs.set(subject, { subject, site: originOf(site, cause), calls: callsOf(program, cause), exact: true });
  }
  return [...runs.values()];
}

/** Whether it shows in the run's own class body, as a macro call does. */
export function isMacroCall({ calls: [first], exact }: Run): boolean {
  return exact && first !== undefined && first.onSelf;
}

/** One run for each class, the first that shows it. */
export function onePerClass(runs: readonly Run[]): Run[] {
  const firsts = new Map<Namespace, Run>();
  for (const run of runs) if (!firsts.has(run.subject)) firsts.set(run.subject, run);
  return [...firsts.values()];
}
