import type { Recording } from "../../graph/journal/recording";
import { Entry } from "./entry";

/** What a step consists of, in order: the stretches of its own work, the files that it loaded, and its class body. */
export type Part = Entry | Step | Body;

/** The least that can run again: a statement of one of the project's bodies, a whole file, or a file's turn. */
export class Step {
  parts: Part[] = [];
  /** Set for one that has yet to run in its place. */
  isDue = false;
  /** The statements just before this one that an edit has removed, and whose effects the graph still has. */
  displaced: readonly Step[] = NO_STEPS;

  /** @param reuse For a step inside another: when the outer one runs again and needs the same, this one is kept. */
  constructor(
    readonly work: () => void,
    readonly reuse?: Reuse,
  ) {}
}

/** All that a step depends on beside what it reads. */
export interface Reuse {
  readonly subject: object;
  readonly inputs: readonly unknown[];
}

const NO_STEPS: readonly Step[] = [];

/** The statements of a file, or of a class or module, with one step each. */
export class Body {
  /** As for a step, those that were removed at the end. */
  displaced: readonly Step[] = NO_STEPS;
  /** Set once the step around it has been dropped or has run again. */
  isDropped = false;

  /** @param resume Runs some of its steps outside the call that first ran them. False if only the whole file can run again. */
  constructor(
    public steps: readonly Step[],
    readonly resume: (work: () => void) => boolean,
  ) {}

  /** Puts new steps in the place of some. */
  replace(index: number, count: number, added: readonly Step[]): void {
    const removed = this.steps.slice(index, index + count).flatMap((step) => [...step.displaced, step]);
    for (const step of added) step.isDue = true;
    this.steps = this.steps.toSpliced(index, count, ...added);
    const follower = this.steps[index] ?? this;
    follower.displaced = [...removed, ...follower.displaced];
  }
}

/** The steps that a step or body has displaced, which it then forgets. */
export function takeDisplaced(follower: Step | Body): readonly Step[] {
  const { displaced } = follower;
  follower.displaced = NO_STEPS;
  return displaced;
}

/** Takes some parts apart, down to entries and the steps that could be reused. */
export function dismantle(parts: readonly Part[], pieces: (Entry | Step)[] = []): (Entry | Step)[] {
  for (const part of parts) {
    if (part instanceof Body) {
      part.isDropped = true;
      for (const step of part.steps) dismantle([...step.displaced, step], pieces);
      dismantle(part.displaced, pieces);
    } else if (part instanceof Entry || part.reuse) {
      pieces.push(part);
    } else {
      dismantle(part.parts, pieces);
    }
  }
  return pieces;
}

export function isEmpty({ changes, reads, marks, timed }: Recording): boolean {
  return changes.length + reads.size + marks.length + timed.length === 0;
}
