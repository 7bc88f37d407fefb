import { descendantsOf } from "../graph/ancestors";
import type { Method } from "../graph/method";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import { callersOf } from "./callers";
import { takesHost } from "./hooks";
import { codeOf, isDamaged, survivesAsAlias } from "./method-code";
import type { Program } from "./program";
import { hostsOf } from "./selves";
import { subjectOf } from "./sides";
import { mayBeMixedUnseen } from "./unseen-mixing";

/** Hooks that Ruby calls on a class, so that a mixin must hand them to its host's singleton class. */
export const CLASS_HOOKS: ReadonlySet<string> = new Set(["inherited", "method_added", "const_missing"]);

export interface DeadClassHook {
  /** The class or module that it is written in. */
  readonly holder: Namespace;
  /** The classes that it was meant to watch. */
  readonly watched: readonly Namespace[];
}

/** `def inherited` that instances get, or `def self.inherited` on a module, which has no subclasses. */
export function deadClassHook(program: Program, method: Method): DeadClassHook | undefined {
  const { owner, name } = method;
  const holder = subjectOf(owner);
  const onModule = attachedNamespace(owner)?.kind === "module";
  if (owner.kind === "singleton" ? !onModule || name !== "inherited" : owner.origin === "core") return undefined;
  if (!onModule && (holder.singletonIfAny?.methods.has(name) || descendantsOf(owner).some((each) => each.kind === "singleton" || each.origin === "core"))) return undefined;
  if (!onModule && owner.kind === "module" && mayBeMixedUnseen(program, owner, "extend")) return undefined;
  if (onModule && holder.singleton.segment.includes(holder)) return undefined;
  const classes = (holder.kind === "module" ? hostsOf(holder).map(subjectOf) : [holder]).filter((each) => each.kind === "class" && each.metaclass?.origin === "core");
  const watched = classes.filter((each) => (name !== "inherited" || each.subclasses.some(({ kind }) => kind === "class")) && !isModuleClass(each));
  const oneParameter = codeOf(method)?.node.parameters.length === 1;
  const looksLikeHook = takesHost(method) || (oneParameter && (name !== "inherited" || program.callsNamed(name).length === 0));
  const inUse = callersOf(program, method).length > 0 || survivesAsAlias(method, owner) || program.callsNamed(name).some(({ receivers, node }) => !receivers && node.receiver && node.receiver.kind !== "super" && name !== "inherited");
  return watched.length > 0 && looksLikeHook && !inUse && !isDamaged(method) ? { holder, watched } : undefined;
}

function isModuleClass(namespace: Namespace | undefined): boolean {
  return namespace !== undefined && (namespace.name === "Module" || namespace.origin === "unresolved" && namespace.name === undefined || isModuleClass(namespace.superclass));
}
