import type { Namespace } from "../../../graph/namespace";
import { array, NIL, symbol, truthOf } from "../../../graph/value";
import { option, positional } from "../../../loader/call";
import { defineMethod, nameFrom } from "../../../loader/methods";
import type { Builtins } from "../../../loader/builtins/builtin";
import { namesIn } from "../../../loader/builtins/definitions";

export const DELEGATION: Builtins<Namespace> = {
  delegate: (loader, call) => {
    const prefix = option(call, "prefix") ?? NIL;
    const start =
      truthOf(prefix) === false ? "" : `${nameFrom(prefix.type === "boolean" ? option(call, "to") : prefix)}_`;
    const visibility = truthOf(option(call, "private") ?? NIL) ? "private" : "public";
    const names = namesIn(positional(call)).map((name) => start + name);
    for (const name of names)
      defineMethod(loader, call.receiver, name, { kind: "generated", macro: "delegate" }, call.site, visibility);
    return array(names.map(symbol));
  },
  delegate_missing_to: (loader, { receiver, name, site }) => {
    defineMethod(loader, receiver, "method_missing", { kind: "generated", macro: name }, site, "public");
    return NIL;
  },
};
