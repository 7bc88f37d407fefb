import { hasAncestor } from "../../graph/ancestors";
import type { Mixing, Namespace } from "../../graph/namespace";
import { failingCallsNamed, failuresOf } from "../../semantics/calls/failing-calls";
import { isClassSide, mixinsIn, otherSide } from "../../semantics/chains/sides";
import { hostsOf } from "../../semantics/code/selves";
import type { Program } from "../../semantics/program";

/** How a call could come to reach a module's method: through a hook that extends the host, or as an instance method of the module. */
export type Need = { readonly kind: "hook"; readonly mixing: Mixing } | { readonly kind: "instance-method" };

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

/** The chain that `base.extend(X)` changes, in the hook that a mixing fires. */
export function classSideOf({ host, verb }: Mixing): Namespace {
  return verb === "extend" ? host : host.singleton;
}

/** One mixing for each hook that must learn to extend its hosts with `extension`, which need not exist yet. */
export function unwired(needs: readonly Need[], extension: Namespace | undefined): Mixing[] {
  const mixings = needs.flatMap((need) =>
    need.kind === "hook" && !(extension && hasAncestor(classSideOf(need.mixing), extension)) ? need.mixing : [],
  );
  return oneForEachHook(mixings);
}

export function oneForEachHook(mixings: readonly Mixing[]): Mixing[] {
  return mixings.filter(
    (mixing, index) => index === mixings.findIndex(({ mixin, verb }) => mixin === mixing.mixin && verb === mixing.verb),
  );
}
