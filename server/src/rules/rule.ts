import type { Evidence, Report } from "../evidence/finding";
import type { Method } from "../graph/method";
import type { FailingCall } from "../semantics/calls/failing-calls";
import type { Program } from "../semantics/program";
import type { SourceFile } from "../syntax/source-file";

/** The one source of a rule's text: docs/rules/, `mixin-lens explain` and the settings schema are made from it. */
export interface Explanation {
  /** One line, without a full stop. */
  readonly summary: string;
  /** The remaining fields are Markdown, but for the two programs. */
  readonly reports: string;
  /** Why Ruby behaves so. */
  readonly why: string;
  /** A whole program that fails in Ruby and draws this rule. */
  readonly example: string;
  /** The same program mended: it passes in Ruby and draws no error or warning. */
  readonly useInstead: string;
  readonly leavesAlone: string;
  /** What the fix does, and when it is safe. Absent if the rule has none. */
  readonly fix?: string;
}

/** Why a call fails. Its `doubts` add to those that every rule gets from `doubtsAboutCall`. */
export interface CallReport extends Omit<Report, "claim" | "at"> {
  /** The method that the author meant to call. Undefined for that of a library which was not read. */
  readonly meant: Method | undefined;
  /** Shown at the definition, with the same fixes. */
  readonly hint?: Evidence;
  /** True if the rule's `check` reports the cause where it stands. The call then gets only a hint. */
  readonly causeIsReported?: boolean;
}

export interface Rule {
  readonly id: string;
  readonly explanation: Explanation;
  /** The findings that lie in one file. It must not depend on which files were checked before. */
  check?(file: SourceFile, program: Program): Iterable<Report>;
  /** Says why a call fails, if this rule knows. The first rule that does gets the finding: see `CALL_RULES`. */
  explainCall?(call: FailingCall, program: Program): CallReport | undefined;
}
