import type { Namespace } from "../../graph/namespace";
import { railsHas } from "../../libraries/rails/names";
import type { CallUse } from "../../semantics/code/uses";
import type { Doubt } from "../doubts";

/** What speaks against the claim that a call on an unknown receiver is meant for a method of `holder` itself. */
export function doubtsAboutCallInVain(call: CallUse, holder: Namespace): Doubt[] {
  if (railsHas(holder.singleton, "where")) {
    const sentence = `a relation of \`${holder.label}\` passes calls on to the class`;
    return [{ kind: "forwarded", site: call, sentence }];
  }
  return [{ kind: "unknown-receiver", site: call, sentence: "the receiver comes from code that was not read" }];
}
