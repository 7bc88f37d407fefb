import type { Location, Notice, Severity, Withheld } from "../evidence/finding";
import type { ShownFinding } from "../workspace/shown-findings";
import type { BaselineOutcome } from "./apply-baselines";
import type { FixOutcome } from "./fix-project";
import { shownPath } from "./working-directory";

/** The outcome of `check`, which each format prints in its own way. */
export interface CheckReport {
  /** By path, then by position. */
  readonly findings: readonly ShownFinding[];
  /** What the rules would report but for a doubt, in the same order. */
  readonly withheld: readonly Withheld[];
  /** Whether to list those, and not only count them. */
  readonly showsWithheld?: boolean;
  /** How many files were checked. */
  readonly files: number;
  readonly skipped: readonly string[];
  /** The regions of the checked files that did not parse. */
  readonly unparsed: readonly Location[];
  readonly notices: readonly Notice[];
  /** Set if a baseline counts for what was checked. The findings are then the new ones. */
  readonly baseline?: BaselineOutcome;
  /** Set if fixes were asked for. Unless it holds patches, the findings are those that are left. */
  readonly fixed?: FixOutcome;
}

/** Lines and columns count from 1, columns in UTF-16 code units. The end is one past the last character. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function placeOf({ file, start, end }: Location): Place {
  const [from, to] = [file.lines.position(start), file.lines.position(end)];
  return {
    path: shownPath(file.path),
    line: from.line + 1,
    column: from.character + 1,
    endLine: to.line + 1,
    endColumn: to.character + 1,
  };
}

/** Without the hints that mirror a failing call: the call's related locations show the same place. */
export function listedFindings({ findings }: CheckReport): ShownFinding[] {
  return findings.filter((finding) => !finding.mirror);
}

export function countOf(findings: readonly ShownFinding[], severity: Severity): number {
  return findings.filter((finding) => finding.severity === severity).length;
}
