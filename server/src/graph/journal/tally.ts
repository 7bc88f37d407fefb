import { dependOn, type NoteChange } from "../../dependencies";
import { type Marked, now, recording } from "./recording";

/** A set that loading fills but never reads. A member stays for as long as any code that added it is part of the load. */
export class Tally<T> implements Marked {
  /** `latest` is the recording that added it last. */
  private readonly members = new Map<T, { count: number; latest: number }>();
  /** Those that have come or gone since the last `reportChanges`. Undefined before the first. */
  private flipped: Set<T> | undefined;

  has(member: T): boolean {
    dependOn(member);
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
      this.flip(member);
    }
    recording?.marks.push([this, member]);
  }

  unmark(member: T): void {
    const entry = this.members.get(member);
    if (!entry || --entry.count > 0) return;
    this.members.delete(member);
    this.flip(member);
  }

  reportChanges(note: NoteChange): void {
    for (const member of this.flipped ?? []) note(member);
    if (this.flipped?.size) note(this);
    this.flipped = new Set();
  }

  /** In no particular order. */
  [Symbol.iterator](): Iterator<T> {
    dependOn(this);
    return this.members.keys();
  }

  private flip(member: T): void {
    if (this.flipped && !this.flipped.delete(member)) this.flipped.add(member);
  }
}
