import { hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import type { CallUse } from "../../semantics/code/uses";
import { isInLibrary } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { type ClassVariable, type Reference, runsOfReference } from "../../semantics/state/class-variable-references";
import { classesWith, isKnownModule, loadsWith } from "../../semantics/state/families";
import { isMacroCall, isNamedCall, onePerClass, type Run } from "../../semantics/state/runs";
import type { Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";

/** How the code shows that a class expects a class variable to hold a value of its own. */

function findQuestions(program: Program, { references }: ClassVariable): Run[] {
  const changes = references.filter(({ stored }) => stored);
  const changingCode = new Set(changes.filter(({ stored }) => stored !== "common").map(({ use }) => use.region));
  const changingCalls = new Set(changes.map(({ use }) => use));
  const onlyAnswers = ({ use: { region }, stored }: Reference): boolean => {
    if (stored && stored !== "common") return false;
    // `new` does not answer with what `initialize` sets: there, `@@x ||= 0` only gives it its start.
    if (stored && region.methods.some(({ name }) => name === "initialize")) return false;
    return region.methods.length === 0 || !changingCode.has(region);
  };
  return references
    .filter(onlyAnswers)
    .flatMap((reference) => runsOfReference(program, reference))
    .filter((run) => isNamedCall(run) && !run.calls.some((call) => changingCalls.has(call)));
}

/** The calls that ask a class by name for the value, through a method that does nothing else to it. */
export function questionsAbout(program: Program, variable: ClassVariable): readonly Run[] {
  return program.memo(findQuestions, variable);
}

/** Whether what one of the first does reaches one of the second, other than as a subclass takes after its parent. */
export function reachesAnother({ graph }: Program, first: readonly Run[], second: readonly Run[]): boolean {
  const others = onePerClass(second);
  return onePerClass(first).some((a) =>
    others.some((b) => !hasAncestor(b.subject, a.subject) && graph.loadTogether(a.site.file, b.site.file)),
  );
}

/**
 * The classes that each expect a count or list of their own: one is asked for it while another adds to it or is asked
 * too, and its owner never is. `Cat.new`, then `Dog.count`. Those that are asked come first.
 */
export function askedSeparately(program: Program, variable: ClassVariable, change: Reference): Run[] {
  const questions = questionsAbout(program, variable);
  if (questions.some(({ subject }) => subject === variable.owner)) return [];
  const all = [...questions, ...runsOfReference(program, change).filter(({ exact }) => exact)];
  return reachesAnother(program, all, questions) ? onePerClass(all) : [];
}

/** `register :csv, self` says whose entry it makes, whatever the method does with it. */
function passesItself({ subject, calls: [call] }: Run): boolean {
  const isItself = (node: Node): boolean =>
    node.kind === "self" || (node.kind === "constant" && node.name === subject.simpleName);
  return call?.args.some((argument) => contains(argument, isItself)) ?? false;
}

/** A method or a test that calls one writer twice sets the value for a while, and puts the old one back. */
function isPutBack(program: Program, call: CallUse): boolean {
  const isInClassBody = call.unit === 0 && call.region.selves !== undefined;
  if (isInClassBody || !/\w=$/.test(call.name)) return false;
  const neighbours = program
    .uses(call.file, call.unit)
    .calls.filter((other) => call.unit > 0 || other.region === call.region);
  return neighbours.some((other) => other !== call && other.name === call.name);
}

/** `return if @@loaded; @@loaded = true` is meant to happen once for all. */
function guardsItself({ use }: Reference, { references }: ClassVariable): boolean {
  if (use.node.kind !== "cvar" || use.region.methods.length === 0) return false;
  return references.some((other) => other.use !== use && other.use.region === use.region);
}

/** `@@visitor ||= Visitor.new(self)` in `initialize` is built from the first instance, for all others of any class. */
function buildsOneHelper({ operator, value, use }: Reference): boolean {
  if (operator !== "||" || !use.region.methods.some(({ name }) => name === "initialize")) return false;
  return value?.kind === "call" && value.name === "new" && value.args[0]?.kind === "self";
}

/** The runs of a change in which a class stores a value that is meant for itself. */
export function runsForItself(program: Program, variable: ClassVariable, change: Reference): readonly Run[] {
  const { stored, inPlace, use } = change;
  const runs = runsOfReference(program, change).filter(({ calls }) => !calls.some((call) => isPutBack(program, call)));
  if (stored === "derived") return buildsOneHelper(change) ? [] : runs;
  if (stored === "given") return inPlace ? runs.filter((run) => !passesItself(run)) : runs;
  if (stored !== "fixed" || guardsItself(change, variable)) return [];
  // A literal that a method adds to a list is a line in a log, unless a class body asks for it.
  return runs.filter(inPlace && use.region.methods.length > 0 ? isMacroCall : isNamedCall);
}

function assignsValue({ value, stored }: Reference): boolean {
  return value !== undefined && value.kind !== "nil" && stored !== "count" && stored !== "self";
}

function redeclaresInBody({ use, stored, inPlace }: Reference): boolean {
  if (stored === "fixed") return true;
  if (inPlace) return stored === "common" && !inPlace.memoises;
  return "access" in use && use.access === "write" && stored !== "count" && stored !== "self";
}

/** A method declares a value for its class if it overrides one that assigns another, or replaces a body's literal. */
function redeclaresInMethod(change: Reference, { references }: ClassVariable): boolean {
  const { use, stored, value, base } = change;
  if (!value || !assignsValue(change)) return false;
  const varies = stored === "given" || stored === "derived" || stored === "fetched";
  const differs = (other: Reference): boolean =>
    varies || other.use.file.slice(other.value ?? other.use.node) !== use.file.slice(value);
  const rivals = references.filter((other) => other.base !== base && assignsValue(other) && differs(other));
  const names = use.region.methods.map(({ name }) => name);
  if (rivals.some((other) => other.use.region.methods.some(({ name }) => names.includes(name)))) return true;
  if (stored !== "fixed" || value.kind === "true" || value.kind === "false") return false;
  return rivals.some((other) => other.stored === "fixed" && other.use.region.methods.length === 0);
}

/**
 * Whether a change that is written in a subclass or host declares a value for it, and is not work on the shared one.
 */
export function redeclares(change: Reference, variable: ClassVariable): boolean {
  return change.use.region.methods.length === 0 ? redeclaresInBody(change) : redeclaresInMethod(change, variable);
}

/** The changes with which hosts mean to give themselves a value, while their mixin has other hosts too. */
export function overwritesByHosts(program: Program, variable: ClassVariable): Reference[] {
  const { owner, references } = variable;
  if (!isKnownModule(owner)) return [];
  const isDirectHost = ({ kind, superclass }: Namespace): boolean =>
    kind === "class" && !(superclass && hasAncestor(superclass, owner));
  const hasOtherHost = ({ base, use }: Reference): boolean =>
    classesWith([owner]).some((other) => !hasAncestor(other, base) && loadsWith(program, other, use));
  return references
    .filter(({ stored, accessor, base, use }) => stored && !accessor && isDirectHost(base) && !isInLibrary(use))
    .filter((change) => redeclares(change, variable) && hasOtherHost(change));
}
