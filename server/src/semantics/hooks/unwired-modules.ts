import { chainGapsOf, hasAncestor } from "../../graph/ancestors";
import { attachedNamespace, type Namespace, type Verb } from "../../graph/namespace";
import { literalName } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { subjectOf } from "../chains/sides";
import { mayBeMixedUnseen } from "../chains/unseen-mixing";
import { hostsOf } from "../code/selves";
import type { Program } from "../program";
import { isConcern, reactsTo } from "./hooks";

/** A mixin's nested `ClassMethods` or `InstanceMethods`. The name is a custom, and means nothing to Ruby. */
export interface NestedModule {
  readonly mixin: Namespace;
  readonly module: Namespace;
  /** What a host must do with it. */
  readonly verb: Verb;
}

const CUSTOMS: readonly (readonly [RegExp, Verb])[] = [
  [/^(class|singleton|static)_?methods?$/i, "extend"],
  [/^instance_?methods?$/i, "include"],
];

/**
 * Those that need wiring: a Concern sees to its `ClassMethods` itself, unless it is only ever extended.
 * With `wanted`, a nested module of any name counts, if it has no other use.
 */
export function companionsOf(mixin: Namespace, wanted?: Verb): NestedModule[] {
  return mixin.kind !== "module"
    ? []
    : [...mixin.constants].flatMap(([name, { value: module }]) => {
        if (module.type !== "namespace" || module.kind !== "module" || module.parent !== mixin) return [];
        const idle = module.hosts.length === 0 && !module.singletonIfAny?.methods.size && !isConcern(module);
        const verb = CUSTOMS.find(([custom]) => custom.test(name))?.[1] ?? (idle ? wanted : undefined);
        const automatic =
          name === "ClassMethods" && isConcern(mixin) && mixin.hosts.some((mixing) => mixing.verb !== "extend");
        return verb && !automatic ? { mixin, module, verb } : [];
      });
}

/** The classes and modules that have the mixin on either side. */
export function intendedHostsOf({ mixin }: NestedModule): Namespace[] {
  return [
    ...new Set(
      hostsOf(mixin)
        .filter((host) => host.kind === "class" || (attachedNamespace(host) && host !== mixin.singleton))
        .map(subjectOf),
    ),
  ];
}

/** Whether a companion was mixed in near a class, if in the wrong way: then the verb or its receiver is at fault. */
export function isMiswired({ mixin, module }: NestedModule, subject: Namespace): boolean {
  return [subject, subject.singleton, subject.singleton.singletonIfAny, mixin.singleton].some(
    (side) => side && hasAncestor(side, module),
  );
}

/** Whether some code looks up such a module by its name, as plugin systems do: `plugin.const_get(:ClassMethods)`. */
function isLookedUpByName(program: Program, name: string): boolean {
  return program
    .mentions(name)
    .some(
      ({ file, unit }) =>
        !file.path.endsWith("/active_support/concern.rb") &&
        contains(file.unit(unit), (node) => literalName(node) === name),
    );
}

/** Whether nothing mixes in a companion, and no code that we did not follow may do so. */
export function isUnwired(program: Program, { mixin, module, verb }: NestedModule): boolean {
  const { graph } = program;
  if (
    module.hosts.length > 0 ||
    module.methods.size + module.mixins.length === 0 ||
    graph.trace.escaped.has(module) ||
    chainGapsOf(mixin.singleton).length > 0
  )
    return false;
  if (
    !mixin.hosts.some(({ certain, host }) => certain && host !== mixin.singleton) ||
    module.singletonIfAny?.methods.size
  )
    return false;
  // A Concern that is only extended misses its blocks too, and is reported there.
  if (verb === "extend" && graph.trace.concerns.get(mixin)?.blocks.size) return false;
  // A hook that the mixin takes from elsewhere, as from a home-made Concern, may have more in mind than we saw.
  const borrowsHook =
    !isConcern(mixin) &&
    mixin.singleton.segment.length > 1 &&
    mixin.hosts.some((mixing) => reactsTo(graph, mixin, mixing.verb));
  return (
    !borrowsHook &&
    !mayBeMixedUnseen(program, module, verb) &&
    !mayBeMixedUnseen(program, module, verb === "extend" ? "include" : "extend") &&
    !mayBeMixedUnseen(program, module, "prepend") &&
    !(graph.trace.escaped.has(mixin) && program.memo(isLookedUpByName, module.simpleName ?? ""))
  );
}
