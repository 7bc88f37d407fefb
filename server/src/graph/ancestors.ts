import { dependOn } from "../dependencies";
import { type Gap, hidesAncestors } from "./gap";
import { attachedNamespace, type Link, type Mixing, type Namespace } from "./namespace";
import { ask, CHAIN, GAPS, type Question } from "./questions";

/** One entry of an ancestor chain, with how it got there. */
export interface Ancestor {
  readonly namespace: Namespace;
  /** The class or module whose part of the chain holds it. Equal to `namespace` for the class itself or a superclass. */
  readonly holder: Namespace;
  /** The mixings that brought it: first the one into `holder`, last the one that names it. Empty if it is no mixin. */
  readonly route: readonly Mixing[];
}

/** What Ruby's `Module#ancestors` returns. */
export function ancestorsOf(namespace: Namespace): Namespace[] {
  return chainFor(namespace, CHAIN);
}

/** The same, for one who looks at no more of it than answers a question. */
export function chainFor(namespace: Namespace, question: Question): Namespace[] {
  ask(namespace, question);
  const chain: Namespace[] = [];
  for (let each: Namespace | undefined = namespace; each; each = each.superclass)
    for (const ancestor of question === CHAIN ? each.segment : each.storedSegment) chain.push(ancestor);
  return chain;
}

/** The part of the chain that comes before the superclass. */
export function explainSegment(holder: Namespace): Ancestor[] {
  return holder.links
    .filter((link) => !link.body)
    .map((link) => ({ namespace: link.namespace, holder, route: routeOf(link) }));
}

export function explainAncestors(namespace: Namespace): Ancestor[] {
  const chain: Ancestor[] = [];
  for (let holder: Namespace | undefined = namespace; holder; holder = holder.superclass)
    chain.push(...explainSegment(holder));
  return chain;
}

function routeOf(link: Link | undefined): Mixing[] {
  return link?.mixing ? [link.mixing, ...routeOf(link.copyOf)] : [];
}

/** Ruby's `namespace <= ancestor`. */
export function hasAncestor(namespace: Namespace, ancestor: Namespace): boolean {
  if (ancestor.kind === "module") ask(namespace, ancestor);
  for (let each: Namespace | undefined = namespace; each; each = each.superclass) {
    if (ancestor.kind === "module" ? each.storedSegment.includes(ancestor) : each === ancestor) return true;
  }
  return false;
}

/** The namespace, and every class, module and singleton class that has it among its ancestors. */
export function descendantsOf(namespace: Namespace): Namespace[] {
  const found = new Set([namespace, ...namespace.copies.map((copy) => copy.host)]);
  for (const each of found) {
    // Singleton classes are made on demand, so those of the subclasses may not exist yet.
    for (const subclass of attachedNamespace(each)?.subclasses ?? [])
      if (subclass.kind === "class") found.add(subclass.singleton);
    for (const subclass of each.subclasses) found.add(subclass);
  }
  return [...found];
}

function gapsInChain(namespace: Namespace): Gap[] {
  ask(namespace, GAPS);
  const gaps: Gap[] = [];
  for (let each: Namespace | undefined = namespace; each; each = each.superclass) {
    // A module's gaps count as a change to those of its hosts.
    dependOn(each.storedGaps);
    for (const ancestor of each.segment) for (const gap of ancestor.storedGaps) gaps.push(gap);
  }
  return gaps;
}

/**
 * Every gap that bears on the methods of a namespace. For a singleton class, the hidden ancestors on the instance side
 * count too: a module that we cannot see may have a hook that extends its host.
 */
export function gapsOf(namespace: Namespace): Gap[] {
  const gaps = gapsInChain(namespace);
  const attached = attachedNamespace(namespace);
  if (!attached) return gaps;
  const all = gaps.concat(gapsInChain(attached).filter(hidesAncestors));
  return all.length > 1 ? [...new Set(all)] : all;
}

/** Why the ancestor chain of a namespace may be incomplete. Empty if it is complete. */
export function chainGapsOf(namespace: Namespace): Gap[] {
  return gapsOf(namespace).filter(hidesAncestors);
}
