import type { Change, Marked, Recording } from "../../graph/journal/recording";

const NONE: readonly never[] = [];

/** An array that has grown keeps spare room. */
function exactly<T>(items: readonly T[]): readonly T[] {
  return items.length > 0 ? items.slice() : NONE;
}

function flattened(reads: Recording["reads"]): readonly unknown[] {
  const flat: unknown[] = [];
  for (const [holder, keys] of reads) {
    flat.push(holder, keys.size);
    for (const key of keys) flat.push(key);
  }
  return exactly(flat);
}

/** An entry of the journal: what a step read and wrote in one go, with no other step in between. */
export class Entry {
  readonly changes: readonly Change[];
  /** For each holder: the holder, the number of its keys, and those keys. */
  readonly reads: readonly unknown[];
  /** In pairs, a tally and a member. */
  private readonly marks: readonly unknown[];
  private readonly timed: readonly { time: number }[];
  /** The last pass that found it sound, and the last difference that this covers. */
  pass = 0;
  epoch = 0;

  /**
   * @param serial The number of its recording.
   * @param start The time before its first event.
   */
  constructor(
    { changes, reads, marks, timed }: Recording,
    readonly serial: number,
    private start: number,
    readonly duration: number,
  ) {
    this.changes = exactly(changes);
    this.reads = flattened(reads);
    this.marks = marks.length > 0 ? marks.flat() : NONE;
    this.timed = exactly(timed);
  }

  /** Makes its changes again, from another time on. False if one of them met something else than before. */
  redo(start: number): boolean {
    const shift = start - this.start;
    this.start = start;
    if (shift !== 0) for (const record of this.timed) record.time += shift;
    let isSound = true;
    for (const change of this.changes) if (!change.redo()) isSound = false;
    return isSound;
  }

  undo(): void {
    const { changes } = this;
    for (let at = changes.length - 1; at >= 0; at--) (changes[at] as Change).undo();
  }

  /** For one that has been undone for good. */
  discard(): void {
    const { marks } = this;
    for (const change of this.changes) change.discard?.();
    for (let at = 0; at < marks.length; at += 2) (marks[at] as Marked).unmark(marks[at + 1]);
  }

  /** Whether it read one of some keys of a holder. */
  readsAny(holder: object, test: (key: unknown) => boolean): boolean {
    const { reads } = this;
    for (let at = 0; at < reads.length; at += 2 + (reads[at + 1] as number))
      if (reads[at] === holder) return reads.slice(at + 2, at + 2 + (reads[at + 1] as number)).some(test);
    return false;
  }
}
