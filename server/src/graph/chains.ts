import type { NoteChange } from "../dependencies";
import { hasAncestor } from "./ancestors";
import { type Change, recording } from "./journal/recording";
import { linearise, takeBack } from "./linearise";
import type { Mixing, Namespace } from "./namespace";
import { ask, EVERYTHING } from "./questions";

/** A mixing in the journal. Where it puts each module is worked out again from the chains that it meets. */
export class MixingChange implements Change {
  readonly holder = undefined;
  readonly key = undefined;
  private isMade = true;

  constructor(readonly value: Mixing) {}

  redo(): boolean {
    return (this.isMade = linearise(this.value));
  }

  undo(): void {
    if (this.isMade) takeBack(this.value);
  }

  report(note: NoteChange): void {
    const { host, mixin } = this.value;
    note(host.storedMixins);
    for (const copy of host.storedCopies) note(copy.host.storedMixins);
    for (const module of mixin.storedSegment) note(module.storedHosts);
  }
}

/** False if Ruby would refuse the mixin as a cycle. */
export function mix(mixing: Mixing): boolean {
  const isMade = linearise(mixing);
  if (isMade) recording?.changes.push(new MixingChange(mixing));
  else ask(mixing.mixin, mixing.host);
  return isMade;
}

/** Gives a superclass to a class that may be in use already. */
export function adopt(subclass: Namespace, superclass: Namespace): void {
  const before = subclass.superclass;
  // What was asked of the class can no longer be found from its former ancestors.
  if (before && !hasAncestor(superclass, before)) for (const side of [before, before.singleton]) ask(side, EVERYTHING);
  subclass.inheritFrom(superclass);
}
