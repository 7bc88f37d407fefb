import type { Namespace } from "../../graph/namespace";
import { NIL } from "../../graph/value";
import { addToChain } from "../mixins";
import type { Builtins } from "./builtin";
import { newInstance } from "./constructors";

/** The standard library's Singleton, where its source was not found. */
export const SINGLETON: Builtins<Namespace> = {
  included: (loader, { receiver, args, site }) => {
    const classMethods = receiver.constant("SingletonClassMethods")?.value;
    if (classMethods?.type === "namespace")
      loader.because({ kind: "hook", name: "included", receiver, site }, () =>
        addToChain(loader, "extend", args[0], classMethods, site),
      );
    return NIL;
  },
};

export const SINGLETON_CLASS_METHODS: Builtins<Namespace> = {
  instance: (_, { receiver }) => newInstance(receiver, false),
};
