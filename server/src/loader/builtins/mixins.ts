import type { Namespace } from "../../graph/namespace";
import { NIL } from "../../graph/value";
import { addToChain, mixIn } from "../mixins";
import type { Builtins } from "./builtin";

export const MIXINS: Builtins<Namespace> = {
  include: (loader, call) => mixIn(loader, "include", call),
  prepend: (loader, call) => mixIn(loader, "prepend", call),
  "append_features prepend_features extend_object": (loader, { receiver, name, args, site }) => {
    addToChain(loader, name === "append_features" ? "include" : name === "prepend_features" ? "prepend" : "extend", args[0], receiver, site);
    return receiver;
  },
  // A refinement changes no ancestors, and its methods are no methods of the refined class.
  "included extended prepended inherited refine using": () => NIL,
};
