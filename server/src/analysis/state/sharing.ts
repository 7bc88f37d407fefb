import { descendantsOf } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import { contains } from "../../syntax/walk";
import type { Program } from "../program";
import { subjectOf } from "../sides";
import { type Actor, actsInBody, bySubject } from "./actors";
import { actorsOfTouch, askersOf, type Touch } from "./class-variable-changes";
import { rivalOwners, settersOf } from "./class-variables";

/** The classes and modules that get the methods of these owners, subclasses included. */
export function takersOf(owners: readonly Namespace[]): Namespace[] {
  const lookups = [...new Set(owners)].flatMap(descendantsOf).filter(({ kind, attached }) => kind !== "module" && attached?.type !== "instance");
  return [...new Set(lookups.map(subjectOf))];
}

function overtakenOwners(program: Program, name: string): Set<Namespace> {
  return new Set([...settersOf(program, name).keys()].flatMap((base) => rivalOwners(program, base, name)));
}

/** Whether a second owner makes Ruby raise, which is the greater fault. */
export function isOvertaken(program: Program, owner: Namespace, name: string): boolean {
  return program.memo(overtakenOwners, name).has(owner);
}

/** `register :csv, self` says whose entry it makes, whatever the method does with it. */
function namesItself({ subject, calls }: Actor): boolean {
  return calls[0]?.args.some((argument) => contains(argument, (node) => node.kind === "self" || (node.kind === "constant" && node.name === subject.simpleName))) ?? false;
}

/** `return if @@loaded; @@loaded = true` is meant to happen once for all. */
function guardsItself({ use }: Touch, touches: readonly Touch[]): boolean {
  return use.node.kind === "cvar" && use.region.methods.length > 0 && touches.some((other) => other.use !== use && other.use.region === use.region);
}

/** Those who make a change that looks meant for themselves alone. */
export function changersOf(program: Program, change: Touch, touches: readonly Touch[]): readonly Actor[] {
  const actors = actorsOfTouch(program, change);
  switch (change.stored) {
    case "given": return change.inPlace ? actors.filter((actor) => !namesItself(actor)) : actors;
    case "derived": return actors;
    case "fixed": return guardsItself(change, touches) ? [] : actors.filter((actor) => actsInBody(actor) || (actor.exact && actor.calls.length > 0 && (!change.inPlace || change.use.region.methods.length === 0)));
    default: return [];
  }
}

/** A tally is suspect if several classes are asked for it and its owner never is: `Cat.count` and `Dog.count`. */
export function askedApart(program: Program, owner: Namespace, touches: readonly Touch[]): Actor[] {
  const askers = bySubject(askersOf(program, touches));
  return askers.length > 1 && askers.every(({ subject }) => subject !== owner) ? askers : [];
}

/** Whether two of the actors are different classes that may be in one process. */
export function areSeveral({ graph }: Program, first: readonly Actor[], second: readonly Actor[]): boolean {
  const others = bySubject(second);
  return bySubject(first).some((a) => others.some((b) => a.subject !== b.subject && graph.loadTogether(a.site.file, b.site.file)));
}

/** The class or module behind any number of singleton classes. */
export function ultimateSubject(lookup: Namespace): Namespace {
  return lookup.attached ? ultimateSubject(subjectOf(lookup)) : lookup;
}
