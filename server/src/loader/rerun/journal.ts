import type { NoteChange } from "../../dependencies";
import { latestRecording, startRecording, stopRecording } from "../../graph/journal/recording";
import { Differences, type MayLoad } from "./differences";
import { Entry } from "./entry";
import { noteGraphChanges } from "./graph-changes";
import { Rerun } from "./rerun";
import { Body, isEmpty, type Part, type Reuse, Step, takeDisplaced } from "./steps";

/** A place in a pass: how many entries lie behind it, and the time. */
interface Position {
  readonly passed: number;
  readonly time: number;
}

/** Keys of a holder outside the journal that an edit has changed for all the recordings up to one. */
interface Premise {
  readonly holder: object;
  readonly keys: ReadonlySet<unknown>;
  readonly lastRecording: number;
}

/**
 * What each step of a load read and wrote. A *pass* goes through the steps in order. At the first one that an edit
 * reaches, it undoes all from there on. It then runs a step again if that has read something that differs by now, and
 * otherwise only makes its changes again.
 */
export class Journal {
  /** The entries whose changes are in force, in order. */
  private readonly applied: Entry[] = [];
  /** How many of them this pass has left behind. The rest have not been undone yet. */
  private passed = 0;
  private pass = 1;
  private differences: Differences;
  private premises: Premise[] = [];
  /** The step that is being recorded, and the time at which its current entry began. */
  private step: Step | undefined;
  private start = 0;
  /** The step that runs in every pass, so that what it reads needs no notes. */
  private last: Step | undefined;
  private rerun: Rerun | undefined;
  /** The entries that were recorded or dropped since the last pass ended. The first pass has no need of them. */
  private changed: Entry[] | undefined;
  /** How many steps have run, in all passes. */
  stepsRun = 0;

  constructor(
    private readonly timer: { clock: number },
    private readonly mayLoad: MayLoad,
  ) {
    this.differences = new Differences(mayLoad);
  }

  /** Goes back to the first step. A pass may be under way. */
  beginPass(): void {
    this.passed = this.timer.clock = 0;
  }

  /** Every step has been visited. Notes what has changed since the last pass, and returns false if that cannot be told. */
  endPass(note: NoteChange): boolean {
    const isTold = this.changed !== undefined && noteGraphChanges(this.changed, this.differences, note);
    this.pass++;
    this.premises = [];
    this.changed = [];
    this.differences = new Differences(this.mayLoad);
    return isTold;
  }

  /** Something that steps read, but that none of them writes, has changed. */
  changePremise(holder: object, keys: ReadonlySet<unknown>): void {
    if (keys.size > 0) this.premises.push({ holder, keys, lastRecording: latestRecording() });
  }

  /** Brings a step up to date that needs no caller. Those that have never run must come after all that have. */
  visit(step: Step): void {
    if (step.isDue) return this.record(step);
    const start = this.position;
    if (!this.repeat(step.parts)) this.runAgain(step.parts, start, () => this.record(step));
  }

  /** The same for the last step, which reads too much to keep track of. It writes only through the steps inside it. */
  visitLast(step: Step): void {
    this.last = step;
    this.runAgain(step.parts, this.position, () => this.record(step));
  }

  /** Does some work as a step inside the current one. */
  nest(reuse: Reuse, work: () => void): void {
    this.aside((parts) => {
      const kept = this.rerun?.take(reuse);
      const step = kept ?? new Step(work, reuse);
      parts.push(step);
      if (kept) this.visit(kept);
      else this.record(step);
    });
  }

  /** Runs the steps of a body inside the current one. */
  nestBody(body: Body): void {
    this.aside((parts) => {
      parts.push(body);
      for (const step of body.steps) this.record(step);
    });
  }

  private get position(): Position {
    return { passed: this.passed, time: this.timer.clock };
  }

  private record(step: Step): void {
    const outer = this.step;
    this.step = step;
    this.stepsRun++;
    step.isDue = false;
    step.parts = [];
    this.open();
    try {
      step.work();
    } finally {
      this.close();
      this.step = outer;
      step.parts = step.parts.slice();
    }
  }

  /** Interrupts the recording of the current step. */
  private aside(work: (parts: Part[]) => void): void {
    this.close();
    try {
      work((this.step as Step).parts);
    } finally {
      this.open();
    }
  }

  private open(): void {
    this.start = this.timer.clock;
    startRecording(this.step !== this.last);
  }

  private close(): void {
    const recording = stopRecording();
    if (!recording || isEmpty(recording)) return;
    const entry = new Entry(recording, latestRecording(), this.start, this.timer.clock - this.start);
    entry.pass = this.pass;
    this.step?.parts.push(entry);
    this.passed = this.applied.push(entry);
    this.rerun?.add(entry);
    this.changed?.push(entry);
  }

  /** Goes over the parts of a step without running its own code. False if that must run after all. */
  private repeat(parts: readonly Part[]): boolean {
    for (const part of parts) {
      if (part instanceof Step) this.visit(part);
      else if (!(part instanceof Entry ? this.repeatEntry(part) : this.repeatBody(part))) return false;
    }
    return true;
  }

  private repeatEntry(entry: Entry): boolean {
    if (this.passed === this.applied.length) {
      this.applied.push(entry);
      if (!entry.redo(this.timer.clock) || this.differences.reach(entry)) return false;
    }
    for (const { holder, keys, lastRecording } of this.premises)
      if (entry.serial <= lastRecording && entry.readsAny(holder, (key) => keys.has(key))) return false;
    entry.pass = this.pass;
    this.passed++;
    this.timer.clock += entry.duration;
    return true;
  }

  private repeatBody(body: Body): boolean {
    const { steps } = body;
    for (let at = 0; at <= steps.length; at++) {
      const step = steps[at];
      if (step?.isDue || (step ?? body).displaced.length > 0) {
        let end = at;
        while (steps[end]?.isDue) end++;
        if (!this.takeOnEdit(body, at, end)) return false;
        at = end - 1;
      } else if (step && !this.repeatStatement(body, step)) {
        return false;
      }
    }
    return true;
  }

  private repeatStatement(body: Body, step: Step): boolean {
    const start = this.position;
    return this.repeat(step.parts) || body.resume(() => this.runAgain(step.parts, start, () => this.record(step)));
  }

  /** Runs the new statements from `from` up to `to` in the place of those that they displace. */
  private takeOnEdit(body: Body, from: number, to: number): boolean {
    const added = body.steps.slice(from, to);
    return body.resume(() => {
      const removed = [...added, body.steps[to] ?? body].flatMap(takeDisplaced);
      this.runAgain(removed, this.position, () => added.forEach((step) => this.record(step)));
    });
  }

  private runAgain(earlier: readonly Part[], start: Position, work: () => void): void {
    this.rewind(start);
    const outer = this.rerun;
    const rerun = (this.rerun = new Rerun(earlier, this.differences, (entry) => this.changed?.push(entry)));
    try {
      work();
    } finally {
      this.rerun = outer;
      rerun.finish();
    }
  }

  private rewind({ passed, time }: Position): void {
    while (this.applied.length > passed) {
      const entry = this.applied.pop() as Entry;
      entry.undo();
      // Each difference that has come up since this pass went by lies further on.
      if (entry.pass === this.pass) entry.epoch = this.differences.epoch;
    }
    this.passed = passed;
    this.timer.clock = time;
  }
}
