import type { Namespace } from "../../graph/namespace";
import { NIL } from "../../graph/value";
import { isAside } from "../load-order";
import { addToChain, mixIn } from "../mixins";
import type { Builtins } from "./builtin";

export const MIXINS: Builtins<Namespace> = {
  include: (loader, call) => {
    const script = call.receiver === loader.graph.object ? loader.graph.scriptOf(call.site.file) : undefined;
    if (!script || !isAside(loader.index, script)) return mixIn(loader, "include", call);
    // What one test or tool includes in Object must not join the chain of every class in the application.
    for (const mixin of call.args)
      if (mixin.type === "namespace") loader.graph.trace.strayMixins.add({ verb: "extend", mixin, site: call.site });
    return call.receiver;
  },
  prepend: (loader, call) => mixIn(loader, "prepend", call),
  "append_features prepend_features extend_object": (loader, { receiver, name, args, site }) => {
    addToChain(
      loader,
      name === "append_features" ? "include" : name === "prepend_features" ? "prepend" : "extend",
      args[0],
      receiver,
      site,
    );
    return receiver;
  },
  // A refinement changes no ancestors, and its methods are no methods of the refined class.
  "included extended prepended inherited refine using": () => NIL,
};
