import type { Finding } from "../../evidence/finding";
import { append } from "../../graph/trace";
import { parentPath, relativePath } from "../paths";
import type { ShownFinding } from "../shown-findings";
import type { BaselineEntry } from "./baseline-file";
import { identityOf, storedText } from "./identity";

/** One file's findings, held against a baseline. */
export interface Comparison {
  /** What is left to show. */
  readonly fresh: readonly ShownFinding[];
  /** Those that the baseline has. */
  readonly recorded: readonly ShownFinding[];
  /** The entries, or the part of their counts, that no finding matched. */
  readonly unneeded: readonly BaselineEntry[];
}

/** The findings that a team has accepted for now, in and below one folder. */
export class Baseline {
  readonly folder: string;
  private readonly byPath = new Map<string, BaselineEntry[]>();

  constructor(
    readonly path: string,
    readonly entries: readonly BaselineEntry[],
  ) {
    this.folder = parentPath(path) ?? path;
    for (const entry of entries) append(this.byPath, entry.path, entry);
  }

  entryFor(finding: Finding): BaselineEntry {
    return { path: this.storedPath(finding.at.file.path), ...identityOf(finding), count: 1 };
  }

  entriesOf(path: string): readonly BaselineEntry[] {
    return this.byPath.get(this.storedPath(path)) ?? [];
  }

  /**
   * An entry takes as many findings as it counts: first those in its own scope, and then those anywhere in the file, since
   * code may move to another method and a method may be renamed.
   */
  compare(path: string, findings: readonly ShownFinding[]): Comparison {
    const open = this.entriesOf(path).map((entry) => ({ ...entry }));
    if (open.length === 0) return { fresh: findings, recorded: [], unneeded: [] };
    const unmatched = new Map(findings.filter(({ mirror }) => !mirror).map((each) => [each, identityOf(each)]));
    for (const scopeCounts of [true, false]) {
      for (const [finding, { rule, scope, code }] of unmatched) {
        const alike = open.filter((entry) => entry.count > 0 && entry.rule === rule && entry.code === code);
        const match = alike.find((entry) => !scopeCounts || entry.scope === scope);
        if (!match) continue;
        match.count--;
        unmatched.delete(finding);
      }
    }
    const isFresh = (finding: ShownFinding): boolean => finding.mirror || unmatched.has(finding);
    return {
      fresh: findings.filter(isFresh),
      recorded: findings.filter((finding) => !isFresh(finding)),
      unneeded: open.filter(({ count }) => count > 0),
    };
  }

  private storedPath(path: string): string {
    return storedText(relativePath(this.folder, path));
  }
}
