import type { Method } from "../../../graph/method";
import type { Namespace } from "../../../graph/namespace";
import type { MacroCall } from "../../../graph/trace";
import { UNKNOWN, type Value } from "../../../graph/value";
import type { Call } from "../../../loader/call";
import type { Loader } from "../../../loader/loader";
import { escape, skipBlock } from "../../../loader/unfollowed";
import { hasClassMethodOfRails } from "../bases";
import { readInflections } from "../inflections";
import { goesToRails, isInRails } from "../source";
import { defineMade } from "./generated-methods";
import { CALLBACK } from "./handlers";
import { methodsNamedIn } from "./later-code";
import type { Macro } from "./macro";
import { macroNamed } from "./table";

/** Rails may mix in a module that it is handed, as for `extend:`. It changes no array or hash. */
function escapeNamespaces(loader: Loader, value: Value, depth = 0): void {
  if (value.type === "namespace") escape(loader, value);
  else if (depth < 3 && value.type === "array")
    for (const item of value.items) escapeNamespaces(loader, item, depth + 1);
  else if (depth < 3 && value.type === "hash")
    for (const [, item] of value.entries.values()) escapeNamespaces(loader, item, depth + 1);
}

function macroFor({ receiver, name }: Call<Namespace>, method: Method | undefined): Macro | undefined {
  if (method?.body.kind === "generated" && method.body.macro === "define_model_callbacks" && !method.body.accessory)
    return CALLBACK;
  const macro = macroNamed(name);
  if (!macro || !goesToRails(method)) return undefined;
  // Up to Rails 7.1, ActiveSupport gives `alias_attribute` to every module, and so the table of names has it for none.
  return hasClassMethodOfRails(receiver, name === "alias_attribute" ? "attribute" : name) ? macro : undefined;
}

export function recordMacroCall(loader: Loader, { receiver: host, name, args, block, site }: Call<Namespace>): void {
  const { trace } = loader.graph;
  const macroCall: MacroCall = loader.occurrence(site, { host, name, args, block });
  trace.macroCalls.add(host, macroCall);
  trace.macroCallsAt.add(site.node, macroCall);
  for (const { symbol } of methodsNamedIn(macroCall)) trace.namedByMacros.add(symbol.text, site.file);
  trace.followed.add(site.node);
}

/**
 * Does what one of Rails' macros does, in place of its source. What Rails calls inside itself is left to that source, so
 * that the trace is the same with it and without.
 */
export function runMacro(loader: Loader, call: Call<Namespace>, method: Method | undefined): Value | undefined {
  const macro = call.receiver.kind === "class" ? macroFor(call, method) : undefined;
  if (!macro || isInRails(call.site)) return undefined;
  recordMacroCall(loader, call);
  const made = macro.makes?.({ ...call, inflections: loader.state(readInflections) }) ?? [];
  defineMade(loader, call.receiver, made, call.name, call.site);
  for (const value of call.args) escapeNamespaces(loader, value);
  skipBlock(loader, call);
  return UNKNOWN;
}
