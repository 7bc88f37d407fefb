import type { Claim, Evidence } from "../../../evidence/finding";
import type { Namespace } from "../../../graph/namespace";
import type { Occurrence } from "../../../graph/trace";

/** One piece of a hook's or macro's code that ran twice for a class, with what the second run broke. */
export interface Repeat {
  readonly host: Namespace;
  readonly first: Occurrence;
  readonly second: Occurrence;
  readonly claim: Claim;
  /** What the second run does, as a clause: "resets `@fields`". */
  readonly harm: string;
  readonly evidence: readonly Evidence[];
}
