import type { Site } from "../syntax/source-file";

/**
 * A `vague` doubt has no tie to the name that a finding is about, so it would take a coincidence to clear the code.
 * A `specific` one has such a tie.
 */
export type Weight = "vague" | "specific";

/** Every reason for which a finding may be wrong. docs/doubts.md says what each prevents, and what it hides. */
export const DOUBTS = {
  /** A superclass or mixin whose source was not read. */
  "unread-ancestor": "vague",
  /** A macro whose source was not read, or could not be followed. */
  "unread-macro": "vague",
  /** A mixin or superclass that is computed at run time. */
  "computed-mixin": "vague",
  /** A method or variable whose whole name is computed at run time. */
  "computed-name": "vague",
  /** An eval of code that cannot be read, or a region that did not parse. */
  "unreadable-code": "vague",
  /** A `method_missing` that does not lead to the near miss. */
  "method-missing": "vague",
  /** A block that is given to code which was not followed, and that may run it with another `self`. */
  "block-self": "vague",
  /** A mixin that may have hosts out of view. */
  "unseen-host": "vague",
  /** The evidence is a call whose receiver is not known. */
  "unknown-receiver": "vague",
  /** The code stands under a condition that cannot be decided. */
  "undecided-condition": "vague",

  /** Code that loading did not run spells the name, or a pattern that it fits. */
  "run-time-code": "specific",
  /** The code tests for the failure, or is ready for it. */
  guarded: "specific",
  /** A macro that was not read is given this very name. */
  "named-to-macro": "specific",
  /** A `method_missing`, a delegation or a `method_added` leads to the near miss. */
  forwarded: "specific",
  /** A library is known to have the name on that side. */
  "library-has-it": "specific",
  /** A subclass or a host has the method, and `self` may be one. */
  "descendant-has-it": "specific",
  /** The call does not look meant for the near miss, and unread code may have another method of its name. */
  namesake: "specific",
  /** The call fails for one host alone, and nothing shows that this host gets there. */
  unreached: "specific",
  /** The pieces of the evidence may never be loaded into one process. */
  "other-program": "specific",
  /** Two pieces of code may run in the other order, or exclude each other. */
  "load-order": "specific",
  /** The code plainly counts on something that was not read, as a `super` or an `included do` does. */
  "relies-on-unread": "specific",
} as const satisfies Record<string, Weight>;

export type DoubtKind = keyof typeof DOUBTS;

export interface Doubt {
  readonly kind: DoubtKind;
  /** The code that gives cause for it, if there is any. */
  readonly site: Site | undefined;
  /**
   * A clause without a full stop, with names in backticks. A vague doubt's follows "unless": "`Base`, which was not
   * read, defines it". A specific one's follows "because": "`Order.install` defines `rate` when it runs".
   */
  readonly sentence: string;
}

export function isSpecific({ kind }: Doubt): boolean {
  return DOUBTS[kind] === "specific";
}

/** One doubt of a kind is as good as many. */
export function firstOfEachKind(doubts: readonly Doubt[]): Doubt[] {
  const byKind = new Map<DoubtKind, Doubt>();
  for (const doubt of doubts) if (!byKind.has(doubt.kind)) byKind.set(doubt.kind, doubt);
  return [...byKind.values()];
}
