import type { Graph } from "../../graph/graph";
import { findMethod } from "../../graph/method-lookup";
import { literalName } from "../../syntax/nodes";
import { delegateOf, type SymbolCall } from "../../syntax/symbol-calls";
import { constantIn } from "./regions";
import { classSide, instanceSide, type Selves, selvesOf } from "./selves";
import type { CallUse } from "./uses";

type Target = Pick<CallUse, "receivers" | "onSelf">;

const UNKNOWN_TARGET: Target = { receivers: undefined, onSelf: false };

/** `to: :class` or `to: Order`. What another method returns is not known. */
function delegateTarget(graph: Graph, { node, region, file }: CallUse, instances: Selves | undefined): Target {
  const target = delegateOf(node);
  if (literalName(target) === "class") return { receivers: instances && classSide(instances), onSelf: false };
  return { receivers: target && selvesOf([constantIn(graph, region, target, file)]), onSelf: false };
}

/** On whom a symbol in a call is called. Undefined if the call is not what its name suggests. */
export function targetOfSymbol(graph: Graph, call: CallUse, { on }: SymbolCall): Target | undefined {
  const { receivers, onSelf } = call;
  const instances = receivers && instanceSide(receivers);
  switch (on) {
    case "unknown":
      return UNKNOWN_TARGET;
    case "receiver":
      // An HTTP client has a `method` of its own.
      return receivers?.classes.some((each) => findMethod(each, "method")?.site) ? undefined : { receivers, onSelf };
    case "instances":
      return instances ? { receivers: instances, onSelf } : UNKNOWN_TARGET;
    case "delegate":
      return delegateTarget(graph, call, instances);
  }
}
