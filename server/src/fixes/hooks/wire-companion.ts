import type { Fix } from "../../evidence/finding";
import type { Mixing, Namespace } from "../../graph/namespace";
import { isClassSide, mixinsIn, otherSide } from "../../semantics/chains/sides";
import { distinct } from "../../semantics/code/selves";
import { HOOK_NAMES } from "../../semantics/hooks/hooks";
import { intendedHostsOf, isMiswired, type NestedModule } from "../../semantics/hooks/unwired-modules";
import type { Program } from "../../semantics/program";
import { oneForEachHook } from "../class-methods/needs";
import { hookEffects, lookupsReachedBy, type Wire } from "../class-methods/wiring";
import { editsFor } from "../editing/changes";
import type { Code } from "../editing/code";
import { makeFix } from "../editing/edits";
import { callOnHost, type Hook, hookChange } from "../editing/hooks";
import { referenceTo } from "../editing/references";
import { type Effect, proofOf, UNSAFE } from "../safety/proof";

/** Only the hook of the module that a host itself mixes in gets to see that host. */
function hooksToWire(nested: NestedModule): Wire[] {
  const mixingOn = (host: Namespace): Mixing | undefined =>
    [...mixinsIn(host), ...mixinsIn(host.singleton)].find(({ namespace }) => namespace === nested.mixin)?.mixing;
  const mixings = intendedHostsOf(nested)
    .filter((host) => !isMiswired(nested, host))
    .flatMap((host) => mixingOn(host) ?? [])
    .filter(({ host, verb }) => host.kind !== "singleton" || verb === "extend");
  return oneForEachHook(mixings);
}

/** Makes the hooks hand `ClassMethods` or `InstanceMethods` to the hosts that lack it. */
export function wiringFixes(program: Program, nested: NestedModule): Fix[] {
  const { module, verb } = nested;
  const [declaration] = module.declarations;
  const write = (hook: Hook): Code | undefined => {
    const name = referenceTo(program, module, hook.scope);
    return name === undefined ? undefined : [callOnHost(hook, verb, name)];
  };
  const wires = hooksToWire(nested);
  const steps = wires.map((wire) =>
    hookChange(program, { module: wire.mixin, verb: wire.verb, near: declaration, write }),
  );

  const reached = wires.flatMap(lookupsReachedBy);
  // `include` is for classes and modules, and a hook for `extend` may be given any object.
  const isGivenObjects = verb !== "extend" && !reached.every(isClassSide);
  const effects = [
    ...wires.flatMap((wire, index) => hookEffects(wire, steps[index], declaration)),
    ...reached.map((side): Effect => ({
      kind: "new-ancestor",
      lookup: verb === "extend" ? side : otherSide(side),
      mixin: module,
    })),
  ];
  const names = distinct(wires.map((wire) => `\`${HOOK_NAMES[wire.verb]}\``)).join(" and ");
  return makeFix(
    `${verb === "extend" ? "Extend" : "Include"} \`${module.simpleName}\` in the ${names} hook`,
    isGivenObjects ? UNSAFE : proofOf(program, ...effects),
    editsFor(steps),
  );
}
