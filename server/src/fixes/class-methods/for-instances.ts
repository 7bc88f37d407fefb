import type { Fix, Location } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { hostsOf } from "../../semantics/code/selves";
import type { Program } from "../../semantics/program";
import type { Body } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { paragraphs } from "../editing/code";
import { makeFix } from "../editing/edits";
import { belowMixins, homeOf, scopeOf } from "../editing/modules";
import { placeAtStart, placeBefore } from "../editing/moves";
import { referenceTo } from "../editing/references";
import { addToSections, headingAt } from "../editing/visibility";
import { methodNamesOf } from "../safety/new-methods";
import { type Effect, proofOf, UNSAFE } from "../safety/proof";
import { cannotRunOn, usesOfMethod } from "../safety/raising-code";
import { departureOf } from "./departure";
import { forwarder } from "./forwarders";
import type { Group } from "./group";
import { liftMembers } from "./lift";
import { droppingSelf, type Member } from "./members";
import { needsOf } from "./needs";

/** Some steps of a fix, and what they do to the program. */
export interface Part {
  readonly steps: readonly Step[];
  readonly effects: readonly Effect[];
}

function forwardersInBody(program: Program, module: Namespace, methods: readonly Method[]): Part {
  const home = homeOf(module, methods[0]?.site);
  const scope = home && scopeOf(program, home);
  const receiver = scope && referenceTo(program, module, scope);
  if (!home || !receiver || methods.some(({ visibility }) => visibility !== "public"))
    return { steps: [undefined], effects: [] };
  return {
    steps: addToSections(home, { public: paragraphs(methods.map((method) => forwarder(method, receiver))) }),
    effects: [{ kind: "new-methods", lookup: module, names: methods.map(({ name }) => name) }],
  };
}

/** Those of a module's own methods that are called in vain on instances of its hosts. */
export function wantedOnInstances(program: Program, module: Namespace, methods: readonly Method[]): Method[] {
  return methods.filter(({ name }) => needsOf(program, module, [name]).some(({ kind }) => kind === "instance-method"));
}

/** For the methods that are also called on instances: instance methods that pass the call on to the module. */
export function instanceForwarders(program: Program, module: Namespace, methods: readonly Method[]): Part {
  const wanted = wantedOnInstances(program, module, methods);
  return wanted.length > 0 ? forwardersInBody(program, module, wanted) : { steps: [], effects: [] };
}

/** Whether the methods were written for an instance: they call what only a host has, or use `@ivars` that the module never does. */
export function expectsInstance({ module, selfCalls, state, called }: Group): boolean {
  if (state === "module") return false;
  if (state === "own" && !called) return true;
  const isOnlyOnHosts = (name: string): boolean =>
    hostsOf(module)
      .flatMap((host) => findMethod(host, name) ?? [])
      .some((method) => method.owner.origin !== "core" && method !== findMethod(module.singleton, name));
  return selfCalls.some(({ name }) => name === "class" || isOnlyOnHosts(name));
}

/** Whether dropping `self.` is all that it takes. */
function staysInPlace({ anchor, statement, methods, home }: Member): boolean {
  return anchor === statement && methods[0]?.visibility === "public" && headingAt(home, anchor) === "public";
}

function asInstanceMethods(program: Program, module: Namespace, members: readonly Member[], home: Body): Step[] {
  const departure = departureOf(program, module, members);
  const scope = scopeOf(program, home);
  if (!departure || !scope) return [undefined];
  if (members.every(staysInPlace) && departure.steps.length === members.length) return members.flatMap(droppingSelf);
  const sections = liftMembers(program, members, scope, placeAtStart(home), departure.orphans);
  return sections ? [...departure.steps, ...addToSections(home, sections)] : [undefined];
}

/** With `forInstance`, the methods were never meant for the module, which keeps them only if something calls them there. */
export function instanceMoveFixes(program: Program, group: Group, meant: Method, forInstance: boolean): Fix[] {
  const { module, members = [], methods, state } = group;
  const [first] = members;
  const names = methods.map(({ name }) => name);
  if (!first || state === "module" || names.some((name) => findMethod(module, name))) return [];
  // `extend self` would give the module all its other methods too.
  const others = methodNamesOf(module);
  if (others.length > 0 && !forInstance) return [];
  const extendsItself = (group.called || !forInstance) && !module.singleton.segment.includes(module);
  const hides = others.some((name) => findMethod(module.singleton, name) && !module.singleton.methods.has(name));
  if (extendsItself && (hides || module.singleton.methods.has("extended"))) return [];

  const { home } = first;
  const placeOf = (member: Member): Location =>
    staysInPlace(member) ? placeBefore(home, member.anchor) : placeAtStart(home);
  const effects: Effect[] = [
    { kind: "new-methods", lookup: module, names },
    { kind: "new-ancestor", lookup: module.singleton, mixin: module },
    ...members.flatMap((member) =>
      member.methods.map((method): Effect => ({ kind: "moved-method", method, to: placeOf(member) })),
    ),
  ];
  const moves = asInstanceMethods(program, module, members, home);
  // An instance has none of the methods of Module, and may have its own version of any other.
  const callsOwnVersion = methods
    .flatMap((method) => usesOfMethod(program, method).calls)
    .some(({ onSelf, name }) => onSelf && hostsOf(module).some((host) => findMethod(host, name)?.site));
  const isHelper = !forInstance && state === "none" && !group.actsOnSelf && !callsOwnVersion;
  return makeFix(
    `Make \`${meant.name}\` an instance method of \`${module.label}\``,
    isHelper ? proofOf(program, ...effects) : UNSAFE,
    editsFor([...(extendsItself ? [belowMixins(home, ["extend self"])] : []), ...moves]),
  );
}

/** The way to make a method of a module itself an instance method of its hosts. */
export function instanceSideFixes(program: Program, group: Group, meant: Method): Fix[] {
  const { module, state, methods } = group;
  const names = methods.map(({ name }) => name);
  const isWantedOnClasses = needsOf(program, module, names).some(({ kind }) => kind === "hook");
  const forInstance = expectsInstance(group);
  const moves = isWantedOnClasses ? [] : instanceMoveFixes(program, group, meant, forInstance);
  if (moves.some(({ safe }) => safe || forInstance)) return moves;
  const { steps, effects } = forwardersInBody(program, module, [meant]);
  const isPlain = state === "none" && !cannotRunOn(program, meant, module.singleton);
  const forwarding = makeFix(
    `Add an instance method that calls \`${module.label}.${meant.name}\``,
    isPlain ? proofOf(program, ...effects) : UNSAFE,
    editsFor(steps),
  );
  return forwarding.some(({ safe }) => safe) ? [...forwarding, ...moves] : [...moves, ...forwarding];
}
