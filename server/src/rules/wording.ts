import type { Evidence } from "../evidence/finding";
import { definitionOf, firstLineOf, nameOf } from "../evidence/locations";
import type { Method } from "../graph/method";
import { findMethod } from "../graph/method-lookup";
import type { Mixing, Namespace } from "../graph/namespace";
import type { FailingCall } from "../semantics/calls/failing-calls";
import { refusesArguments } from "../semantics/calls/passed-over";
import { isClassSide, subjectOf } from "../semantics/chains/sides";
import type { CallUse } from "../semantics/code/uses";

const MAX_LISTED = 3;

export function code(text: string): string {
  return `\`${text}\``;
}

/** The name of a class or module in backticks, from either of its sides. */
export function named(namespace: Namespace): string {
  return code(subjectOf(namespace).label);
}

/** "`A`", "`A` and `B`", "`A`, `B`, `C` and 4 more". */
export function listed(namespaces: readonly Namespace[]): string {
  const names = [...new Set(namespaces.map(named))];
  const last = names.length > MAX_LISTED + 1 ? `${names.splice(MAX_LISTED).length} more` : names.pop();
  return names.length > 0 ? `${names.join(", ")} and ${last}` : (last ?? "");
}

/** "`Order.rate`" or "`Order#rate`". */
export function callLabel({ receiver, use, outOfReach }: FailingCall): string {
  if (outOfReach) return code(use.node.receiver ? `${use.file.slice(use.node.receiver)}.${use.name}` : use.name);
  return code(`${subjectOf(receiver).label}${isClassSide(receiver) ? "." : "#"}${use.name}`);
}

/** "`Order.rate` raises NoMethodError". A lone identifier could have been a local, so there Ruby raises NameError. */
export function raises(call: FailingCall): string {
  const { style, name } = call.use.node;
  if (refusesArguments(findMethod(call.receiver, name), call.use.node))
    return `${callLabel(call)} raises ArgumentError`;
  const isNameError = style === "bare" || (name === "method" && call.use.symbol !== undefined);
  return `${callLabel(call)} raises ${isNameError ? "NameError" : "NoMethodError"}`;
}

export function atDefinition(method: Method, message: string): Evidence[] {
  const at = definitionOf(method);
  return at ? [{ at, message }] : [];
}

/** "`Order` includes `Billing` here". */
export function atMixing({ site, host, mixin, verb }: Mixing): Evidence[] {
  const subject =
    host.attached?.type === "instance"
      ? `An instance of ${named(host)}`
      : host.kind === "singleton" && (verb !== "extend" || subjectOf(host).kind === "singleton")
        ? `The singleton class of ${named(subjectOf(host))}`
        : named(host);
  return site ? [{ at: firstLineOf(site), message: `${subject} ${verb}s ${named(mixin)} here` }] : [];
}

export function atCalls(calls: readonly CallUse[], message: string): Evidence[] {
  return calls
    .slice(0, MAX_LISTED)
    .map(({ file, node, symbol }) => ({ at: nameOf({ file, node: symbol ?? node }), message }));
}
