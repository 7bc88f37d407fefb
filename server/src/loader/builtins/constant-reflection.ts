import type { Namespace } from "../../graph/namespace";
import { ask, askForOwnNames } from "../../graph/questions";
import { array, exactText, FALSE, NIL, symbol, TRUE, truthOf, UNKNOWN, UNLIKELY, type Value } from "../../graph/value";
import type { Site } from "../../syntax/source-file";
import { assignConstant, constantIsDefined, findConstant, ownConstantIsDefined, resolveConstant } from "../constants";
import type { Loader } from "../loader";
import { demandConstant, ownConstant } from "../on-demand";
import type { Builtins } from "./builtin";

/** `const_get("A::B")` and `"A::B".constantize`. */
export function constantAt(loader: Loader, start: Namespace, path: string, site: Site): Value {
  let value: Value = path.startsWith("::") ? loader.graph.object : start;
  path
    .replace(/^::/, "")
    .split("::")
    .forEach((name, index, { length }) => {
      value =
        value.type === "namespace" && /^\p{Lu}/u.test(name)
          ? resolveConstant(
              loader,
              index === 0 ? { inheriting: value } : { within: value },
              name,
              site,
              index < length - 1,
            )
          : UNKNOWN;
    });
  return value;
}

export const CONSTANTS: Builtins<Namespace> = {
  const_get: (loader, { receiver, args, site }) => {
    const path = exactText(args[0]);
    if (path === undefined) return undefined;
    ask(receiver, path);
    const own =
      args[1] && truthOf(args[1]) === false
        ? (ownConstant(loader, receiver, path, site.file) ?? demandConstant(loader, receiver, path, site.file))
        : undefined;
    return own ?? constantAt(loader, receiver, path, site);
  },
  const_set: (loader, { receiver, args: [name, value = UNKNOWN], site }) => {
    const text = exactText(name);
    if (text !== undefined) assignConstant(loader, receiver, text, value, site);
    return value;
  },
  "const_defined?": (loader, { receiver, args, site }) => {
    const name = exactText(args[0]);
    if (name === undefined || name.includes("::") || receiver.origin === "unresolved") return undefined;
    if (args[1] && truthOf(args[1]) === false) return ownConstantIsDefined(loader, receiver, name, site.file) ?? FALSE;
    // A library may define any constant of Object, but none inside the project's own modules.
    if (receiver === loader.graph.object) return constantIsDefined(loader, { inheriting: receiver }, name, site.file);
    return findConstant(loader, { inheriting: receiver }, name, site.file)
      ? TRUE
      : receiver.origin === "source"
        ? FALSE
        : UNLIKELY;
  },
  constants: (loader, { receiver }) => {
    if (receiver.origin !== "source") return undefined;
    askForOwnNames(receiver);
    const autoloaded = loader.autoloadsOf(receiver)?.keys() ?? [];
    return array([...new Set([...receiver.constants.keys(), ...autoloaded])].map(symbol));
  },
  remove_const: (loader, { receiver, args }) => {
    const name = exactText(args[0]) ?? "";
    const value = receiver.constant(name)?.value;
    if (value && loader.run.certain) receiver.setConstant(name, undefined);
    return value;
  },
  "private_constant public_constant deprecate_constant": () => NIL,
};
