import type { Method } from "../../graph/method";
import { findEntry, findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import type { Node } from "../../syntax/nodes";
import type { UnitRef } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import type { Selves } from "../code/selves";
import { type CallUse, isOnOwnClass } from "../code/uses";
import type { Program } from "../program";

/**
 * A mixin with no host in view has no chain to look a call up in. But whatever host it gets, that host will not get the
 * mixin's `self.` methods, nor the methods of its other half on this side.
 */

/** A method that a mixin has for some other `self` than the one that calls it. */
export interface OutOfReach {
  /** `own`: a method of `module` itself. `other-half`: `module` is `ClassMethods` and the caller is not, or the reverse. */
  readonly kind: "own" | "other-half";
  readonly module: Namespace;
  readonly meant: Method;
  /** The mixin's modules on the side that the call goes to. */
  readonly lacking: readonly Namespace[];
}

/** A call of a mixin goes to the `self` of one of its methods, to `self.class` there, or to the host in its hook. */
export type Recipient = "self" | "own-class" | "host";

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
  const mixins = new Set(isHalf && module.parent?.kind === "module" ? [module, module.parent] : [module]);
  for (const each of mixins) {
    for (const { mixin } of graph.trace.concerns.get(each)?.dependencies ?? []) mixins.add(mixin);
  }
  const forClass = [...mixins].flatMap((each) =>
    each.simpleName === "ClassMethods" ? each : nested(each, "ClassMethods"),
  );
  const forInstances = [...mixins]
    .filter((each) => !forClass.includes(each))
    .flatMap((each) => [each, ...nested(each, "InstanceMethods")]);
  const withMixins = (modules: readonly Namespace[]): Namespace[] => modules.flatMap(({ segment }) => segment);
  return { forClass: withMixins(forClass), forInstances: withMixins(forInstances) };
}

/** The module whose instance method some code is, if that module has no host. */
export function hostlessMixinOf(selves: Selves | undefined): Namespace | undefined {
  const [module, another] = selves?.classes ?? [];
  const isHostless = module?.kind === "module" && module.copies.every(({ host }) => host.kind === "module");
  return isHostless && !another && module.origin === "source" ? module : undefined;
}

function findWaitingBlocks({ graph: { trace } }: Program): Map<Node, Namespace> {
  const found = new Map<Node, Namespace>();
  for (const [module, { blocks }] of trace.concerns) {
    for (const { block } of blocks.values()) {
      if (block.type === "closure" && !trace.entered.has(block.site.node)) found.set(block.site.node, module);
    }
  }
  return found;
}

/** The Concern whose `included` or `prepended` block a node is, if no host has made that block run. */
export function waitingConcernOf(program: Program, block: Node): Namespace | undefined {
  return program.memo(findWaitingBlocks, undefined).get(block);
}

/** The module whose `included` or `prepended` hook a unit is, if no host has made that hook run. */
export function waitingHookOf({ graph: { trace } }: Program, { file, unit }: UnitRef): Namespace | undefined {
  const def = file.defOf(unit);
  if (def?.target?.kind !== "self" || !/^(included|prepended)$/.test(def.name) || trace.entered.has(def))
    return undefined;
  const [hook] = trace.definitions.get(def) ?? [];
  const module = hook && attachedNamespace(hook.owner);
  return module?.kind === "module" && module.hosts.length === 0 ? module : undefined;
}

/** Whether a call in a hook goes to the host: `base.tag`, or `tag` in the block of `base.class_eval`. */
function isOnHost({ file, unit, node, onSelf, region }: CallUse): boolean {
  const code = file.unit(unit);
  const isHost = (each: Node | undefined): boolean => each?.kind === "local" && each.name === code.parameters[0]?.name;
  if (!onSelf) return isHost(node.receiver);
  return contains(
    code,
    (each) =>
      each.kind === "call" && each.block === region.node && isHost(each.receiver) && /_(eval|exec)$/.test(each.name),
  );
}

/** The mixin without hosts that makes a call, and whom the call would go to. */
export function hostlessCaller(program: Program, use: CallUse): { module: Namespace; to: Recipient } | undefined {
  const { onSelf, region } = use;
  const concern = onSelf ? waitingConcernOf(program, region.node) : undefined;
  if (concern) return { module: concern, to: "host" };
  const hooked = waitingHookOf(program, use);
  if (hooked) return isOnHost(use) ? { module: hooked, to: "host" } : undefined;
  const module = onSelf || isOnOwnClass(use) ? hostlessMixinOf(region.selves) : undefined;
  return module && { module, to: onSelf ? "self" : "own-class" };
}

/** The near miss for a call that `module` makes. */
export function outOfReach(program: Program, module: Namespace, name: string, to: Recipient): OutOfReach | undefined {
  if (!program.graph.knowsMethod(name) || findEntry(program.graph.core("Class"), name)) return undefined;
  const { forClass, forInstances } = program.memo(findHalves, module);
  const runsOnClass = forClass.includes(module);
  if (to === "own-class" && runsOnClass) return undefined;
  const [here, there] = to !== "self" || runsOnClass ? [forClass, forInstances] : [forInstances, forClass];
  const lacking = to === "self" ? [module] : forClass;
  if (here.some((each) => each.methods.has(name))) return undefined;
  for (const each of [...here, ...there]) {
    const meant = each.singletonIfAny && findMethod(each.singletonIfAny, name);
    if (meant?.site?.file.role === "project" && !findEntry(each, name))
      return { kind: "own", module: each, meant, lacking };
  }
  // `def size = self.class.size` expects a class method of the host.
  for (const each of to === "own-class" ? [] : there) {
    const meant = each.methods.get(name);
    if (meant?.site) return { kind: "other-half", module: each, meant, lacking };
  }
  return undefined;
}
