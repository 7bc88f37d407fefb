import type { Location } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Mixing, Namespace } from "../../graph/namespace";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import type { Site } from "../../syntax/source-file";
import { hostsCanTell } from "./conversion";
import { mayGetOtherHosts } from "./escapes";
import { isFailureHandled } from "./handled-failures";
import { type HookCode, hookCodeMayFail } from "./hook-code";
import { mayBeCalledFromOutside, mayBeMissed } from "./lost-methods";
import { dependsOnItsPlace } from "./moved-method";
import { newConstantMayBeNoticed } from "./new-constant";
import { newAncestorMayBeNoticed, type NewMethods, newMethodsMayBeNoticed } from "./new-methods";
import { dependsOnWhichSelf } from "./other-self";
import { hasMacroInTime, isNeededByLaterCode, type PostponedCode } from "./postponed-code";
import { servesCall } from "./raising-code";

/** One thing that a fix does to a program. Each kind has a file beside this one, which says when it does no harm. */
export type Effect =
  /** It rewrites or moves code that raises each time it runs. */
  | { readonly kind: "raising-code"; readonly site: Site }
  /** It sends a failing call to a method, which then runs on instances of `lookups`. */
  | { readonly kind: "redirected-call"; readonly call: CallUse; readonly method: Method; readonly lookups: Lookups }
  | ({ readonly kind: "postponed-code" } & PostponedCode)
  /** It makes a module's hook call some class methods of each host. */
  | { readonly kind: "macros-for-hosts"; readonly hosts: readonly Mixing[]; readonly names: readonly string[] }
  /** It makes methods private. The calls that are known to run them are rewritten to suit. */
  | { readonly kind: "hidden-methods"; readonly methods: readonly Method[] }
  | ({ readonly kind: "new-methods" } & NewMethods)
  /** It puts a module into a chain. */
  | { readonly kind: "new-ancestor"; readonly lookup: Namespace; readonly mixin: Namespace }
  /** It takes methods away from their owner. */
  | { readonly kind: "lost-methods"; readonly methods: readonly Method[] }
  | { readonly kind: "new-constant"; readonly module: Namespace; readonly name: string }
  /** It moves a method's definition to another owner, at a place. */
  | { readonly kind: "moved-method"; readonly method: Method; readonly to: Location }
  /** It gives more to every host of a module, so all of them must be known. A host to come is a plain class. */
  | { readonly kind: "more-for-hosts"; readonly module: Namespace; readonly classMethods?: readonly string[] }
  /** It turns a Concern into a plain module with a hook, or the reverse. */
  | { readonly kind: "conversion"; readonly module: Namespace; readonly hasBlock: boolean }
  | ({ readonly kind: "hook-code" } & HookCode);

type Lookups = readonly Namespace[];

/** All that a fix does. The fix is safe if each effect is shown to leave working code as it is. */
export interface Proof {
  readonly program: Program;
  readonly effects: readonly Effect[];
}

/** For a fix whose very purpose is to change what working code does. */
export const UNSAFE = "unsafe";

export type Safety = Proof | typeof UNSAFE;

export function proofOf(program: Program, ...effects: readonly Effect[]): Proof {
  return { program, effects };
}

/** The proof for a fix that does no more than rewrite code which raises. */
export function rewritesRaisingCode(program: Program, ...sites: readonly Site[]): Proof {
  return { program, effects: sites.map((site) => ({ kind: "raising-code", site })) };
}

/** The proof for a fix that does no more than send a failing call to a method. */
export function redirectsCall(program: Program, call: CallUse, method: Method, lookups: Lookups): Proof {
  return proofOf(program, { kind: "redirected-call", call, method, lookups });
}

function isHarmless(program: Program, effect: Effect): boolean {
  switch (effect.kind) {
    case "raising-code":
      return !isFailureHandled(program, effect.site);
    case "redirected-call":
      return !isFailureHandled(program, effect.call) && servesCall(program, effect.call, effect.method, effect.lookups);
    case "postponed-code":
      return !isNeededByLaterCode(effect);
    case "macros-for-hosts":
      return effect.hosts.every((host) => effect.names.every((name) => hasMacroInTime(host, name)));
    case "hidden-methods":
      return !effect.methods.some((method) => mayBeCalledFromOutside(program, method));
    case "new-methods":
      return !newMethodsMayBeNoticed(program, effect);
    case "new-ancestor":
      return !newAncestorMayBeNoticed(program, effect.lookup, effect.mixin);
    case "lost-methods":
      return !effect.methods.some((method) => mayBeMissed(program, method));
    case "new-constant":
      return !newConstantMayBeNoticed(program, effect.module, effect.name);
    case "moved-method":
      return !dependsOnItsPlace(program, effect.method, effect.to) && !dependsOnWhichSelf(program, effect.method);
    case "more-for-hosts":
      if (effect.classMethods?.some((name) => findMethod(program.graph.object.singleton, name))) return false;
      return !mayGetOtherHosts(program, effect.module);
    case "conversion":
      return hostsCanTell(program, effect.module, effect.hasBlock) === "no";
    case "hook-code":
      return !hookCodeMayFail(program, effect);
  }
}

export function isProven(safety: Safety): boolean {
  return safety !== UNSAFE && safety.effects.every((effect) => isHarmless(safety.program, effect));
}
