import { dependOn, watchReads } from "../dependencies";

/** A pure function of a context and a key. Its result must not work anything out later, as a closure or generator would. */
export type Query<C, K, V> = (context: C, key: K) => V;

/** Keeps the results of queries. */
export interface Memos<C> {
  recall<K, V>(query: Query<C, K, V>, key: K): V;
}

/** For a context that will not change. */
export class PlainMemos<C> implements Memos<C> {
  private readonly results = new Map<unknown, Map<unknown, unknown>>();

  constructor(private readonly context: C) {}

  recall<K, V>(query: Query<C, K, V>, key: K): V {
    let results = this.results.get(query);
    if (!results) this.results.set(query, (results = new Map()));
    let result = results.get(key);
    if (result === undefined && !results.has(key)) results.set(key, (result = query(this.context, key)));
    return result as V;
  }
}

const NO_READS: readonly unknown[] = [];

/** A fact with more reads than this is checked from the other side: each key that has changed is looked up among them. */
const MANY_READS = 100;

/** A fact that nothing has needed for this many revisions is forgotten. */
const LIFETIME = 64;

class Fact<C> {
  value: unknown = undefined;
  /** The keys and other facts that it came from, in the order in which they were first read. */
  reads = NO_READS;
  /** For one with many reads, all of them. `reads` then has the facts alone. */
  manyReads: ReadonlySet<unknown> | undefined = undefined;
  /** The last revision at which it was known to hold, or 0; and the last at which its value became another. */
  checkedAt = 0;
  changedAt = 0;

  constructor(
    readonly query: Query<C, never, unknown>,
    readonly key: unknown,
  ) {}
}

function isCollection(value: unknown): boolean {
  return Array.isArray(value) || value instanceof Map || value instanceof Set;
}

function isSameItem(before: unknown, after: unknown): boolean {
  return before === after && !isCollection(after);
}

/** A collection that is the very same one as before may be the graph's own, which changes in place. */
function isSameValue(before: unknown, after: unknown): boolean {
  if (!Array.isArray(before) || !Array.isArray(after)) return isSameItem(before, after);
  if (before === after) return Object.isFrozen(after);
  return before.length === after.length && after.every((item, index) => isSameItem(before[index], item));
}

/**
 * Keeps results across edits. A fact is worked out again only if something that it read has changed, and if it then has
 * the same value, the change ends there.
 */
export class Facts<C> implements Memos<C> {
  private readonly facts = new Map<unknown, Map<unknown, Fact<C>>>();
  /** For each key, the last revision that changed it. */
  private readonly changes = new Map<unknown, number>();
  /** For each revision that is not forgotten, the keys that it changed. */
  private readonly history = new Map<number, readonly unknown[]>();
  private revision = 1;
  /** How many queries have run. */
  queriesRun = 0;

  constructor(private readonly context: C) {}

  recall<K, V>(query: Query<C, K, V>, key: K): V {
    let facts = this.facts.get(query);
    if (!facts) this.facts.set(query, (facts = new Map()));
    let fact = facts.get(key);
    if (!fact) facts.set(key, (fact = new Fact(query, key)));
    try {
      if (fact.checkedAt !== this.revision) this.refresh(fact);
    } finally {
      if (fact.reads !== NO_READS || fact.checkedAt === 0) dependOn(fact);
    }
    return fact.value as V;
  }

  /** Starts the next revision, in which these keys have changed. */
  advance(changed: Iterable<unknown>): void {
    const revision = ++this.revision;
    const keys = [...changed];
    this.history.set(revision, keys);
    for (const key of keys) this.changes.set(key, revision);
    if (revision % LIFETIME === 0) this.forgetUpTo(revision - LIFETIME);
  }

  private refresh(fact: Fact<C>): void {
    if (fact.checkedAt === 0 || !this.holds(fact)) this.workOut(fact);
    fact.checkedAt = this.revision;
  }

  /** A read is looked at only if all before it are unchanged: what they gave may be the key of a later fact. */
  private holds({ reads, manyReads, checkedAt }: Fact<C>): boolean {
    for (let revision = this.revision; manyReads && revision > checkedAt; revision--)
      if (this.history.get(revision)?.some((key) => manyReads.has(key))) return false;
    for (const read of reads) {
      const changedAt = read instanceof Fact ? this.lastChangeOf(read as Fact<C>) : this.changes.get(read);
      if (changedAt !== undefined && changedAt > checkedAt) return false;
    }
    return true;
  }

  private lastChangeOf(fact: Fact<C>): number {
    try {
      if (fact.checkedAt !== this.revision) this.refresh(fact);
      return fact.changedAt;
    } catch {
      // Its reader runs next, and meets the same fault.
      return Infinity;
    }
  }

  private workOut(fact: Fact<C>): void {
    const wasKnown = fact.checkedAt > 0;
    const reads = new Set<unknown>();
    const outer = watchReads(reads);
    fact.checkedAt = 0;
    this.queriesRun++;
    try {
      const value = fact.query(this.context, fact.key as never);
      fact.manyReads = reads.size > MANY_READS ? reads : undefined;
      if (fact.manyReads) fact.reads = [...reads].filter((read) => read instanceof Fact);
      else fact.reads = reads.size > 0 ? [...reads] : NO_READS;
      if (!wasKnown || !isSameValue(fact.value, value)) fact.changedAt = this.revision;
      fact.value = value;
    } finally {
      watchReads(outer);
    }
  }

  /** Checking a fact checks all that it read, so none that stays is left without one. */
  private forgetUpTo(revision: number): void {
    for (const facts of this.facts.values())
      for (const fact of facts.values()) if (fact.checkedAt <= revision) facts.delete(fact.key);
    for (const [key, changedAt] of this.changes) if (changedAt <= revision) this.changes.delete(key);
    for (const each of this.history.keys()) if (each <= revision) this.history.delete(each);
  }
}
