import type { Ancestor } from "../graph/ancestors";
import type { Cause } from "../graph/context";
import { describeGap, type Gap } from "../graph/gap";
import { attachedNamespace, type Mixing, type Namespace, type Verb } from "../graph/namespace";
import type { Site } from "../syntax/source-file";
import { declarationOf, libraryOf } from "./places";
import { at, code, fromBackticks, type Phrase, say, series, text } from "./prose";

export const PARTICIPLES: Readonly<Record<Verb, string>> = {
  include: "included",
  extend: "extended",
  prepend: "prepended",
};
const PREPOSITIONS: Readonly<Record<Verb, string>> = { include: "in", extend: "onto", prepend: "to" };
/** A hook's owner with a longer name goes by the last part of it, since the mixin beside it mostly spells out the rest. */
const LONGEST_OWNER = 24;

/** "included in" */
export function mixedInto(verb: Verb): string {
  return `${PARTICIPLES[verb]} ${PREPOSITIONS[verb]}`;
}

/** The name of a class or module, linked to its definition. */
export function named(namespace: Namespace): Phrase {
  return code(namespace.label, declarationOf(namespace));
}

/** The project's own first, and then by name. */
export function inNameOrder(namespaces: readonly Namespace[]): Namespace[] {
  const keyed = namespaces.map((namespace) => ({
    namespace,
    key: `${libraryOf(namespace) === undefined ? 0 : 1}${namespace.name ?? `~${namespace.label}`}`,
  }));
  return keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)).map(({ namespace }) => namespace);
}

/** "`A`, `B` and 5 more" */
export function namedSeries(namespaces: readonly Namespace[], limit: number): Phrase {
  return series(
    inNameOrder(namespaces).map((namespace, index) => (index <= limit ? named(namespace) : [])),
    limit,
  );
}

/** The host as people speak of it: the host of `Order.extend M` is `Order`, and not its singleton class. */
export function hostOf({ host, verb }: Mixing): Namespace {
  return (verb === "extend" && attachedNamespace(host)) || host;
}

/** "by `Billing.included`": what ran the code that mixed in a module or defined a method. */
export function describeCause({ kind, name, receiver, method, site }: Cause): Phrase {
  const owner = receiver.type === "namespace" ? receiver : undefined;
  const ownerName = owner && owner.label.length > LONGEST_OWNER ? (owner.simpleName ?? owner.label) : owner?.label;
  switch (kind) {
    case "hook":
      return say`by ${code(owner ? `${ownerName}.${name}` : name, method?.site)}`;
    case "call":
      return say`by ${code(name, method?.site ?? site)}`;
    case "load-hook":
      return say`by ${code(`on_load(:${name})`, site)}`;
    case "concern": {
      const concern = owner && ownerName ? code(ownerName, declarationOf(owner)) : text("a concern");
      if (name === "ClassMethods") return say`by the concern ${concern}`;
      return name === "dependency" ? say`as a dependency of ${concern}` : say`by the ${code(name)} block of ${concern}`;
    }
  }
}

/** The `include`; or, if a macro made it, the call of that macro, which is what the reader wrote. */
export function placeOfMixing({ cause, site }: Mixing): Site | undefined {
  return cause?.kind === "call" ? cause.site : site;
}

/** "extended by `Billing.included`". The host is named unless it is `implied`. */
export function describeVerb(mixing: Mixing, implied?: Namespace): Phrase {
  const { verb, cause, certain } = mixing;
  const host = hostOf(mixing);
  const what = host === implied ? text(PARTICIPLES[verb]) : say`${mixedInto(verb)} ${code(host.label)}`;
  return say`${certain ? "" : "possibly "}${what}${cause ? say` ${describeCause(cause)}` : ""}`;
}

/** The same with its place: "extended by `Billing.included`, billing.rb:3". */
export function describeMixing(mixing: Mixing, implied?: Namespace): Phrase {
  return say`${describeVerb(mixing, implied)}${at(placeOfMixing(mixing))}`;
}

/** How an entry got into a chain of `subject`, on either side. Empty for the subject itself. */
export function describeArrival({ namespace, route }: Ancestor, subject: Namespace): Phrase {
  const mixing = route.at(-1);
  const missing = (attachedNamespace(namespace) ?? namespace).origin === "unresolved" ? " (not found)" : "";
  if (mixing) return say`${describeMixing(mixing, subject)}${missing}`;
  if (namespace === subject) return [];
  if (namespace.attached === subject) return text("its own singleton class");
  if (namespace.attached) return text(`singleton class of a superclass${missing}`);
  if (isSuperclass(namespace, subject) || !subject.metaclass) return text(`superclass${missing}`);
  return namespace === subject.metaclass
    ? say`the class of ${code(subject.label)}`
    : say`superclass of ${code(subject.metaclass.label)}`;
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
