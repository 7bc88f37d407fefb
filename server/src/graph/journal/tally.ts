import { type Marked, now, recording } from "./recording";

/** A set that loading fills but never reads. A member stays for as long as any code that added it is part of the load. */
export class Tally<T> implements Marked {
  /** `latest` is the recording that added it last. */
  private readonly members = new Map<T, { count: number; latest: number }>();

  has(member: T): boolean {
    return this.members.has(member);
  }

  add(member: T): void {
    const entry = this.members.get(member);
    if (entry?.latest === now) return;
    if (entry) {
      entry.count++;
      entry.latest = now;
    } else {
      this.members.set(member, { count: 1, latest: now });
    }
    recording?.marks.push([this, member]);
  }

  unmark(member: T): void {
    const entry = this.members.get(member);
    if (entry && --entry.count === 0) this.members.delete(member);
  }

  /** In no particular order. */
  [Symbol.iterator](): Iterator<T> {
    return this.members.keys();
  }
}
