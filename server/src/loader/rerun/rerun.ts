import { compare } from "./compare";
import type { Differences } from "./differences";
import { Entry } from "./entry";
import { dismantle, type Part, type Reuse, type Step } from "./steps";

/** Some code that is running again, beside what is left of its earlier run. */
export class Rerun {
  private readonly earlier: readonly (Entry | Step)[];
  /** Where each reusable step stands in `earlier`. */
  private readonly positions = new Map<object, number>();
  private next = 0;
  /** Since the last comparison: the entries that were dropped, and those that came in their place. */
  private dropped: Entry[] = [];
  private recorded: Entry[] = [];

  /** @param parts They have been undone. */
  constructor(
    parts: readonly Part[],
    private readonly differences: Differences,
  ) {
    this.earlier = dismantle(parts);
    this.earlier.forEach(
      (piece, at) => piece instanceof Entry || this.positions.set((piece.reuse as Reuse).subject, at),
    );
  }

  add(entry: Entry): void {
    this.recorded.push(entry);
  }

  /** The earlier run's step for the same work, if that is still ahead. What came before it is dropped. */
  take({ subject, manner }: Reuse): Step | undefined {
    const at = this.positions.get(subject) ?? -1;
    const step = at >= this.next ? (this.earlier[at] as Step) : undefined;
    if (!step || step.reuse?.manner !== manner) return undefined;
    this.settleUpTo(at);
    this.next++;
    return step;
  }

  /** @param isLast Whether no code follows that could tell a difference. */
  finish(isLast: boolean): void {
    if (isLast) this.drop(this.earlier.slice(this.next));
    else this.settleUpTo(this.earlier.length);
  }

  private settleUpTo(end: number): void {
    this.drop(this.earlier.slice(this.next, end));
    this.next = end;
    compare(this.dropped, this.recorded, this.differences);
    this.dropped = [];
    this.recorded = [];
  }

  private drop(pieces: readonly (Entry | Step)[]): void {
    for (const piece of pieces) {
      if (piece instanceof Entry) {
        piece.discard();
        this.dropped.push(piece);
      } else {
        this.drop(dismantle(piece.parts));
      }
    }
  }
}
