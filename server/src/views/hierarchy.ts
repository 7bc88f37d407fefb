import type { Mixing, Namespace } from "../graph/namespace";
import type { Site } from "../syntax/source-file";
import { describeCause, inNameOrder, PARTICIPLES } from "./causes";
import { mixingsByHost, mixinsOf } from "./mixings";
import { plainPhrase } from "./plain-text";

/** A direct neighbour in the type hierarchy. */
export interface Relative {
  readonly namespace: Namespace;
  /** "superclass", "includes it", "extended by Billing.included" ... */
  readonly relation: string;
  /** The code that relates the two. */
  readonly mention: Site | undefined;
}

function withCause(relation: string, { cause }: Mixing): string {
  return cause ? `${relation} ${plainPhrase(describeCause(cause))}` : relation;
}

/** Where a class names its superclass. */
function superclassMention({ declarations }: Namespace): Site | undefined {
  for (const { file, node } of declarations)
    if (node.kind === "class" && node.superclass) return { file, node: node.superclass };
  return undefined;
}

/** Its mixins on both sides, in lookup order, and then its superclass. */
export function supertypesOf(namespace: Namespace): Relative[] {
  const mixins = mixinsOf(namespace).map((mixing): Relative => {
    const verb =
      mixing.host === namespace || mixing.verb === "extend"
        ? PARTICIPLES[mixing.verb]
        : `${PARTICIPLES[mixing.verb]} on the class side`;
    return { namespace: mixing.mixin, relation: withCause(verb, mixing), mention: mixing.site };
  });
  const { superclass } = namespace;
  return superclass
    ? [...mixins, { namespace: superclass, relation: "superclass", mention: superclassMention(namespace) }]
    : mixins;
}

/** Its subclasses, or its hosts. The project's own come first. */
export function subtypesOf(namespace: Namespace): Relative[] {
  const subclasses = inNameOrder(namespace.subclasses.filter(({ kind }) => kind === "class"));
  return [
    ...subclasses.map((subclass) => ({ namespace: subclass, relation: "subclass", mention: undefined })),
    ...mixingsByHost(namespace).map(([host, mixings]) => ({
      namespace: host,
      relation: mixings.map((mixing) => withCause(`${mixing.verb}s it`, mixing)).join("; "),
      mention: mixings[0]?.site,
    })),
  ];
}
