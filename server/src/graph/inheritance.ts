import type { NoteChange } from "../dependencies";
import { push, takeOut } from "./journal/changes";
import { type Change, make, now, recording } from "./journal/recording";
import type { Namespace } from "./namespace";
import { IDENTITY } from "./questions";

/** Singleton classes are made on demand, by the rules too, so they follow their class outside the journal. */
function alignSingleton({ storedSingleton, superclass, metaclass }: Namespace): void {
  if (storedSingleton) reparent(storedSingleton, superclass ? superclass.singleton : metaclass);
}

/** Sets a superclass outside the journal. `position` is the place among its subclasses, by default the last. */
export function reparent(namespace: Namespace, superclass: Namespace | undefined, position?: number): void {
  if (namespace.superclass) takeOut(namespace.superclass.storedSubclasses, namespace);
  namespace.superclass = superclass;
  superclass?.storedSubclasses.splice(position ?? superclass.storedSubclasses.length, 0, namespace);
  alignSingleton(namespace);
}

/** A class gets another superclass after it was made. */
class Adoption implements Change {
  readonly key = IDENTITY;
  private former: Namespace | undefined;
  private position: number | undefined;
  private isMade = false;

  constructor(
    readonly holder: Namespace,
    readonly value: Namespace,
  ) {}

  redo(): boolean {
    this.isMade = !this.holder.isDiscarded && !this.value.isDiscarded;
    if (!this.isMade) return false;
    const expected = this.former;
    this.former = this.holder.superclass;
    this.position = this.former?.storedSubclasses.lastIndexOf(this.holder);
    reparent(this.holder, this.value);
    return this.former === expected;
  }

  undo(): void {
    if (this.isMade) reparent(this.holder, this.former, this.position);
  }

  report(note: NoteChange): void {
    note(this.value.storedSubclasses);
    if (this.former) note(this.former.storedSubclasses);
  }
}

export function inherit(namespace: Namespace, superclass: Namespace): void {
  if (namespace.born !== now || namespace.superclass) return make(new Adoption(namespace, superclass));
  namespace.superclass = superclass;
  push(superclass.storedSubclasses, namespace);
  alignSingleton(namespace);
}

/** The making of a namespace. Nothing reaches one that is yet to be made again, so only its end matters. */
class Birth implements Change {
  readonly holder = undefined;
  readonly key = undefined;

  constructor(readonly value: Namespace) {}

  redo(): boolean {
    return true;
  }

  undo(): void {}

  report(): void {}

  discard(): void {
    this.value.isDiscarded = true;
    for (let singleton = this.value.storedSingleton; singleton; singleton = singleton.storedSingleton) {
      singleton.isDiscarded = true;
      if (singleton.superclass) takeOut(singleton.superclass.storedSubclasses, singleton);
    }
  }
}

export function noteBirth(namespace: Namespace): void {
  recording?.changes.push(new Birth(namespace));
}
