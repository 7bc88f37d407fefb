import type { Fix } from "../../evidence/finding";
import { mixinsIn } from "../../semantics/chains/sides";
import { type NestedModule, isMiswired, intendedHostsOf } from "../../semantics/hooks/unwired-modules";
import { HOOK_NAMES, reactsTo } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import { editsFor } from "../editing/changes";
import { makeFix } from "../editing/edits";
import { callOnHost, hookChange } from "../editing/hooks";
import { referenceTo } from "../editing/references";
import { mayOverride, methodNamesOf } from "../overriding";

/** Makes the hooks hand `ClassMethods` or `InstanceMethods` to the hosts that lack it. */
export function wiringFixes(program: Program, companion: NestedModule): Fix[] {
  const { graph } = program;
  const { mixin, module, verb } = companion;
  // Only the hook of the module that a host itself mixes in gets to see that host.
  const mixings = intendedHostsOf(companion)
    .filter((taker) => !isMiswired(companion, taker))
    .flatMap(
      (taker) =>
        [...mixinsIn(taker), ...mixinsIn(taker.singleton)].find(({ namespace }) => namespace === mixin)?.mixing ?? [],
    )
    .filter((mixing) => mixing.host.kind !== "singleton" || mixing.verb === "extend");
  const hooks = mixings.filter(
    (mixing, index) =>
      index === mixings.findIndex((other) => other.mixin === mixing.mixin && other.verb === mixing.verb),
  );
  const steps = hooks.map((mixing) =>
    hookChange(program, {
      module: mixing.mixin,
      verb: mixing.verb,
      near: module.declarations[0],
      write: (hook) => {
        const name = referenceTo(program, module, hook.scope);
        return name === undefined ? undefined : [callOnHost(hook, verb, name)];
      },
    }),
  );
  const reached = hooks.flatMap((hook) => hook.mixin.hosts.filter((each) => each.verb === hook.verb));
  const subjects = reached.map(({ host }) => host.attached ?? host);
  const overrides = [graph.object, ...subjects].some(
    (each) =>
      each.type !== "namespace" ||
      mayOverride(verb === "extend" ? each.singleton : each, methodNamesOf(module), module.segment),
  );
  const [declaration] = module.declarations;
  const early = reached.some(
    ({ site }) => site?.file === declaration?.file && (site?.node.start ?? 0) < (declaration?.node.start ?? 0),
  );
  const apart = !mixin.declarations.every(({ file }) => file === declaration?.file);
  const safe =
    !overrides &&
    !early &&
    !apart &&
    module.gaps.length === 0 &&
    !reactsTo(graph, module, verb) &&
    !graph.trace.escaped.has(mixin);
  const names = [...new Set(hooks.map((hook) => `\`${HOOK_NAMES[hook.verb]}\``))].join(" and ");
  return makeFix(
    `${verb === "extend" ? "Extend" : "Include"} \`${module.simpleName}\` in the ${names} hook`,
    safe,
    editsFor(steps),
  );
}
