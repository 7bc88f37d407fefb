import type { Namespace } from "../../graph/namespace";
import { railsHas } from "../../libraries/rails/names";
import { hostsOf } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { type Doubt, firstOfEachKind } from "../doubts";
import { doubtsAboutAbsence } from "./absence";
import { asContractDoubts } from "./contracts";

/** What speaks against the claim that a call on an unknown receiver is meant for a method of `holder` itself. */
export function doubtsAboutCallInVain(program: Program, call: CallUse, holder: Namespace): Doubt[] {
  if (railsHas(holder.singleton, "where")) {
    const sentence = `a relation of \`${holder.label}\` passes calls on to the class`;
    return [{ kind: "forwarded", site: call, sentence }];
  }
  const { name, file } = call;
  const classes = holder.kind === "class" ? [holder] : hostsOf(holder);
  const onInstances = doubtsAboutAbsence(program, { classes, exact: true, name, file });
  return firstOfEachKind([
    { kind: "unknown-receiver", site: call, sentence: "the receiver comes from code that was not read" },
    ...classes.flatMap((each) => asContractDoubts(each, name, onInstances)),
  ]);
}
