import { hasAncestor } from "../../graph/ancestors";
import type { Scope } from "../../graph/context";
import type { Method } from "../../graph/method";
import { attachedNamespace, type Mixing, type Namespace } from "../../graph/namespace";
import { failingCallsNamed, failuresOf } from "../../semantics/calls/failing-calls";
import { isClassSide, mixinsIn, otherSide } from "../../semantics/chains/sides";
import { hostsOf } from "../../semantics/code/selves";
import { isConcern } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import type { AssignNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import type { Step } from "../editing/changes";
import type { Code } from "../editing/code";
import { callOnHost, type Hook, hookChange } from "../editing/hooks";
import { referenceWithin } from "../editing/references";
import { mayOverride, methodNamesOf } from "../overriding";
import { classMethodsOf } from "./group";

/** How a call could come to reach a module's method: through a hook that extends the host, or as an instance method of the module. */
export type Need = { readonly kind: "hook"; readonly mixing: Mixing } | { readonly kind: "instance-method" };

/** A hook, by its module and the verb that fires it. */
type Wire = Pick<Mixing, "mixin" | "verb">;

/** The mixing is the one that the host itself makes, so it may be of another module that includes this one. */
export function needOf(module: Namespace, receiver: Namespace): Need | undefined {
  const mixingIn = (lookup: Namespace): Mixing | undefined =>
    mixinsIn(lookup).find(({ namespace }) => namespace === module)?.mixing;
  const own = mixingIn(receiver);
  if (!isClassSide(receiver)) return own && { kind: "instance-method" };
  const mixing = mixingIn(otherSide(receiver)) ?? own;
  // After `class << self; include M; end`, a hook's `base` is the singleton class.
  return mixing && (mixing === own && own.verb !== "extend" ? { kind: "instance-method" } : { kind: "hook", mixing });
}

function failingReceivers(program: Program, name: string): Namespace[] {
  const failures = failingCallsNamed(program, name)
    .filter(({ file }) => file.role === "project")
    .flatMap((use) => failuresOf(program, use));
  return [...new Set(failures.map(({ receiver }) => receiver))];
}

/** What the failing calls of some methods need. */
export function needsOf(program: Program, module: Namespace, names: readonly string[]): Need[] {
  return [...new Set(names.flatMap((name) => program.memo(failingReceivers, name)))].flatMap(
    (receiver) => needOf(module, receiver) ?? [],
  );
}

/** What it takes for every host to have a module's class methods. */
export function needsOfHosts(module: Namespace): Need[] {
  return hostsOf(module).flatMap((host) =>
    host.attached?.type === "instance" ? [] : (needOf(module, host.attached ? host : host.singleton) ?? []),
  );
}

function classSideOf({ host, verb }: Mixing): Namespace {
  return verb === "extend" ? host : host.singleton;
}

/** One mixing for each hook that must learn to extend its hosts with `extension`, which need not exist yet. */
export function unwired(needs: readonly Need[], extension: Namespace | undefined): Mixing[] {
  const mixings = needs.flatMap((need) =>
    need.kind === "hook" && !(extension && hasAncestor(classSideOf(need.mixing), extension)) ? need.mixing : [],
  );
  return mixings.filter(
    (mixing, index) => index === mixings.findIndex(({ mixin, verb }) => mixin === mixing.mixin && verb === mixing.verb),
  );
}

/** A Concern extends whatever includes or prepends it with its own `ClassMethods`. */
export function wiresItself(module: Namespace, { mixin, verb }: Wire): boolean {
  return mixin === module && verb !== "extend" && isConcern(module);
}

/** A prepended module means to come before its host's own methods of these names, and `extend` would put it behind them. */
function handOver({ mixin, verb }: Wire, names: readonly string[]): string {
  const wraps =
    verb === "prepend" &&
    mixin.hosts.some((mixing) => mixing.verb === verb && names.some((name) => mixing.host.singleton.methods.has(name)));
  return wraps ? "singleton_class.prepend" : "extend";
}

export function extendInHooks(
  program: Program,
  mixings: readonly Wire[],
  reference: (scope: Scope) => string | undefined,
  near: Site | undefined,
  then?: (hook: Hook) => Code,
  names: readonly string[] = [],
): Step[] {
  return mixings.map(({ mixin, verb }) =>
    hookChange(program, {
      module: mixin,
      verb,
      near,
      write: (hook) => {
        const name = reference(hook.scope);
        return name === undefined
          ? undefined
          : [callOnHost(hook, handOver({ mixin, verb }, names), name), ...(then?.(hook) ?? [])];
      },
    }),
  );
}

/** Whether giving class methods to the hosts of a module, and to those of the other hooks involved, may hide methods that they have now. */
export function mayOverrideOnHosts(
  program: Program,
  modules: readonly Namespace[],
  names: readonly string[],
  extension: Namespace | undefined,
): boolean {
  const lookups = modules.flatMap(({ hosts }) => hosts.map(classSideOf)).filter((lookup) => attachedNamespace(lookup));
  return [program.graph.object.singleton, ...lookups].some((lookup) => mayOverride(lookup, names, extension?.segment));
}

/**
 * The hooks that hand `ClassMethods`, with some new methods, to the hosts, and whether that may hide methods which those have.
 * They also make the assignments in `defaults` for each host.
 */
export function wireClassMethods(
  program: Program,
  module: Namespace,
  methods: readonly Method[],
  needs: readonly Need[],
  near: Site | undefined,
  defaults: readonly Site<AssignNode>[] = [],
): { steps: Step[]; overrides: boolean } {
  const classMethods = classMethodsOf(module);
  const names = methods.map(({ name }) => name);
  const all = [...needs, ...needsOf(program, module, names)];
  // A module that has no host yet will most likely be included.
  const wires: Wire[] =
    all.some(({ kind }) => kind === "hook") || classMethods
      ? unwired(all, classMethods)
      : [{ mixin: module, verb: "include" }];
  const missing = wires.filter((wire) => !wiresItself(module, wire));
  const gained = missing.length > 0 ? [...names, ...methodNamesOf(classMethods)] : names;
  const setUp = (hook: Hook): Code =>
    defaults.map(({ file, node }) =>
      hook.host === "self"
        ? file.slice(node)
        : `${hook.host}.instance_variable_set(:${file.slice(node.target)}, ${file.slice(node.value)})`,
    );
  const others =
    defaults.length > 0
      ? unwired(all, undefined).filter(
          ({ mixin, verb }) => !missing.some((wire) => wire.mixin === mixin && wire.verb === verb),
        )
      : [];
  // Another module's hook has another scope for the constants in a value.
  if (defaults.length > 0 && [...missing, ...others].some(({ mixin }) => mixin !== module))
    return { steps: [undefined], overrides: false };
  return {
    steps: [
      ...extendInHooks(
        program,
        missing,
        (scope) => referenceWithin(program, module, "ClassMethods", scope),
        near,
        setUp,
        names,
      ),
      ...others.map(({ verb }) => hookChange(program, { module, verb, near, write: setUp })),
    ],
    overrides:
      missing.some((wire) => handOver(wire, names) !== "extend") ||
      mayOverrideOnHosts(program, [module, ...missing.map(({ mixin }) => mixin)], gained, classMethods),
  };
}
