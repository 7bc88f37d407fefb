import type { Ancestor } from "../graph/ancestors";
import type { Cause } from "../graph/context";
import { describeGap, type Gap } from "../graph/gap";
import { attachedNamespace, type Mixing, type Namespace, type Verb } from "../graph/namespace";
import { declarationOf } from "./places";
import { at, code, fromBackticks, type Phrase, say, text } from "./prose";

export const PARTICIPLES: Readonly<Record<Verb, string>> = { include: "included", extend: "extended", prepend: "prepended" };
const PREPOSITIONS: Readonly<Record<Verb, string>> = { include: "in", extend: "onto", prepend: "to" };

/** "included in" */
export function mixedInto(verb: Verb): string {
  return `${PARTICIPLES[verb]} ${PREPOSITIONS[verb]}`;
}

/** The name of a class or module, linked to its definition. */
export function named(namespace: Namespace): Phrase {
  return code(namespace.label, declarationOf(namespace));
}

/** The host as people speak of it: the host of `Order.extend M` is `Order`, and not its singleton class. */
export function hostOf({ host, verb }: Mixing): Namespace {
  return (verb === "extend" && attachedNamespace(host)) || host;
}

/** "by `Billing.included`": what ran the code that mixed in a module or defined a method. */
export function describeCause({ kind, name, receiver, method, site }: Cause): Phrase {
  const owner = receiver.type === "namespace" ? receiver : undefined;
  switch (kind) {
    case "hook": return say`by ${code(owner ? `${owner.label}.${name}` : name, method?.site)}`;
    case "call": return say`by ${code(name, site)}`;
    case "load-hook": return say`by ${code(`on_load(:${name})`, site)}`;
    case "concern":
      if (!owner || name === "ClassMethods") return text("by its concern");
      return name === "dependency" ? say`as a dependency of ${named(owner)}` : say`by the ${code(name)} block of ${named(owner)}`;
  }
}

/** "extended by `Billing.included`, billing.rb:3". The host is named unless it is `implied`. */
export function describeMixing(mixing: Mixing, implied?: Namespace): Phrase {
  const { verb, cause, site, certain } = mixing;
  const host = hostOf(mixing);
  const what = host === implied ? text(PARTICIPLES[verb]) : say`${mixedInto(verb)} ${code(host.label)}`;
  return say`${certain ? "" : "possibly "}${what}${cause ? say` ${describeCause(cause)}` : ""}${at(site)}`;
}

/** How an entry got into a chain of `subject`, on either side. Empty for the subject itself. */
export function describeArrival({ namespace, route }: Ancestor, subject: Namespace): Phrase {
  const mixing = route.at(-1);
  const missing = (attachedNamespace(namespace) ?? namespace).origin === "unresolved" ? " (not found)" : "";
  if (mixing) return say`${describeMixing(mixing, subject)}${missing}`;
  if (namespace === subject) return [];
  if (namespace.attached === subject) return text("its own singleton class");
  if (namespace === subject.metaclass && !isSuperclass(namespace, subject)) return say`the class of ${code(subject.label)}`;
  return text(`${namespace.attached ? "singleton class of a superclass" : "superclass"}${missing}`);
}

function isSuperclass(candidate: Namespace, { superclass }: Namespace): boolean {
  return superclass !== undefined && (superclass === candidate || isSuperclass(candidate, superclass));
}

/** One line for each reason why something may be missing, the same reason given once. */
export function describeGaps(gaps: readonly Gap[]): Phrase[] {
  const bySentence = new Map<string, Gap>();
  for (const gap of gaps) if (!bySentence.has(describeGap(gap))) bySentence.set(describeGap(gap), gap);
  return [...bySentence].map(([sentence, { site }]) => say`${fromBackticks(sentence)}${at(site)}`);
}
