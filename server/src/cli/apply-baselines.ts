import { RULE_IDS } from "../engine/rule-ids";
import type { Finding } from "../evidence/finding";
import { append } from "../graph/trace";
import type { Project } from "../workspace/discovery/projects";
import type { Baseline, Comparison } from "../workspace/baseline/baseline";
import { BASELINE_FILE, type BaselineEntry } from "../workspace/baseline/baseline-file";
import { Baselines } from "../workspace/baseline/baselines";
import { storedText } from "../workspace/baseline/identity";
import { writeBaseline } from "../workspace/baseline/write-baseline";
import { describeProblem } from "../workspace/config/config";
import { isSelected, type RuleSelection } from "../workspace/config/rule-selection";
import { isRepositoryRoot } from "../workspace/discovery/gitignore";
import { reasonOf } from "../workspace/disk";
import { isWithin, parentPath, pathsUpFrom, resolvePath } from "../workspace/paths";
import type { ShownFinding } from "../workspace/shown-findings";
import type { Collected } from "./collect-report";
import { UsageError } from "./command";
import type { CheckReport } from "./report";
import { describeNotice, shownPath, workingDirectory } from "./working-directory";

export interface BaselineFlags extends RuleSelection {
  /** False under `--no-baseline`. */
  readonly baseline?: boolean;
  readonly writeBaseline?: boolean;
  readonly pruneBaseline?: boolean;
}

/** What the baselines did in one run. */
export interface BaselineOutcome {
  /** How many findings they hide. */
  readonly recorded: number;
  /** The entries that no finding matches any more, with absolute paths. */
  readonly unneeded: readonly BaselineEntry[];
  /** The baselines that were written. */
  readonly written: readonly string[];
}

/** What a run says of one baseline. */
interface Review extends Comparison {
  readonly baseline: Baseline;
  /** The entries that the run cannot judge. They stay as they are. */
  readonly unjudged: readonly BaselineEntry[];
}

/** Whether a run can tell that an entry is needed: it looked for that rule's findings, in all of that file. */
type Coverage = (baseline: Baseline, entry: BaselineEntry) => boolean;

function coverageOf({ projects, skipped, unparsed }: Collected, selection: RuleSelection): Coverage {
  const named = new Set(projects.flatMap((project) => project.named).map(storedText));
  const readInPart = new Set([...skipped, ...unparsed.map(({ file }) => file.path)].map(storedText));
  return ({ folder }, { path: relative, rule }) => {
    const path = storedText(resolvePath(folder, relative));
    if (!isWithin(named, path) || readInPart.has(path)) return false;
    // A rule that we do not know may be a newer release's.
    return RULE_IDS.includes(rule) && isSelected(selection, rule);
  };
}

/** A new baseline goes to the root of the outermost project, unless a repository's root hides that from the file. */
function folderForNewBaseline(path: string, projects: readonly Project[]): string {
  const own = parentPath(path) ?? path;
  const folders = [...pathsUpFrom(own)];
  const root = folders.findLast((each) => projects.some(({ roots }) => roots.includes(each)));
  const top = root ?? (folders.includes(workingDirectory()) ? workingDirectory() : own);
  return folders.find((each) => each === top || isRepositoryRoot(each)) ?? own;
}

function review(baseline: Baseline, comparisons: ReadonlyMap<string, Comparison>, covers: Coverage): Review {
  const compared = new Set([...comparisons.keys()].flatMap((path) => baseline.entriesOf(path)));
  const all = [...comparisons.values()];
  // The file of an entry that was not compared is gone, or is no longer checked.
  const unmatched = [
    ...all.flatMap(({ unneeded }) => unneeded),
    ...baseline.entries.filter((each) => !compared.has(each)),
  ];
  return {
    baseline,
    fresh: all.flatMap(({ fresh }) => fresh),
    recorded: all.flatMap(({ recorded }) => recorded),
    unneeded: unmatched.filter((entry) => covers(baseline, entry)),
    unjudged: unmatched.filter((entry) => !covers(baseline, entry)),
  };
}

function rewrite({ baseline, unjudged, recorded }: Review): string {
  try {
    writeBaseline(baseline.path, [...unjudged, ...recorded.map((finding) => baseline.entryFor(finding))]);
    return baseline.path;
  } catch (error) {
    throw new UsageError(`${shownPath(baseline.path)} cannot be written: ${reasonOf(error)}`);
  }
}

/** Holds the findings against the baselines above their files. Returns those to show, and a review of each baseline. */
function compareAll(
  collected: Collected,
  baselines: Baselines,
  covers: Coverage,
): { shown: ShownFinding[]; reviews: Review[] } {
  const byFile = new Map<string, ShownFinding[]>();
  for (const finding of collected.findings) append(byFile, finding.at.file.path, finding);
  const comparisons = collected.checked.map((path) => [path, baselines.compare(path, byFile.get(path) ?? [])] as const);
  const reviews = baselines.all.map((baseline) => {
    const own = comparisons.filter(([path]) => baselines.forFile(path) === baseline);
    return review(baseline, new Map(own), covers);
  });
  return { shown: comparisons.flatMap(([, { fresh }]) => fresh), reviews };
}

/** Hints never fail a check, and the one at a definition goes with the call that it points to. */
function isWorthRecording({ severity }: Finding): boolean {
  return severity !== "hint";
}

/** Takes the recorded findings out of a run's, and rewrites the baselines if the flags ask for it. */
export function applyBaselines(collected: Collected, flags: BaselineFlags): Pick<CheckReport, "findings" | "baseline"> {
  const { projects, checked, findings } = collected;
  const baselines = new Baselines();
  baselines.load(projects.flatMap(({ roots }) => roots));
  if (flags.writeBaseline) {
    const inNeed = findings.filter(isWorthRecording).map(({ at }) => at.file.path);
    // A clean project gets an empty baseline.
    for (const path of inNeed.length > 0 ? inNeed : checked.slice(0, 1))
      if (!baselines.forFile(path)) baselines.start(folderForNewBaseline(path, projects));
  }
  const { shown, reviews } = compareAll(collected, baselines, coverageOf(collected, flags));
  const [problem] = baselines.problems;
  if (problem) throw new UsageError(describeNotice({ path: problem.path, message: describeProblem(problem) }));
  if (reviews.length === 0 && flags.pruneBaseline) throw new UsageError(`there is no ${BASELINE_FILE} to prune`);
  if (reviews.length === 0) return { findings };

  if (flags.writeBaseline) {
    const grown = reviews.map((each) => ({
      ...each,
      recorded: [...each.recorded, ...each.fresh.filter(isWorthRecording)],
    }));
    const left = shown.filter((finding) => !finding.mirror && !isWorthRecording(finding));
    return { findings: left, baseline: { recorded: countRecorded(grown), unneeded: [], written: grown.map(rewrite) } };
  }
  const recorded = countRecorded(reviews);
  if (flags.pruneBaseline)
    return { findings: shown, baseline: { recorded, unneeded: [], written: reviews.map(rewrite) } };
  const unneeded = reviews.flatMap((each) =>
    each.unneeded.map((entry) => ({ ...entry, path: resolvePath(each.baseline.folder, entry.path) })),
  );
  return { findings: shown, baseline: { recorded, unneeded, written: [] } };
}

function countRecorded(reviews: readonly Review[]): number {
  return reviews.reduce((sum, { recorded }) => sum + recorded.length, 0);
}
