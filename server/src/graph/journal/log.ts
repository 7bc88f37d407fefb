import { dependOn } from "../../dependencies";
import { push } from "./changes";

/** A list that loading fills in the order of time, and that no step of the journal reads. */
export class Log<T> {
  private readonly items: T[] = [];

  get all(): readonly T[] {
    dependOn(this.items);
    return this.items;
  }

  add(item: T): void {
    push(this.items, item);
  }
}
