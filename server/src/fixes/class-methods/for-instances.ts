import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { hostsOf } from "../../semantics/code/selves";
import type { Program } from "../../semantics/program";
import { editsFor, type Step } from "../editing/changes";
import { paragraphs } from "../editing/code";
import { makeFix } from "../editing/edits";
import { belowMixins, homeOf, scopeOf } from "../editing/modules";
import { referenceTo } from "../editing/references";
import { addToSections, headingAt } from "../editing/visibility";
import { mayOverride, methodNamesOf } from "../overriding";
import { forwarder } from "./forwarders";
import type { Group } from "./group";
import { liftMembers } from "./lift";
import { departureOf, droppingSelf } from "./members";
import { needsOf } from "./wiring";

function forwardersInBody(program: Program, module: Namespace, methods: readonly Method[]): Step[] {
  const home = homeOf(module, methods[0]?.site);
  const scope = home && scopeOf(program, home);
  const receiver = scope && referenceTo(program, module, scope);
  if (!home || !receiver || methods.some(({ visibility }) => visibility !== "public")) return [undefined];
  return addToSections(home, { public: paragraphs(methods.map((method) => forwarder(method, receiver))) });
}

/** For the methods that are also called on instances: instance methods that pass the call on to the module. */
export function instanceForwarders(program: Program, module: Namespace, methods: readonly Method[]): Step[] {
  const wanted = methods.filter(({ name }) =>
    needsOf(program, module, [name]).some(({ kind }) => kind === "instance-method"),
  );
  return wanted.length > 0 ? forwardersInBody(program, module, wanted) : [];
}

export function mayOverrideOnInstances(program: Program, module: Namespace, names: readonly string[]): boolean {
  return [program.graph.object, ...hostsOf(module)].some((host) => mayOverride(host, names));
}

/** Whether the methods were written for an instance: they call what only a host has, or use `@ivars` that the module never does. */
export function expectsInstance({ module, selfCalls, state, called }: Group): boolean {
  const onlyOnHosts = (name: string): boolean =>
    hostsOf(module).some(
      (host) =>
        (findMethod(host, name)?.owner.origin ?? "core") !== "core" &&
        findMethod(host, name) !== findMethod(module.singleton, name),
    );
  return (
    (state === "own" && !called) ||
    (state !== "module" && selfCalls.some(({ name }) => name === "class" || onlyOnHosts(name)))
  );
}

/** With `forInstance`, the methods were never meant for the module, which keeps them only if something calls them there. */
export function instanceMoveFixes(program: Program, group: Group, meant: Method, forInstance: boolean): Fix[] {
  const { module, members, methods } = group;
  const [first] = members ?? [];
  const names = methods.map(({ name }) => name);
  const departure = members && departureOf(program, module, members);
  const scope = first && scopeOf(program, first.home);
  const sections = members && scope && liftMembers(program, members, scope);
  if (!first || !departure || !sections || group.state === "module" || names.some((name) => findMethod(module, name)))
    return [];
  const others = methodNamesOf(module);
  // `extend self` would give the module all its other methods too.
  if (others.length > 0 && !forInstance) return [];
  const keepsCallers = (group.called || !forInstance) && !module.singleton.segment.includes(module);
  if (keepsCallers && (mayOverride(module.singleton, others) || module.singleton.methods.has("extended"))) return [];

  const inPlace = members?.every(
    (member) =>
      member.anchor === member.statement &&
      member.methods[0]?.visibility === "public" &&
      headingAt(member.home, member.anchor) === "public",
  );
  const moves =
    inPlace && departure.steps.length === members?.length
      ? members.flatMap(droppingSelf)
      : [...departure.steps, ...addToSections(first.home, sections)];
  const edits = editsFor([...(keepsCallers ? [belowMixins(first.home, ["extend self"])] : []), ...moves]);
  return makeFix(
    `Make \`${meant.name}\` an instance method of \`${module.label}\``,
    !forInstance && group.state === "none" && !mayOverrideOnInstances(program, module, names),
    edits,
  );
}

/** The way to make a method of a module itself an instance method of its hosts. */
export function instanceSideFixes(program: Program, group: Group, meant: Method): Fix[] {
  const { module, state } = group;
  const onClassesToo = needsOf(
    program,
    module,
    group.methods.map(({ name }) => name),
  ).some(({ kind }) => kind === "hook");
  const move = onClassesToo ? [] : instanceMoveFixes(program, group, meant, expectsInstance(group));
  if (move.length > 0) return move;
  const safe = state === "none" && !mayOverrideOnInstances(program, module, [meant.name]);
  return makeFix(
    `Add an instance method that calls \`${module.label}.${meant.name}\``,
    safe,
    editsFor(forwardersInBody(program, module, [meant])),
  );
}
