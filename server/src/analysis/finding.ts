import type { Span } from "../syntax/nodes";
import type { SourceFile } from "../syntax/source-file";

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

/** What a rule has to say about one place. Names in the message stand in backticks. */
export interface Report {
  readonly severity: Severity;
  readonly at: Location;
  readonly message: string;
  readonly related: readonly Evidence[];
  /** The fixes, best first. They are worked out only when asked for. */
  readonly fixes?: () => readonly Fix[];
}

/** It holds until the next change to any file. */
export interface Finding extends Report {
  readonly rule: string;
}

/** Something that went wrong outside the user's code: a skipped file, a missing gem, a rule that threw. */
export interface Notice {
  readonly path?: string;
  readonly message: string;
}
