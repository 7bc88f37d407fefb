import { append } from "../../graph/journal/changes";
import { compare } from "./compare";
import type { Differences } from "./differences";
import { Entry } from "./entry";
import { dismantle, type Part, type Reuse, type Step } from "./steps";

function hasInputs({ reuse }: Step, inputs: readonly unknown[]): boolean {
  return reuse?.inputs.length === inputs.length && reuse.inputs.every((input, index) => input === inputs[index]);
}

/** Some code that is running again, beside what is left of its earlier run. */
export class Rerun {
  private readonly earlier: readonly (Entry | Step)[];
  /** By their subject, where the reusable steps stand in `earlier`. */
  private readonly positions = new Map<object, number[]>();
  private next = 0;
  /** Since the last comparison: the entries that were dropped, and those that came in their place. */
  private dropped: Entry[] = [];
  private recorded: Entry[] = [];

  /**
   * @param parts They have been undone.
   * @param onDrop Gets each entry that is no part of the load any more.
   */
  constructor(
    parts: readonly Part[],
    private readonly differences: Differences,
    private readonly onDrop: (entry: Entry) => void,
  ) {
    this.earlier = dismantle(parts);
    this.earlier.forEach(
      (piece, at) => piece instanceof Entry || append(this.positions, (piece.reuse as Reuse).subject, at),
    );
  }

  add(entry: Entry): void {
    this.recorded.push(entry);
  }

  /** The earlier run's step for the same work, if that is still ahead. What came before it is dropped. */
  take({ subject, inputs }: Reuse): Step | undefined {
    const at = this.positions.get(subject)?.find((each) => each >= this.next && hasInputs(this.stepAt(each), inputs));
    if (at === undefined) return undefined;
    this.settleUpTo(at);
    this.next++;
    return this.stepAt(at);
  }

  finish(): void {
    this.settleUpTo(this.earlier.length);
  }

  private stepAt(position: number): Step {
    return this.earlier[position] as Step;
  }

  private settleUpTo(end: number): void {
    this.drop(this.earlier.slice(this.next, end));
    this.next = end;
    if (this.dropped.length + this.recorded.length === 0) return;
    compare(this.dropped, this.recorded, this.differences);
    this.dropped = [];
    this.recorded = [];
  }

  private drop(pieces: readonly (Entry | Step)[]): void {
    for (const piece of pieces) {
      if (piece instanceof Entry) {
        piece.discard();
        this.dropped.push(piece);
        this.onDrop(piece);
      } else {
        this.drop(dismantle(piece.parts));
      }
    }
  }
}
