import type { Span } from "../syntax/nodes";
import type { SourceFile } from "../syntax/source-file";
import type { Doubt, DoubtKind } from "./doubts";

/** `hint` marks the definition that a failing call elsewhere points to. Only errors and warnings fail a check. */
export type Severity = "error" | "warning" | "information" | "hint";

/** A stretch of a file, as offsets into its current text. */
export interface Location extends Readonly<Span> {
  readonly file: SourceFile;
}

export interface Evidence {
  readonly at: Location;
  readonly message: string;
}

/** Replaces a stretch of a file. The edits of one fix do not overlap. */
export interface TextEdit extends Location {
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  /** True if working code behaves as before. */
  readonly safe: boolean;
  readonly edits: readonly TextEdit[];
}

/**
 * What a rule found. `raises`: Ruby will raise when it gets there. `mistake`: the code shows that its author expected
 * something else. `notable`: legal and probably intended, but worth knowing.
 */
export type Claim = "raises" | "mistake" | "notable";

interface Statement {
  readonly at: Location;
  /** Whole sentences, with names in backticks. */
  readonly message: string;
}

interface Supported extends Statement {
  readonly related: readonly Evidence[];
  /** The fixes, best first. They are worked out only when asked for. */
  readonly fixes?: () => readonly Fix[];
}

/** What a rule has to say about one place. `verdict` decides what the user gets of it. */
export interface Report extends Supported {
  readonly claim: Claim;
  /** All that speaks against the claim, the most telling first. */
  readonly doubts?: readonly Doubt[];
}

/** It holds until the next change to any file. */
export interface Finding extends Supported {
  readonly rule: string;
  readonly severity: Severity;
  /** The vague doubts that stand against it. */
  readonly doubts?: readonly DoubtKind[];
}

/** A report that a specific doubt keeps from being a finding. */
export interface Withheld extends Statement {
  readonly rule: string;
  readonly doubts: readonly Reason[];
}

/** A doubt, as it is shown. */
export interface Reason extends Omit<Doubt, "site"> {
  readonly at: Location | undefined;
}

/** Something that went wrong outside the user's code: a skipped file, a missing gem, a rule that threw. */
export interface Notice {
  readonly path?: string;
  readonly message: string;
  /** If it is about gems that were not found, their names and versions. */
  readonly missingGems?: readonly string[];
}
