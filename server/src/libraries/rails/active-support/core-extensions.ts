import { type ArrayValue, exactText, hashOf, keyOf, string, UNKNOWN, type Value } from "../../../graph/value";
import type { Builtins } from "../../../loader/builtins/builtin";
import type { Call } from "../../../loader/call";
import { callBlock } from "../../../loader/invoke";
import type { Loader } from "../../../loader/loader";
import { readInflections } from "../inflections";

function indexed(loader: Loader, call: Call<ArrayValue>): Value {
  const { receiver, name, args, block } = call;
  const hash = hashOf([], receiver.open);
  for (const item of receiver.items) {
    const other = block ? callBlock(loader, call, block, [item]) : (args[0] ?? UNKNOWN);
    const [key, value] = name === "index_by" ? [other, item] : [item, other];
    if (keyOf(key) === undefined) hash.open = true;
    else hash.entries.set(keyOf(key), [key, value]);
  }
  return hash;
}

/** What ActiveSupport adds to arrays and strings, as far as the arguments of macros are built with it. */
export const CORE_EXTENSIONS: Builtins = {
  "index_by index_with": (loader, call) =>
    call.receiver.type === "array" ? indexed(loader, { ...call, receiver: call.receiver }) : undefined,
  "pluralize singularize": (loader, { receiver, name, args }) => {
    const word = args.length === 0 ? exactText(receiver) : undefined;
    if (word === undefined) return undefined;
    const inflections = loader.state(readInflections);
    return string(name === "pluralize" ? inflections.plural(word) : inflections.singular(word));
  },
};
