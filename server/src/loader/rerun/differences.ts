import { MixingChange } from "../../graph/chains";
import { latestRecording } from "../../graph/journal/recording";
import { type Mixing, Namespace } from "../../graph/namespace";
import { CHAIN, EVERYTHING, GAPS, HOSTS, IDENTITY } from "../../graph/questions";
import type { Entry } from "./entry";

/** Whether a constant of that name may be loaded on demand in a namespace. */
export type MayLoad = (namespace: Namespace, name: string) => boolean;

let epochs = 0;

/**
 * All in which the load so far differs from the one that the journal has recorded. Each difference has an *epoch*, so
 * that an entry is held only against those that it has not seen.
 */
export class Differences {
  /** By holder and key, the epoch of the last write that differs. */
  private readonly writes = new Map<object, Map<unknown, number>>();
  /** By host and mixin, the same for the mixings that have come, gone or moved. */
  readonly mixings = new Map<Namespace, Map<Namespace, number>>();
  /** The hosts of those, and the modules that they bring. */
  private readonly unsettled = new Set<Namespace>();
  /** For a part of a chain, its namespaces that differ in any way. A mixing makes a new array. */
  private readonly differingIn = new Map<readonly Namespace[], readonly Namespace[]>();
  /** The epoch of the last difference whose readers are not known. */
  private total = 0;
  private readonly lastOldRecording = latestRecording();

  constructor(private readonly mayLoad: MayLoad) {}

  get epoch(): number {
    return epochs;
  }

  /** Whether a namespace that was there before has become something else. */
  get isTotal(): boolean {
    return this.total > 0;
  }

  addWrite(holder: object, key: unknown): void {
    if (key === IDENTITY) {
      // Whoever has seen a namespace that is new, or gone, has read where it came from.
      const { isDiscarded, born } = holder as Namespace;
      if (!isDiscarded && born <= this.lastOldRecording) this.total = ++epochs;
      return;
    }
    this.keysOf(holder).set(key, ++epochs).set(EVERYTHING, epochs);
    if (holder instanceof Namespace) this.keysOf(holder.methods).set(EVERYTHING, epochs);
  }

  addMixing({ host, mixin }: Mixing): void {
    this.keysOf(host);
    this.keysOf(mixin).set(HOSTS, ++epochs);
    this.mixings.set(host, (this.mixings.get(host) ?? new Map<Namespace, number>()).set(mixin, epochs));
    this.unsettled.add(host);
    for (const module of mixin.segment) this.unsettled.add(module);
  }

  /** For a mixing that is as before. A module that a chain has already decides where the rest of that mixing goes. */
  followMixing(mixing: Mixing): void {
    const { mixin } = mixing;
    const mayMove = mixin.segment.length > 1 && mixin.segment.some((module) => this.unsettled.has(module));
    if (mayMove || this.mixings.has(mixin)) this.addMixing(mixing);
  }

  /** Whether the code of an entry that has just been redone might go otherwise now. */
  reach(entry: Entry): boolean {
    const { reads, epoch } = entry;
    if (this.total > epoch) return true;
    if (this.mixings.size > 0)
      for (const change of entry.changes) if (change instanceof MixingChange) this.followMixing(change.value);
    for (let at = 0; at < reads.length; at += 2 + (reads[at + 1] as number)) {
      const holder = reads[at] as object;
      if (holder instanceof Namespace ? this.reachChain(holder, entry, at) : this.reachKeys(holder, entry, at))
        return true;
    }
    return false;
  }

  private keysOf(holder: object): Map<unknown, number> {
    let keys = this.writes.get(holder);
    if (keys) return keys;
    this.writes.set(holder, (keys = new Map()));
    if (holder instanceof Namespace) this.differingIn.clear();
    return keys;
  }

  /** `at` is where the keys in question stand in the entry's reads. */
  private reachKeys(holder: object, { reads, epoch }: Entry, at: number): boolean {
    const written = this.writes.get(holder);
    if (!written) return false;
    for (let key = at + 2, end = key + (reads[at + 1] as number); key < end; key++)
      if ((written.get(reads[key]) ?? 0) > epoch) return true;
    return false;
  }

  private reachChain(start: Namespace, entry: Entry, at: number): boolean {
    for (let each: Namespace | undefined = start; each; each = each.superclass)
      for (const ancestor of this.differing(each.segment)) if (this.reachThrough(ancestor, entry, at)) return true;
    return false;
  }

  private differing(segment: readonly Namespace[]): readonly Namespace[] {
    let found = this.differingIn.get(segment);
    if (!found) this.differingIn.set(segment, (found = segment.filter((each) => this.writes.has(each))));
    return found;
  }

  /** By way of one ancestor: what was written to it, or any module that it has gained or lost. */
  private reachThrough(ancestor: Namespace, entry: Entry, at: number): boolean {
    if (this.reachKeys(ancestor, entry, at)) return true;
    const mixins = this.mixings.get(ancestor);
    if (!mixins) return false;
    const modules = new Set<Namespace>();
    for (const [mixin, epoch] of mixins) if (epoch > entry.epoch) for (const each of mixin.segment) modules.add(each);
    const questions = entry.reads.slice(at + 2, at + 2 + (entry.reads[at + 1] as number));
    for (const module of modules) {
      if (this.reachKeys(module, entry, at) || questions.some((question) => this.answers(module, question)))
        return true;
      for (const mixin of this.mixings.get(module)?.keys() ?? []) for (const each of mixin.segment) modules.add(each);
    }
    return false;
  }

  private answers(module: Namespace, question: unknown): boolean {
    if (typeof question === "string") return module.mayHaveHad(question) || this.mayLoad(module, question);
    if (question === GAPS) return module.gaps.length > 0;
    return question === module || question === CHAIN || question === EVERYTHING;
  }
}
