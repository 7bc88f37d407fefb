import type { Location } from "../../evidence/finding";
import type { Scope } from "../../graph/context";
import type { Method } from "../../graph/method";
import type { Mixing, Namespace } from "../../graph/namespace";
import { isConcern } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import type { AssignNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import type { BodyChange, Step } from "../editing/changes";
import type { Code } from "../editing/code";
import { callOnHost, type Hook, hookChange } from "../editing/hooks";
import { placeAtStart } from "../editing/moves";
import { referenceWithin } from "../editing/references";
import type { Effect } from "../safety/proof";
import type { Part } from "./for-instances";
import { classMethodsOf } from "./group";
import { classSideOf, type Need, needsOf, needsOfHosts, unwired } from "./needs";

/** A hook, by its module and the verb that fires it. */
export type Wire = Pick<Mixing, "mixin" | "verb">;

/** A Concern extends whatever includes or prepends it with its own `ClassMethods`. */
export function wiresItself(module: Namespace, { mixin, verb }: Wire): boolean {
  return mixin === module && verb !== "extend" && isConcern(module);
}

/** A prepended module means to come before its host's own methods of these names, and `extend` would put it behind them. */
function wrapsHosts({ mixin, verb }: Wire, names: readonly string[]): boolean {
  const hasOwn = ({ host }: Mixing): boolean => names.some((name) => host.singleton.methods.has(name));
  return verb === "prepend" && mixin.hosts.some((mixing) => mixing.verb === verb && hasOwn(mixing));
}

/** Makes hooks extend their hosts with a module. `then` is further code for each, and `names` are the module's new methods. */
export function extendInHooks(
  program: Program,
  wires: readonly Wire[],
  reference: (scope: Scope) => string | undefined,
  near: Site | undefined,
  then?: (hook: Hook) => Code,
  names: readonly string[] = [],
): (BodyChange | undefined)[] {
  return wires.map((wire) => {
    const method = wrapsHosts(wire, names) ? "singleton_class.prepend" : "extend";
    const write = (hook: Hook): Code | undefined => {
      const name = reference(hook.scope);
      return name === undefined ? undefined : [callOnHost(hook, method, name), ...(then?.(hook) ?? [])];
    };
    return hookChange(program, { module: wire.mixin, verb: wire.verb, near, write });
  });
}

/** The hooks that hand a module's `ClassMethods`, which need not exist yet, to all of its hosts. */
export function wireAllHosts(program: Program, module: Namespace, near: Site | undefined): Step[] {
  const wires = unwired(needsOfHosts(module), classMethodsOf(module)).filter((wire) => !wiresItself(module, wire));
  return extendInHooks(program, wires, (scope) => referenceWithin(program, module, "ClassMethods", scope), near);
}

/** The class side of each object that a hook is given. */
export function lookupsReachedBy({ mixin, verb }: Wire): Namespace[] {
  return mixin.hosts.filter((mixing) => mixing.verb === verb).map(classSideOf);
}

export function hookEffects(
  { mixin, verb }: Wire,
  step: BodyChange | undefined,
  definition: Site | Location | undefined,
): Effect[] {
  const needs = definition && "node" in definition ? { ...definition.node, file: definition.file } : definition;
  return step ? [{ kind: "hook-code", module: mixin, verb, at: placeAtStart(step.body), needs }] : [];
}

export interface WiringRequest {
  readonly module: Namespace;
  /** The methods that `ClassMethods` is to gain. */
  readonly methods: readonly Method[];
  readonly needs: readonly Need[];
  /** A new hook goes into the body that holds this site. */
  readonly near: Site | undefined;
  /** Where `ClassMethods` gets the methods. */
  readonly at: Location;
  /** Assignments that the hooks are to make for each host. */
  readonly defaults?: readonly Site<AssignNode>[] | undefined;
}

export interface Wiring extends Part {
  /** Whether the methods come before the hosts' own, and so change what those do. */
  readonly wraps: boolean;
}

/** `@x = value`, for the host. */
export function assignOnHost({ host }: Hook, { file, node }: Site<AssignNode>): string {
  if (host === "self") return file.slice(node);
  return `${host}.instance_variable_set(:${file.slice(node.target)}, ${file.slice(node.value)})`;
}

function gainsOf({ module, methods }: WiringRequest, wires: readonly Wire[]): Effect[] {
  const classMethods = classMethodsOf(module);
  const names = methods.map(({ name }) => name);
  const lookups = wires.flatMap(lookupsReachedBy);
  const gains = lookups.map((lookup): Effect => ({ kind: "new-methods", lookup, names, from: classMethods ?? "new" }));
  if (!classMethods) return [{ kind: "new-constant", module, name: "ClassMethods" }, ...gains];
  return [
    { kind: "new-methods", lookup: classMethods, names },
    ...lookups.map((lookup): Effect => ({ kind: "new-ancestor", lookup, mixin: classMethods })),
    ...gains,
  ];
}

/** The hooks that hand `ClassMethods`, with some new methods, to the hosts. */
export function wireClassMethods(program: Program, request: WiringRequest): Wiring {
  const { module, near, at, defaults = [] } = request;
  const classMethods = classMethodsOf(module);
  const names = request.methods.map(({ name }) => name);
  const needs = [...request.needs, ...needsOf(program, module, names)];
  // A module that has no host yet will most likely be included.
  const hasHosts = needs.some(({ kind }) => kind === "hook") || classMethods !== undefined;
  const wires: Wire[] = hasHosts ? unwired(needs, classMethods) : [{ mixin: module, verb: "include" }];
  const missing = wires.filter((wire) => !wiresItself(module, wire));
  const isMissing = ({ mixin, verb }: Wire): boolean =>
    missing.some((wire) => wire.mixin === mixin && wire.verb === verb);
  const present = defaults.length > 0 ? unwired(needs, undefined).filter((wire) => !isMissing(wire)) : [];
  // Another module's hook has another scope for the constants in a value.
  if (defaults.length > 0 && [...missing, ...present].some(({ mixin }) => mixin !== module))
    return { steps: [undefined], effects: [], wraps: false };

  const setUp = (hook: Hook): Code => defaults.map((site) => assignOnHost(hook, site));
  const reference = (scope: Scope): string | undefined => referenceWithin(program, module, "ClassMethods", scope);
  const hooks = extendInHooks(program, missing, reference, near, setUp, names);
  const definition = classMethods?.declarations[0] ?? at;
  // A Concern is a hook for each way of mixing it in, and prepends its `ClassMethods` where it is prepended.
  const byConcern = (["include", "prepend"] as const)
    .map((verb) => ({ mixin: module, verb }))
    .filter((wire) => wiresItself(module, wire));
  return {
    steps: [...hooks, ...present.map(({ verb }) => hookChange(program, { module, verb, near, write: setUp }))],
    effects: [
      ...missing.flatMap((wire, index) => hookEffects(wire, hooks[index], definition)),
      { kind: "more-for-hosts", module, classMethods: names },
      ...gainsOf(request, classMethods ? missing : [...missing, ...byConcern]),
    ],
    wraps: [...missing, ...byConcern].some((wire) => wrapsHosts(wire, names)),
  };
}
