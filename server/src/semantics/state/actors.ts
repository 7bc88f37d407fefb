import { hasAncestor } from "../../graph/ancestors";
import type { Cause } from "../../graph/context";
import type { Method } from "../../graph/method";
import { definitionsInChain, findMethod } from "../../graph/method-lookup";
import { classOf, type Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import type { Site } from "../../syntax/source-file";
import { subjectOf } from "../chains/sides";
import { callsSuper } from "../code/method-code";
import { concreteClasses, distinct, hostsOf, type Selves } from "../code/selves";
import type { CallUse, Region } from "../code/uses";
import { originOf } from "../loading/origins";
import type { Program } from "../program";

/** A class or module that the code shows to run some piece of code, itself or through one of its instances. */
export interface Actor {
  readonly subject: Namespace;
  /** Where the code shows it. */
  readonly site: Site;
  /** The calls that lead from there to the code, outermost first. */
  readonly calls: readonly CallUse[];
  /** False if it is only the class in whose method the code stands, so that a subclass may be the one that runs it. */
  readonly exact: boolean;
}

const MAX_CALL_CHAIN = 4;
const MAX_ACTORS = 400;

/** The methods that a call gets to, at once or through `super`. */
function reachedBy(lookup: Namespace, name: string): Method[] {
  const first = findMethod(lookup, name);
  if (!first || !callsSuper(first)) return first ? [first] : [];
  const chain = definitionsInChain(lookup, name);
  return chain.slice(0, chain.findIndex((method) => !callsSuper(method)) + 1 || undefined);
}

function reaches(lookup: Namespace, method: Method): boolean {
  return hasAncestor(lookup, method.owner) && reachedBy(lookup, method.name).includes(method);
}

/** A macro may define a method of one name for a thousand hosts, so the receivers of a name are sorted out once. */
function lookupsByMethod(program: Program, name: string): Map<Method | undefined, Namespace[]> {
  const lookups = new Map<Method | undefined, Namespace[]>();
  for (const lookup of program.calls(name).lookups) {
    const methods =
      lookup.kind === "module"
        ? distinct([lookup, ...hostsOf(lookup)].flatMap((each) => reachedBy(each, name)))
        : reachedBy(lookup, name);
    for (const method of methods.length > 0 ? methods : [undefined]) append(lookups, method, lookup);
  }
  return lookups;
}

function findCallsReaching(program: Program, method: Method): CallUse[] {
  const { name, owner, cause } = method;
  const lookups = program.memo(lookupsByMethod, name);
  const reaching = lookups.get(method) ?? [];
  // A macro may first define an accessor on whichever subclass calls it, and then use it.
  const macro = owner.methods.get(name) === method ? cause?.method : undefined;
  const lacking = (macro && lookups.get(undefined)) ?? [];
  const isInMacro = ({ receivers, region, file, unit }: CallUse): boolean =>
    receivers?.exact === false &&
    file.reshapes(unit) &&
    region.methods.some((each) => each === macro) &&
    receivers.classes.every((each) => lacking.includes(each));
  const above = lacking.filter((each) => hasAncestor(owner, each));
  const calls = program.calls(name).onAnyOf([...reaching, ...above]);
  return above.length === 0
    ? calls
    : calls.filter((call) => isInMacro(call) || call.receivers?.classes.some((each) => reaching.includes(each)));
}

/** The calls that may run a method, of those whose receivers we know. */
export function callsReaching(program: Program, method: Method): readonly CallUse[] {
  return program.memo(findCallsReaching, method);
}

/** `X.new` runs `initialize`. The calls are found by the names of the classes, as `new` itself is everywhere. */
function constructorCalls(program: Program, method: Method): CallUse[] {
  const classes = new Set(concreteClasses({ classes: [method.owner], exact: false }));
  for (const each of classes)
    if (classes.size < MAX_ACTORS && each.origin !== "core")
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
): Actor[] {
  if (!selves) return [];
  const { exact } = selves;
  // `self.class` in a mixin may be each of its hosts, which shows nothing about any one of them.
  const inMixin = !exact && use.region.selves?.classes.some(({ kind }) => kind === "module");
  const actors = (inMixin ? [] : selves.classes)
    .filter(({ kind }) => kind !== "module")
    .map((lookup): Actor => ({ subject: subjectOf(lookup), site: use, calls, exact }));
  for (const method of exact || calls.length >= MAX_CALL_CHAIN ? [] : use.region.methods) {
    if (seen.has(method)) continue;
    seen.add(method);
    for (const call of method.name === "initialize"
      ? program.memo(constructorCalls, method)
      : callsReaching(program, method)) {
      if (actors.length >= MAX_ACTORS) break;
      actors.push(
        ...collect(program, call, call.receivers, [call, ...calls], seen).filter(
          ({ subject }) => reaches(subject, method) || reaches(subject.singleton, method),
        ),
      );
    }
  }
  return actors;
}

/** For whom the code runs an access to the state of `selves`: those that it names, or for `self`, those that call its method. */
export function actorsOf(
  program: Program,
  use: Site & { readonly region: Region },
  selves: Selves | undefined,
): Actor[] {
  return collect(program, use, selves, [], new Set());
}

function findCallActors(program: Program, call: CallUse): Actor[] {
  return collect(program, call, call.receivers, [call], new Set());
}

/** For whom the code makes a call. */
export function actorsOfCall(program: Program, call: CallUse): readonly Actor[] {
  return program.memo(findCallActors, call);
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
export function loadedActors(program: Program, { node }: Site, name: string): Actor[] {
  const actors = new Map<Namespace, Actor>();
  for (const { site, self, cause, certain } of program.graph.trace.accesses.get(name) ?? []) {
    const subject =
      site.node === node && certain && (self.type === "namespace" || self.type === "instance")
        ? subjectOf(classOf(self))
        : undefined;
    if (subject && !actors.has(subject) && actors.size < MAX_ACTORS)
      actors.set(subject, { subject, site: originOf(site, cause), calls: callsOf(program, cause), exact: true });
  }
  return [...actors.values()];
}

/** Whether it shows in the actor's own class body, as a macro call does. */
export function actsInBody({ calls: [first], exact }: Actor): boolean {
  return exact && first !== undefined && first.onSelf;
}

/** One actor for each class, the first that shows it. */
export function bySubject(actors: readonly Actor[]): Actor[] {
  const firsts = new Map<Namespace, Actor>();
  for (const actor of actors) if (!firsts.has(actor.subject)) firsts.set(actor.subject, actor);
  return [...firsts.values()];
}
