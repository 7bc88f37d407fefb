import { type Method, originalOf } from "../../graph/method";
import { definitionsInChain } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import type { Program } from "../program";
import { concreteClasses, type Selves } from "../selves";
import { subjectOf } from "../sides";
import type { CallUse, Region } from "../uses";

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

/** Whether a call of the method's name gets to it, at once or through `super`. */
function reaches(lookup: Namespace, method: Method): boolean {
  for (const found of definitionsInChain(lookup, method.name)) {
    const { body } = found;
    if (originalOf(found) === originalOf(method)) return true;
    if (body.kind !== "def" || !contains(body.site.file.unit(body.site.node.unit), ({ kind }) => kind === "super")) return false;
  }
  return false;
}

/** The calls that may run a method, of those whose receivers we know. */
export function callsReaching(program: Program, method: Method): CallUse[] {
  return program.callsNamed(method.name).filter(({ receivers }) => receivers && [...receivers.classes, ...concreteClasses(receivers)].some((each) => reaches(each, method)));
}

/** `X.new` runs `initialize`. The calls are found by the names of the classes, as `new` itself is everywhere. */
function constructorCalls(program: Program, method: Method): CallUse[] {
  const classes = new Set(concreteClasses({ classes: [method.owner], exact: false }));
  for (const each of classes) if (classes.size < MAX_ACTORS && each.origin !== "core") for (const subclass of each.subclasses) classes.add(subclass);
  return [...classes].filter((each) => each.kind === "class" && reaches(each, method)).flatMap((made) => program.mentions(made.simpleName ?? "").flatMap(({ file, unit }) =>
    program.uses(file, unit).calls.filter(({ name, receivers }) => name === "new" && receivers?.exact && receivers.classes.includes(made.singleton))));
}

function collect(program: Program, use: Site & { readonly region: Region }, selves: Selves | undefined, calls: readonly CallUse[], seen: Set<Method>): Actor[] {
  if (!selves) return [];
  const { exact } = selves;
  const actors = selves.classes.filter(({ kind }) => kind !== "module").map((lookup): Actor => ({ subject: subjectOf(lookup), site: use, calls, exact }));
  for (const method of exact || calls.length >= MAX_CALL_CHAIN ? [] : use.region.methods) {
    if (seen.has(method)) continue;
    seen.add(method);
    for (const call of program.memo(method.name === "initialize" ? constructorCalls : callsReaching, method)) {
      if (actors.length >= MAX_ACTORS) break;
      actors.push(...collect(program, call, call.receivers, [call, ...calls], seen).filter(({ subject }) => reaches(subject, method) || reaches(subject.singleton, method)));
    }
  }
  return actors;
}

/** For whom the code runs an access to the state of `selves`: those that it names, or for `self`, those that call its method. */
export function actorsOf(program: Program, use: Site & { readonly region: Region }, selves: Selves | undefined): Actor[] {
  return collect(program, use, selves, [], new Set());
}

/** For whom the code makes a call. */
export function actorsOfCall(program: Program, call: CallUse): Actor[] {
  return collect(program, call, call.receivers, [call], new Set());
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
