import { hasAncestor } from "./ancestors";
import { linearise } from "./linearise";
import type { Mixing, Namespace } from "./namespace";
import { ask, EVERYTHING } from "./questions";

/** A class that got another superclass after it was made. */
interface Adoption {
  readonly namespace: Namespace;
  readonly before: Namespace | undefined;
  readonly after: Namespace | undefined;
  readonly time: number;
}

/** All that has changed the ancestor chains. They follow from this alone, so they can be worked out again. */
export class Chains {
  private readonly adoptions: Adoption[] = [];
  private mixings: Mixing[] = [];

  /** False if Ruby would refuse the mixin as a cycle. */
  mix(mixing: Mixing): boolean {
    const done = linearise(mixing);
    if (done) this.mixings.push(mixing);
    else ask(mixing.mixin, mixing.host);
    return done;
  }

  /** For a class that may be in use already. */
  adopt(subclass: Namespace, superclass: Namespace, time: number): void {
    const before = subclass.superclass;
    // What was asked of the class can no longer be found from its former ancestors.
    if (before && !hasAncestor(superclass, before)) ask(before.singleton, EVERYTHING);
    this.adoptions.push({ namespace: subclass, before, after: superclass, time });
    subclass.inheritFrom(superclass);
  }

  /**
   * Puts every chain back as it was at a time, runs some work that may add mixings, and then makes the later changes
   * again, but for the `dropped` ones. Returns the former segments, or undefined if a mixing is now a cycle.
   */
  revisit(
    time: number,
    dropped: readonly Mixing[],
    work: () => void,
  ): Map<Namespace, readonly Namespace[]> | undefined {
    const former = new Map<Namespace, readonly Namespace[]>();
    for (const { host, mixin } of this.mixings) former.set(host, host.segment).set(mixin, mixin.segment);
    for (const namespace of former.keys()) namespace.unlink();
    for (const { namespace, before } of this.adoptions.toReversed()) reparent(namespace, before);
    this.mixings = this.mixings.filter((mixing) => !dropped.includes(mixing));
    const steps = [...this.mixings, ...this.adoptions].sort((a, b) => a.time - b.time);
    if (!steps.every((step) => step.time > time || repeat(step))) return undefined;
    work();
    return steps.every((step) => step.time <= time || repeat(step)) ? former : undefined;
  }
}

/** Like `inheritFrom`, but the order of `subclasses` stays as loading left it. */
function reparent(namespace: Namespace, superclass: Namespace | undefined): void {
  namespace.superclass = superclass;
  namespace.singletonIfAny?.inheritFrom(superclass?.singleton ?? namespace.metaclass);
}

function repeat(step: Mixing | Adoption): boolean {
  if (!("after" in step)) return linearise(step);
  reparent(step.namespace, step.after);
  return true;
}
