import { chainGapsOf } from "../../graph/ancestors";
import type { Graph } from "../../graph/graph";
import type { Mixing, Namespace, Verb } from "../../graph/namespace";
import { inProject } from "../../semantics/loading/origins";
import { describeCause, describeGaps, hostOf } from "../causes";
import { hostsOf, mixinsOf } from "../mixings";
import { CORE_LIBRARY, declarationOf, librariesOf, libraryOf, placeLabel } from "../places";
import { plainPhrase } from "../plain-text";
import { count, series, text } from "../prose";
import { hookLabels } from "./hook-labels";

export interface MapBox {
  /** Its index in `MixinMap.boxes`. */
  readonly id: number;
  /** `folded` stands for several: the mixins that a library gives its own class, or the hosts that did not fit. */
  readonly kind: "class" | "module" | "unresolved" | "folded";
  readonly label: string;
  /** Its file or its gem. */
  readonly detail: string;
  readonly hooks: readonly string[];
}

/** From a class to its superclass, or from a host to its mixin. */
export interface MapEdge {
  readonly from: MapBox;
  readonly to: MapBox;
  readonly kind: Verb | "superclass";
  /** "by Billing.included", if a hook, a concern or a macro did it. */
  readonly cause: string | undefined;
}

/** A class or module with all that it inherits and mixes in; for a module, its hosts too. Edges are in lookup order. */
export interface MixinMap {
  readonly focus: MapBox;
  readonly boxes: readonly MapBox[];
  readonly edges: readonly MapEdge[];
  /** Why the map may be incomplete. */
  readonly gaps: readonly string[];
}

const MOST_HOSTS = 20;
/** Fewer library mixins than this are drawn one by one. */
const FOLD_FROM = 3;

class MapBuilder {
  readonly boxes: MapBox[] = [];
  readonly edges: MapEdge[] = [];
  private readonly known = new Map<Namespace, MapBox>();
  private readonly expanded = new Set<Namespace>();

  constructor(
    private readonly focus: Namespace,
    private readonly graph: Graph,
  ) {}

  box(namespace: Namespace): MapBox {
    const known = this.known.get(namespace);
    if (known) return known;
    const site = declarationOf(namespace);
    const unresolved = namespace.origin === "unresolved";
    const box = this.add({
      kind: unresolved ? "unresolved" : namespace.kind === "module" ? "module" : "class",
      label: namespace.label,
      detail: unresolved ? "not found" : (libraryOf(namespace) ?? (site ? placeLabel(site) : "")),
      hooks: hookLabels(namespace, this.graph),
    });
    this.known.set(namespace, box);
    return box;
  }

  addAncestors(namespace: Namespace): void {
    if (this.expanded.has(namespace)) return;
    this.expanded.add(namespace);
    const from = this.box(namespace);
    const mixings = mixinsOf(namespace);
    // What a library does to its own classes is background, unless the map is of that class.
    const background =
      namespace === this.focus
        ? []
        : mixings.filter(({ mixin, site }) => libraryOf(mixin) !== undefined && !inProject(site));
    const folded = background.length >= FOLD_FROM ? background : [];
    for (const mixing of mixings.filter((each) => !folded.includes(each))) {
      this.addMixing(mixing, from);
      this.addAncestors(mixing.mixin);
    }
    for (const kind of ["prepend", "include", "extend"] as const)
      this.addFolded(
        from,
        kind,
        folded.filter(({ verb }) => verb === kind),
      );

    const { superclass } = namespace;
    if (
      !superclass ||
      (libraryOf(superclass) === CORE_LIBRARY && !superclass.superclass && superclass.mixins.length === 0)
    )
      return;
    this.edges.push({ from, to: this.box(superclass), kind: "superclass", cause: undefined });
    this.addAncestors(superclass);
  }

  addHosts(mixin: Namespace): void {
    // With `extend self`, a module is its own host, and has that edge already.
    const hosts = hostsOf(mixin).filter(({ host }) => host.attached !== mixin);
    for (const mixing of hosts.slice(0, MOST_HOSTS)) this.addMixing(mixing, this.box(hostOf(mixing)));
    for (const kind of ["prepend", "include", "extend"] as const) {
      const rest = hosts.slice(MOST_HOSTS).filter(({ verb }) => verb === kind).length;
      if (rest === 0) continue;
      const from = this.add({
        kind: "folded",
        label: count(rest, "more host"),
        detail: "",
        hooks: [],
      });
      this.edges.push({ from, to: this.box(mixin), kind, cause: undefined });
    }
  }

  /** What a module's hooks mix into its hosts, going by the first. */
  addHookEffects(mixin: Namespace): void {
    const host = mixin.hosts[0] && hostOf(mixin.hosts[0]);
    for (const { verb, cause, mixin: added } of host ? mixinsOf(host) : []) {
      if (cause?.receiver !== mixin || cause.kind === "call" || added === mixin) continue;
      this.edges.push({ from: this.box(mixin), to: this.box(added), kind: verb, cause: "on its hosts" });
    }
  }

  private addMixing(mixing: Mixing, from: MapBox): void {
    const { mixin, host, verb, cause } = mixing;
    // `class << self; include M; end` does what `extend M` does.
    const kind = verb === "include" && host.attached && from !== this.known.get(host) ? "extend" : verb;
    this.edges.push({
      from,
      to: this.box(mixin),
      kind,
      cause: cause && plainPhrase(describeCause(cause)),
    });
  }

  private addFolded(from: MapBox, kind: Verb, mixings: readonly Mixing[]): void {
    const [first, second] = mixings;
    if (!first) return;
    if (!second) return this.addMixing(first, from);
    const detail = plainPhrase(series(librariesOf(mixings.map(({ mixin }) => mixin)).map(text), 2));
    const to = this.add({ kind: "folded", label: count(mixings.length, "module"), detail, hooks: [] });
    this.edges.push({ from, to, kind, cause: undefined });
  }

  private add(box: Omit<MapBox, "id">): MapBox {
    const numbered = { ...box, id: this.boxes.length };
    this.boxes.push(numbered);
    return numbered;
  }
}

export function mixinMap(namespace: Namespace, graph: Graph): MixinMap {
  const builder = new MapBuilder(namespace, graph);
  const focus = builder.box(namespace);
  builder.addAncestors(namespace);
  builder.addHookEffects(namespace);
  builder.addHosts(namespace);
  const gaps = describeGaps([...chainGapsOf(namespace), ...chainGapsOf(namespace.singleton)]).map((phrase) =>
    plainPhrase(phrase),
  );
  return { focus, boxes: builder.boxes, edges: builder.edges, gaps };
}

/** The lines of a box, for formats that have no styles within a label. */
export function boxLines({ label, kind, detail, hooks }: MapBox): string[] {
  return [label, ...(kind === "folded" || kind === "unresolved" ? [detail] : []), ...hooks].filter(Boolean);
}

export function edgeLabel({ kind, cause }: MapEdge): string {
  return cause ? `${kind} ${cause}` : kind;
}
