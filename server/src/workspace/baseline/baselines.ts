import type { Evidence } from "../../evidence/finding";
import type { ConfigProblem } from "../config/config";
import { isRepositoryRoot } from "../discovery/gitignore";
import { readStart, reasonOf, statOf } from "../disk";
import { decodeText } from "../encoding";
import { childPath, parentPath } from "../paths";
import type { ShownFinding } from "../shown-findings";
import { Baseline, type Comparison } from "./baseline";
import { BASELINE_FILE, type BaselineEntry, BaselineError, parseBaseline } from "./baseline-file";
import { markedCode } from "./identity";

/** The baselines of a workspace. The nearest one above a file, up to the repository's root, is the one that counts. */
export class Baselines {
  /** The baselines that cannot be used. They hide nothing. */
  readonly problems: ConfigProblem[] = [];
  private readonly byFolder = new Map<string, Baseline | undefined>();

  /** Reads those that count in some folders, so that their problems are known. */
  load(folders: Iterable<string>): void {
    for (const folder of folders) this.inFolder(folder);
  }

  /** All that have been read. */
  get all(): Baseline[] {
    return [...new Set(this.byFolder.values())].filter((baseline) => baseline !== undefined);
  }

  forFile(path: string): Baseline | undefined {
    return this.inFolder(parentPath(path));
  }

  /** Takes a folder to have an empty baseline, which is yet to be written. */
  start(folder: string): void {
    for (const [known, baseline] of this.byFolder) if (!baseline) this.byFolder.delete(known);
    this.byFolder.set(folder, new Baseline(childPath(folder, BASELINE_FILE), []));
  }

  /** Holds a file's findings against its baseline. */
  compare(path: string, findings: readonly ShownFinding[]): Comparison {
    const shown = findings.filter((finding) => !this.mirrorsRecordedCalls(finding));
    return this.forFile(path)?.compare(path, shown) ?? { fresh: shown, recorded: [], unneeded: [] };
  }

  /** The hint at a definition goes with the failing calls that it points to. */
  private mirrorsRecordedCalls({ mirror, rule, related }: ShownFinding): boolean {
    const isRecorded = ({ at }: Evidence): boolean => {
      const entries = this.forFile(at.file.path)?.entriesOf(at.file.path) ?? [];
      return entries.some((entry) => entry.rule === rule && entry.code === markedCode(at));
    };
    return mirror && related.length > 0 && related.every(isRecorded);
  }

  private inFolder(folder: string | undefined): Baseline | undefined {
    if (folder === undefined) return undefined;
    if (!this.byFolder.has(folder)) this.byFolder.set(folder, this.find(folder));
    return this.byFolder.get(folder);
  }

  private find(folder: string): Baseline | undefined {
    const path = childPath(folder, BASELINE_FILE);
    if (statOf(path)) return new Baseline(path, this.read(path));
    return isRepositoryRoot(folder) ? undefined : this.inFolder(parentPath(folder));
  }

  private read(path: string): BaselineEntry[] {
    try {
      // The limit on the size of source files does not hold here: we must read whatever we wrote.
      return parseBaseline(decodeText(readStart(path, (size) => size)));
    } catch (error) {
      const { line, message } =
        error instanceof BaselineError ? error : new BaselineError(`cannot be read: ${reasonOf(error)}`);
      this.problems.push({ path, line, column: 1, endColumn: 1, message: `This baseline ${message}.` });
      return [];
    }
  }
}
