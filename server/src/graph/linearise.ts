import type { Link, Mixing, Namespace } from "./namespace";

/** A module's stretch of a chain: the whole of its own chain, or a copy of it inside a host's. */
interface Stretch {
  readonly host: Namespace;
  readonly head: Link;
}

function sameEntry(a: Link, b: Link): boolean {
  return a.namespace === b.namespace && a.part === b.part;
}

function inSuperclasses(host: Namespace, module: Namespace): boolean {
  for (let each = host.superclass; each; each = each.superclass) if (each.segment.includes(module)) return true;
  return false;
}

function bodyIndex(links: readonly Link[], headIndex: number): number {
  const namespace = links[headIndex]?.namespace;
  const index = links.findIndex((link, at) => at > headIndex && link.namespace === namespace && link.part === "body");
  return index < 0 ? headIndex : index;
}

/**
 * Copies the mixin's chain into a stretch. An entry that is already there is not repeated, and what follows it in the
 * mixin goes after it. `include` looks for such entries up to BasicObject; `prepend` only among what is prepended.
 */
function splice({ host, head }: Stretch, mixing: Mixing, causeOf: (copy: Link) => Pick<Link, "mixing" | "copyOf">): void {
  const { links } = host;
  const prepending = mixing.verb === "prepend";
  const headIndex = links.indexOf(head);
  const body = links[bodyIndex(links, headIndex)];
  let cursor = prepending ? headIndex : bodyIndex(links, headIndex);
  for (const entry of [...mixing.mixin.links]) {
    const end = prepending && body ? links.indexOf(body) : links.length;
    let existing = headIndex + 1;
    while (existing < end && !sameEntry(links[existing] ?? entry, entry)) existing++;
    if (existing < end) cursor = Math.max(cursor, existing);
    else if (prepending || !inSuperclasses(host, entry.namespace)) {
      const link: Link = { namespace: entry.namespace, part: entry.part, ...causeOf(entry) };
      links.splice(++cursor, 0, link);
      if (link.part === "head") link.namespace.copies.push({ host, head: link });
    }
  }
  host.segment = links.filter((link) => link.part === "body").map((link) => link.namespace);
}

/** Changes ancestor chains as Ruby 3 does, hooks aside. False if Ruby would refuse the mixin as a cycle. */
export function linearise(mixing: Mixing): boolean {
  const { host, mixin } = mixing;
  const [head] = host.links;
  if (!head || mixin.segment.includes(host)) return false;
  host.mixins.push(mixing);
  mixin.hosts.push(mixing);
  splice({ host, head }, mixing, (copyOf) => ({ mixing, copyOf }));

  // Since Ruby 3.0, those who already have a module also get what is mixed into it later.
  for (const copy of host.copies.toReversed()) {
    const below = copy.host.links.slice(copy.host.links.indexOf(copy.head));
    if (mixing.verb !== "prepend" && (below.some((link) => link.namespace === mixin) || inSuperclasses(copy.host, mixin))) continue;
    splice(copy, mixing, (entry) => ({ mixing: copy.head.mixing, copyOf: { ...entry, mixing, copyOf: entry } }));
  }
  return true;
}
