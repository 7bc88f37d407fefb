import type { Cause } from "../../graph/context";
import type { Method } from "../../graph/method";
import { classOf, type Namespace } from "../../graph/namespace";
import type { Site } from "../../syntax/source-file";
import { subjectOf } from "../chains/sides";
import { callAt } from "../code/call-at";
import { concreteClasses, type Selves } from "../code/selves";
import type { CallUse, Region } from "../code/uses";
import { originOf } from "../loading/origins";
import type { Program } from "../program";
import { callsReaching, reaches } from "./calls-reaching";

/** The code's evidence that a piece of code runs for one class or module: for itself, or for one of its instances. */
export interface Run {
  readonly subject: Namespace;
  /** Where the code shows it. */
  readonly site: Site;
  /** The calls that lead from there to the code, outermost first. */
  readonly calls: readonly CallUse[];
  /** False if it is only the class in whose method the code stands, so that a subclass may be the one that runs it. */
  readonly exact: boolean;
}

type Use = Site & { readonly region: Region };

const MAX_CALL_CHAIN = 4;
const MAX_RUNS = 400;

/** The calls of `X.new`. They are found by the name of the class, as `new` itself is everywhere. */
function callsMaking(program: Program, made: Namespace): CallUse[] {
  return program
    .mentions(made.simpleName ?? "")
    .filter(({ file, unit }) => program.mentionsIn(file, "new").some((each) => each.unit === unit))
    .flatMap(({ file, unit }) => program.uses(file, unit).calls)
    .filter(({ name, receivers }) => name === "new" && receivers?.exact && receivers.classes.includes(made.singleton));
}

/** `X.new` runs `initialize`. */
function constructorCalls(program: Program, method: Method): CallUse[] {
  const classes = new Set(concreteClasses({ classes: [method.owner], exact: false }));
  for (const each of classes) {
    if (classes.size >= MAX_RUNS || each.origin === "core") continue;
    for (const subclass of each.subclasses) classes.add(subclass);
  }
  return [...classes]
    .filter((each) => each.kind === "class" && reaches(each, method))
    .flatMap((made) => program.memo(callsMaking, made));
}

function callsThatRun(program: Program, method: Method): readonly CallUse[] {
  return method.name === "initialize" ? program.memo(constructorCalls, method) : callsReaching(program, method);
}

/**
 * The methods that run some code. The call that `delegate :rate, to: :class` makes is run by the `rate` that it
 * defines.
 */
function methodsRunning({ graph }: Program, { node, region }: Use, call: CallUse | undefined): readonly Method[] {
  const delegators = call?.symbol ? graph.trace.definitions.get(node) : undefined;
  return delegators?.filter(({ name }) => name === call?.name) ?? region.methods;
}

function collect(
  program: Program,
  use: Use,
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
  if (exact || calls.length >= MAX_CALL_CHAIN) return runs;
  for (const method of methodsRunning(program, use, calls[0])) {
    if (seen.has(method)) continue;
    seen.add(method);
    const hasMethod = ({ subject }: Run): boolean => reaches(subject, method) || reaches(subject.singleton, method);
    for (const call of callsThatRun(program, method)) {
      if (runs.length >= MAX_RUNS) break;
      runs.push(...collect(program, call, call.receivers, [call, ...calls], seen).filter(hasMethod));
    }
  }
  return runs;
}

/** For whom the code uses the state of `selves`: those that it names, or for `self`, those that call its method. */
export function runsOf(program: Program, use: Use, selves: Selves | undefined): Run[] {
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
  const outer = callsOf(program, cause.outer);
  const call = cause.kind === "call" ? callAt(program, cause.site) : undefined;
  return call ? [...outer, call] : outer;
}

/**
 * For whom the loader ran a use of a variable. It knows receivers that the code does not name, as in a hook or in
 * `[A, B].each { |host| host.limit 3 }`.
 */
export function runsWhileLoading(program: Program, { node }: Site, name: string): Run[] {
  const runs = new Map<Namespace, Run>();
  for (const { site, self, cause, certain } of program.graph.trace.accesses.get(name) ?? []) {
    if (site.node !== node || !certain) continue;
    if (self.type !== "namespace" && self.type !== "instance") continue;
    const subject = subjectOf(classOf(self));
    if (runs.has(subject) || runs.size >= MAX_RUNS) continue;
    runs.set(subject, { subject, site: originOf(site, cause), calls: callsOf(program, cause), exact: true });
  }
  return [...runs.values()];
}

/** Whether it starts with a call in the body of the class itself. */
export function isMacroCall({ calls: [first], exact }: Run): boolean {
  return exact && first !== undefined && first.onSelf;
}

/** Whether a call names the class, as `Order.rate` and a macro call in Order's body do. */
export function isNamedCall({ calls, exact }: Run): boolean {
  return exact && calls.length > 0;
}

/** The first run for each class. */
export function onePerClass(runs: readonly Run[]): Run[] {
  const firsts = new Map<Namespace, Run>();
  for (const run of runs) if (!firsts.has(run.subject)) firsts.set(run.subject, run);
  return [...firsts.values()];
}
