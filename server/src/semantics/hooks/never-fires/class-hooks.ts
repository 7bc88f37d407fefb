import { ancestorsOf, descendantsOf } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import { attachedNamespace, type Namespace } from "../../../graph/namespace";
import { callersOf } from "../../calls/callers";
import { subjectOf } from "../../chains/sides";
import { mayBeMixedUnseen } from "../../chains/unseen-mixing";
import { codeOf, isDamaged, survivesAsAlias } from "../../code/method-code";
import { hostsOf } from "../../code/selves";
import type { Program } from "../../program";
import { takesHost, verbOfHook } from "../hooks";

/** Hooks that Ruby calls on a class, so that a mixin must hand them to its host's singleton class. */
const CLASS_HOOKS: ReadonlySet<string> = new Set(["inherited", "method_added", "const_missing"]);

export interface UnfiredClassHook {
  /** `instance-side`: `def inherited`. `on-module`: a module's `def self.inherited`. `misnamed`: a class's `def self.included`. */
  readonly kind: "instance-side" | "on-module" | "misnamed";
  /** The class or module that it is written in. */
  readonly holder: Namespace;
  /** The classes that it was meant to watch. */
  readonly watched: readonly Namespace[];
}

function misplacement(program: Program, { owner, name }: Method): UnfiredClassHook["kind"] | undefined {
  const attached = attachedNamespace(owner);
  if (attached?.kind === "class") return verbOfHook(name) && !owner.methods.has("inherited") ? "misnamed" : undefined;
  if (attached?.kind === "module")
    return name === "inherited" && !owner.segment.includes(attached) ? "on-module" : undefined;
  if (!CLASS_HOOKS.has(name) || owner.kind === "singleton" || owner.singletonIfAny?.methods.has(name)) return undefined;
  const reachesClasses =
    descendantsOf(owner).some((each) => each.kind === "singleton" || each.origin === "core") ||
    (owner.kind === "module" && mayBeMixedUnseen(program, owner, "extend"));
  return reachesClasses ? undefined : "instance-side";
}

/** The instances of a subclass of Module are modules, and so their methods are hooks. */
function mayMakeModules(subject: Namespace): boolean {
  return ancestorsOf(subject).some(
    ({ name, origin }) => name === "Module" || (origin === "unresolved" && name === undefined),
  );
}

export function deadClassHook(program: Program, method: Method): UnfiredClassHook | undefined {
  const { owner, name } = method;
  const kind = misplacement(program, method);
  if (!kind) return undefined;
  const holder = subjectOf(owner);
  const needsSubclass = name === "inherited" || kind === "misnamed";
  const watched = (holder.kind === "module" ? hostsOf(holder).map(subjectOf) : [holder]).filter(
    (each) =>
      each.kind === "class" &&
      !mayMakeModules(each) &&
      (!needsSubclass || each.subclasses.some((subclass) => subclass.kind === "class")),
  );
  const looksLikeHook =
    takesHost(method) ||
    (codeOf(method)?.node.parameters.length === 1 && (!needsSubclass || program.calls(name).isEmpty));
  const inUse =
    callersOf(program, method).length > 0 ||
    survivesAsAlias(method, owner) ||
    (!needsSubclass && program.calls(name).some(({ receivers }) => !receivers));
  return watched.length > 0 && looksLikeHook && !inUse && !isDamaged(method) ? { kind, holder, watched } : undefined;
}
