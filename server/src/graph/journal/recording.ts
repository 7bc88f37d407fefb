import type { NoteChange } from "../../dependencies";

/** One write to the graph or to the loader's state, which can be taken back and made again. */
export interface Change {
  /** With `key`, what those who read it have asked for. Undefined if loading never reads it. */
  readonly holder: object | undefined;
  readonly key: unknown;
  /** Two changes with the same holder, key and value are the same to their readers. */
  readonly value: unknown;
  /** False if it met something else than the last time. It can be undone all the same. */
  redo(): boolean;
  undo(): void;
  /** It has been undone for good. */
  discard?(): void;
  /** Once a pass that made or discarded it has ended: notes the keys of what facts may have read of it. */
  report(note: NoteChange): void;
}

/** Something that counts the entries of the journal that have marked each key. */
export interface Marked {
  unmark(key: unknown): void;
}

/** What some code reads and writes, while it runs. */
export class Recording {
  readonly changes: Change[] = [];
  readonly reads = new Map<object, Set<unknown>>();
  readonly marks: (readonly [Marked, unknown])[] = [];
  readonly timed: { time: number }[] = [];
}

let recordings = 0;

/** Undefined while no code is being recorded. */
export let recording: Recording | undefined;

/**
 * The number of the current recording, or 0. An object keeps it as `born`. Within that recording, it needs no notes:
 * nothing else has seen it yet, and running the code again makes another.
 */
export let now = 0;

/** What the code that is being recorded has read. Undefined too for code that runs again whatever that is. */
let reads: Recording["reads"] | undefined;

export function startRecording(notesReads: boolean): void {
  recording = new Recording();
  reads = notesReads ? recording.reads : undefined;
  now = ++recordings;
}

export function stopRecording(): Recording | undefined {
  const finished = recording;
  recording = reads = undefined;
  now = 0;
  return finished;
}

/** Whatever is born from here on has a higher number. */
export function latestRecording(): number {
  return recordings;
}

export function noteRead(holder: object, key: unknown): void {
  if (!reads) return;
  const keys = reads.get(holder);
  if (keys) keys.add(key);
  else reads.set(holder, new Set<unknown>().add(key));
}

/** Makes a change, and notes it. */
export function make(change: Change): void {
  change.redo();
  recording?.changes.push(change);
}

/** Whatever has a time of loading passes through here, so that it moves when an edit adds or removes earlier events. */
export function timed<T extends { readonly time: number }>(record: T): T {
  recording?.timed.push(record);
  return record;
}
