import { ancestorsOf, descendantsOf } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import { attachedNamespace, type Namespace } from "../../../graph/namespace";
import { callersOf } from "../../calls/callers";
import { hasImaginedHosts, imaginedLandingsOf } from "../../chains/imagined-hosts";
import { subjectOf } from "../../chains/sides";
import { codeOf, isDamaged, survivesAsAlias } from "../../code/method-code";
import { hostsOf } from "../../code/selves";
import type { Program } from "../../program";
import { verbOfHook } from "../hooks";
import { mayBeSubclassed } from "../subclassing";
import { takesHost } from "./host-parameter";

/** Hooks that Ruby calls on a class, so that a mixin must hand them to its host's singleton class. */
const CLASS_HOOKS: ReadonlySet<string> = new Set(["inherited", "method_added", "const_missing"]);

export interface UnfiredClassHook {
  /**
   * `instance-side`: `def inherited`. `on-module`: a module's `def self.inherited`. `misnamed`: a class's
   * `def self.included`.
   */
  readonly kind: "instance-side" | "on-module" | "misnamed";
  /** The class or module that it is written in. */
  readonly holder: Namespace;
  /** The classes that it was meant to watch. Empty for a library's mixin whose hosts are out of view. */
  readonly watched: readonly Namespace[];
}

function isOnInstanceSide({ owner, name }: Method): boolean {
  if (!CLASS_HOOKS.has(name) || owner.kind === "singleton") return false;
  if (owner.singletonIfAny?.methods.has(name)) return false;
  return !descendantsOf(owner).some((each) => each.kind === "singleton" || each.origin === "core");
}

/** A module has no subclasses. Its `method_added` sees only its own methods, and only those that come later. */
function isIdleOnModule({ name, owner, time }: Method, module: Namespace): boolean {
  if (name === "inherited") return !owner.segment.includes(module);
  if (name !== "method_added" || module.hosts.length === 0) return false;
  return [...module.methods.values()].every((method) => method.time < time);
}

function misplacement(method: Method): UnfiredClassHook["kind"] | undefined {
  const { owner, name } = method;
  const attached = attachedNamespace(owner);
  if (attached?.kind === "class") return verbOfHook(name) && !owner.methods.has("inherited") ? "misnamed" : undefined;
  if (attached?.kind === "module") return isIdleOnModule(method, attached) ? "on-module" : undefined;
  return isOnInstanceSide(method) ? "instance-side" : undefined;
}

/** The instances of a subclass of Module are modules, and so their methods are hooks. */
function mayMakeModules(subject: Namespace): boolean {
  return ancestorsOf(subject).some(
    ({ name, origin }) => name === "Module" || (origin === "unresolved" && name === undefined),
  );
}

/** A hook for subclasses is of use to a class that has some, or that a gem offers to its users. */
function watchedClasses(program: Program, holder: Namespace, needsSubclass: boolean): Namespace[] {
  const candidates = holder.kind === "module" ? hostsOf(holder).map(subjectOf) : [holder];
  return candidates
    .filter((each) => each.kind === "class" && !mayMakeModules(each))
    .filter((each) => !needsSubclass || mayBeSubclassed(program, each));
}

/** A module without hosts may be meant for `extend`, which would put its instance methods where they belong. */
function isMeantForImaginedHosts(program: Program, holder: Namespace, kind: UnfiredClassHook["kind"]): boolean {
  if (!hasImaginedHosts(program, holder)) return false;
  if (kind === "on-module") return true;
  const landings = hostsOf(holder).length === 0 ? imaginedLandingsOf(program, holder) : [];
  return landings.length > 0 && landings.every(({ side }) => side === "instance");
}

/** Why Ruby never calls `inherited` or its like for the classes that it was written for. */
export function whyClassHookNeverFires(program: Program, method: Method): UnfiredClassHook | undefined {
  const { owner, name } = method;
  const kind = misplacement(method);
  if (!kind || isDamaged(method)) return undefined;
  const holder = subjectOf(owner);
  const watched = watchedClasses(program, holder, name === "inherited" || kind === "misnamed");
  if (watched.length === 0 && !isMeantForImaginedHosts(program, holder, kind)) return undefined;
  const takesOneAndIsIdle = codeOf(method)?.node.parameters.length === 1 && program.calls(name).isEmpty;
  const looksLikeHook = takesHost(method) || takesOneAndIsIdle || (name !== "inherited" && CLASS_HOOKS.has(name));
  if (!looksLikeHook) return undefined;
  if (callersOf(program, method).length > 0 || survivesAsAlias(method, owner)) return undefined;
  return { kind, holder, watched };
}
