import type { Link, Mixing, Namespace } from "./namespace";

/** A link in a host's chain, from which a mixin is spliced in: the host's own first link, or one to a module in it. */
interface Anchor {
  readonly host: Namespace;
  readonly link: Link;
}

function inSuperclasses(host: Namespace, module: Namespace): boolean {
  for (let each = host.superclass; each; each = each.superclass) if (each.storedSegment.includes(module)) return true;
  return false;
}

/** Makes room for prepending: the link becomes a head, and a new one after it takes over the methods. */
function split({ host, link }: Anchor, madeBy: Mixing): void {
  link.body = { ...link, madeBy };
  link.part = "head";
  host.storedLinks.splice(host.storedLinks.indexOf(link) + 1, 0, link.body);
}

/**
 * Copies the mixin's chain in after an anchor. An entry that is already there is not repeated, and what follows it in the
 * mixin goes after it. `include` looks for such entries up to BasicObject; `prepend` only among what is prepended.
 */
function splice(
  { host, link: anchor }: Anchor,
  madeBy: Mixing,
  causeOf: (entry: Link) => Pick<Link, "mixing" | "copyOf">,
): void {
  const { verb, mixin } = madeBy;
  const links = (host.storedLinks = host.storedLinks.slice());
  const prepending = verb === "prepend";
  const body = anchor.body ?? anchor;
  const start = links.indexOf(anchor) + 1;
  const openHeads: { readonly head: Link; readonly awaits: Link }[] = [];
  let cursor = links.indexOf(prepending ? anchor : body);
  for (const entry of [...mixin.storedLinks]) {
    // Ruby looks for no repeats when it prepends right at a body, and so can list a module twice.
    const searches = !prepending || links[cursor] !== body;
    const end = !searches ? start : prepending && anchor.body ? links.indexOf(body) : links.length;
    let existing = start;
    while (existing < end && (links[existing]?.namespace !== entry.namespace || links[existing]?.part !== entry.part))
      existing++;
    if (existing < end) {
      cursor = Math.max(cursor, existing);
    } else if (!searches || (prepending && anchor.body) || !inSuperclasses(host, entry.namespace)) {
      const link: Link = { namespace: entry.namespace, part: entry.part, body: undefined, ...causeOf(entry), madeBy };
      links.splice(++cursor, 0, link);
      link.namespace.storedCopies.push({ host, link });
      const open = openHeads[openHeads.length - 1];
      if (entry.body) openHeads.push({ head: link, awaits: entry.body });
      else if (open?.awaits === entry) {
        open.head.body = link;
        openHeads.pop();
      }
    }
  }
  host.storedSegment = segmentOf(links);
}

function segmentOf(links: readonly Link[]): Namespace[] {
  return links.filter((link) => !link.body).map((link) => link.namespace);
}

/** Changes ancestor chains as Ruby 3.4 does, hooks aside. False if Ruby would refuse the mixin as a cycle. */
export function linearise(mixing: Mixing): boolean {
  const { host, mixin, verb } = mixing;
  const [link] = host.storedLinks;
  if (!link || mixin.storedSegment.includes(host)) return false;
  host.storedMixins.push(mixing);
  mixin.storedHosts.push(mixing);
  const splitting = verb === "prepend" && !link.body;
  if (splitting) split({ host, link }, mixing);
  splice({ host, link }, mixing, (copyOf) => ({ mixing, copyOf }));

  // Since Ruby 3.0, those who already have a module also get what is mixed into it later.
  for (const copy of host.storedCopies.toReversed()) {
    const below = copy.host.storedLinks.slice(copy.host.storedLinks.indexOf(copy.link));
    if (verb !== "prepend" && (below.some(({ namespace }) => namespace === mixin) || inSuperclasses(copy.host, mixin)))
      continue;
    if (splitting) split(copy, mixing);
    splice(copy, mixing, (entry) => ({ mixing: copy.link.mixing, copyOf: { ...entry, mixing, copyOf: entry } }));
  }
  return true;
}

function unsplice(host: Namespace, mixing: Mixing): void {
  const kept: Link[] = [];
  for (const link of host.storedLinks) {
    if (link.madeBy === mixing) {
      const copies = link.namespace.storedCopies;
      while (copies[copies.length - 1]?.link.madeBy === mixing) copies.pop();
      continue;
    }
    kept.push(link);
    if (link.body?.madeBy !== mixing) continue;
    link.body = undefined;
    link.part = "body";
  }
  host.storedLinks = kept;
  host.storedSegment = segmentOf(kept);
}

/** Undoes `linearise` for the last mixing that is in force. */
export function takeBack(mixing: Mixing): void {
  const { host, mixin } = mixing;
  host.storedMixins.pop();
  mixin.storedHosts.pop();
  unsplice(host, mixing);
  for (const copy of host.storedCopies) unsplice(copy.host, mixing);
}
