/**
 * What a fact depends on. Whatever an edit can change has a *key*: a name, a node, or the list or table that holds it.
 * Its getter passes that key to `dependOn`, and the code that changes it passes the same key to a `NoteChange`.
 */

export type NoteChange = (key: unknown) => void;

/** The keys that the fact which is being worked out has read. Undefined where no edits will follow. */
let reads: Set<unknown> | undefined;

export function dependOn(key: unknown): void {
  if (reads !== undefined) reads.add(key);
}

/** For a getter whose key costs something to find or to make. */
export function isWatched(): boolean {
  return reads !== undefined;
}

/** Sends the keys that are read from now on to a set, and returns the one that they went to before. */
export function watchReads(next: Set<unknown> | undefined): Set<unknown> | undefined {
  const outer = reads;
  reads = next;
  return outer;
}

/** Does work whose result has keys of its own, as an index has. */
export function unwatched<T>(work: () => T): T {
  const outer = watchReads(undefined);
  try {
    return work();
  } finally {
    watchReads(outer);
  }
}
