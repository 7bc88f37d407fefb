import type { Cause } from "../../graph/context";
import type { Method } from "../../graph/method";
import type { Mixing, Namespace } from "../../graph/namespace";
import { subjectOf } from "../chains/sides";
import { FEATURE_HOOKS, HOOK_NAMES } from "./hooks";

const MIXING_HOOKS: ReadonlySet<string> = new Set([...Object.values(HOOK_NAMES), ...Object.values(FEATURE_HOOKS)]);

/** One run of a mixin's hook: the receiver is the mixin, and the site is the `include`. */
export interface HookRun extends Cause {
  readonly receiver: Namespace;
}

function isHookRun(cause: Cause): cause is HookRun {
  const { kind, name, receiver } = cause;
  return receiver.type === "namespace" && (kind === "concern" || (kind === "hook" && MIXING_HOOKS.has(name)));
}

/** The runs of hooks that a cause lies within, innermost first. */
export function hookRunsAround(cause: Cause | undefined): HookRun[] {
  const runs: HookRun[] = [];
  for (let each = cause; each; each = each.outer) if (isHookRun(each)) runs.push(each);
  return runs;
}

/** Whether something happened in the hooks that one `include` set off. */
export function isCausedBy({ site, mixin }: Mixing, cause: Cause | undefined): boolean {
  return hookRunsAround(cause).some((run) => run.site.node === site?.node && run.receiver === mixin);
}

/** The mixin whose hook put a method straight into its host. */
export function hookThatDefined({ cause, owner }: Method): Namespace | undefined {
  const mixin = hookRunsAround(cause)[0]?.receiver;
  const subject = subjectOf(owner);
  if (!mixin || mixin === subject) return undefined;
  return mixin.hosts.some(({ host }) => subjectOf(host) === subject) ? mixin : undefined;
}

/** The mixin whose hook or macro put a method straight into its host. */
export function mixinThatDefined(method: Method): Namespace | undefined {
  const macroOwner = method.cause?.kind === "call" ? method.cause.method?.owner : undefined;
  const isMixinMacro = macroOwner?.kind === "module" && method.owner.kind !== "module";
  return hookThatDefined(method) ?? (isMixinMacro ? macroOwner : undefined);
}
