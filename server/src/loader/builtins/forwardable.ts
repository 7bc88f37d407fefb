import { type Namespace, singletonOf } from "../../graph/namespace";
import { type Instance, NIL, UNKNOWN, type Value } from "../../graph/value";
import type { Call } from "../call";
import type { Loader } from "../loader";
import { defineMethod } from "../methods";
import type { Builtins } from "./builtin";
import { namesIn } from "./definitions";

/** `def_delegator :target, :name, :alias`, `def_delegators :target, *names` and `delegate names => :target`. */
function delegated({ name, args }: Call): readonly Value[] {
  if (name.endsWith("delegator")) return [args[2] ?? args[1] ?? UNKNOWN];
  if (name.endsWith("delegators")) return args.slice(1);
  const [table] = args;
  return table?.type === "hash"
    ? [...[...table.entries.values()].map(([key]) => key), ...(table.open ? [UNKNOWN] : [])]
    : [UNKNOWN];
}

function forward(loader: Loader, call: Call, owner: Namespace): Value {
  for (const name of namesIn(delegated(call)))
    defineMethod(loader, owner, name, { kind: "generated", macro: call.name }, call.site, "public");
  return NIL;
}

export const FORWARDABLE: Builtins<Namespace | Instance> = {
  "def_delegator def_delegators def_instance_delegator def_instance_delegators delegate instance_delegate": (
    loader,
    call,
  ) => forward(loader, call, call.receiver.type === "namespace" ? call.receiver : singletonOf(call.receiver)),
};

export const SINGLE_FORWARDABLE: Builtins<Namespace | Instance> = {
  "def_delegator def_delegators def_single_delegator def_single_delegators delegate single_delegate": (loader, call) =>
    forward(loader, call, singletonOf(call.receiver)),
};
