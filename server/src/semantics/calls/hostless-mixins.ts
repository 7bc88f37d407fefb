import type { Method } from "../../graph/method";
import { findEntry } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Selves } from "../code/selves";
import type { Program } from "../program";

/**
 * A mixin with no host in view has no chain to look a call up in. But whatever host it gets, that host will not get the
 * mixin's `self.` methods, nor the methods of its other half on this side.
 */

/** A method that a mixin has for some other `self` than the one that calls it. */
export interface OutOfReach {
  /** `own`: a `self.` method of `module`. `other-half`: `module` is `ClassMethods` and the caller is not, or the reverse. */
  readonly kind: "own" | "other-half";
  readonly module: Namespace;
  readonly meant: Method;
}

interface Halves {
  readonly forInstances: readonly Namespace[];
  readonly forClass: readonly Namespace[];
}

function nested({ constants }: Namespace, name: string): Namespace[] {
  const value = constants.get(name)?.value;
  return value?.type === "namespace" && value.kind === "module" ? [value] : [];
}

function findHalves({ graph }: Program, module: Namespace): Halves {
  const isHalf = module.simpleName === "ClassMethods" || module.simpleName === "InstanceMethods";
  const mixins = new Set(isHalf && module.parent?.kind === "module" ? [module.parent, module] : [module]);
  for (const each of mixins)
    for (const { mixin } of graph.trace.concerns.get(each)?.dependencies ?? []) mixins.add(mixin);
  const forClass = [...mixins].flatMap((each) =>
    each.simpleName === "ClassMethods" ? each : nested(each, "ClassMethods"),
  );
  const forInstances = [...mixins].flatMap((each) => [each, ...nested(each, "InstanceMethods")]);
  return { forClass, forInstances: forInstances.filter((each) => !forClass.includes(each)) };
}

/** The module whose instance method a call on `self` or `self.class` stands in, if that module has no host. */
export function hostlessMixinOf(selves: Selves | undefined): Namespace | undefined {
  const [module, another] = selves?.classes ?? [];
  const isHostless = module?.kind === "module" && module.copies.every(({ host }) => host.kind === "module");
  return isHostless && !another && module.origin === "source" ? module : undefined;
}

/** The near miss for a call that `module` makes on `self`, or on `self.class`. */
export function outOfReach(
  program: Program,
  module: Namespace,
  name: string,
  onClass: boolean,
): OutOfReach | undefined {
  const { forClass, forInstances } = program.graphMemo(findHalves, module);
  const runsOnClass = forClass.includes(module);
  if (onClass && runsOnClass) return undefined;
  const [here, there] = onClass || runsOnClass ? [forClass, forInstances] : [forInstances, forClass];
  if ([...here, program.graph.core("Class")].some((each) => findEntry(each, name))) return undefined;
  for (const each of [module, ...here, ...there]) {
    const meant = each.singletonIfAny?.methods.get(name);
    if (meant?.site && !findEntry(each, name)) return { kind: "own", module: each, meant };
  }
  // `def size = self.class.size` expects a class method of the host.
  for (const each of onClass ? [] : there) {
    const meant = each.methods.get(name);
    if (meant?.site) return { kind: "other-half", module: each, meant };
  }
  return undefined;
}
