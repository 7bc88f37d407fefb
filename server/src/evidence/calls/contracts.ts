import { gapsOf } from "../../graph/ancestors";
import type { Gap } from "../../graph/gap";
import type { Method } from "../../graph/method";
import { definitionsInChain } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { RAILS_NAMESPACE } from "../../libraries/habits";
import { hasUnknownColumns } from "../../libraries/rails/schema/known-columns";
import { subjectOf } from "../../semantics/chains/sides";
import { isInLibrary } from "../../semantics/loading/origins";
import type { Doubt } from "../doubts";

/** Whether a gap leaves room for a name that we do not know of. We know those of Rails, read or not. */
function leavesRoom({ reason, subject = "", site, mayDefine }: Gap, name: string): boolean {
  if (reason === "unresolved") return !RAILS_NAMESPACE.test(subject);
  return (mayDefine?.(name) ?? true) && !(site && isInLibrary(site));
}

function mayHaveUnseenMethods(host: Namespace, name: string): boolean {
  const isOwnFallback = ({ site }: Method): boolean => site !== undefined && !isInLibrary(site);
  if (definitionsInChain(host, "method_missing").some(isOwnFallback)) return true;
  return hasUnknownColumns(host) || gapsOf(host).some((gap) => leavesRoom(gap, name));
}

/**
 * A host is *meant* to supply what its mixin needs, so it is no coincidence if code that we cannot see does so. The
 * vague doubts about such a method therefore come with a specific one.
 */
export function asContractDoubts(host: Namespace, name: string, doubts: readonly Doubt[]): Doubt[] {
  if (doubts.length === 0 || !mayHaveUnseenMethods(host, name)) return [...doubts];
  const sentence = `\`${subjectOf(host).label}\` may well have the method, and not all of its methods can be seen`;
  return [...doubts, { kind: "namesake", site: undefined, sentence }];
}
