import type { Finding, Fix, Notice } from "../evidence/finding";
import { applyEdits } from "../fixes/editing/edits";
import type { Program } from "../semantics/program";
import type { Outline } from "../syntax/outline";
import { chooseCompatible, isFixedInBulk, type Offer } from "./fix-pass";

/** A pass makes one change to each module, so this is also the most methods that move out of one module in a run. */
const MAX_PASSES = 200;

/** A project whose files can be changed in memory alone. */
export interface Draft {
  readonly program: Program;
  /** After the config and the suppression comments. */
  findings(path: string): readonly Finding[];
  outline(text: string): Outline;
  setFile(path: string, text: string, outline: Outline): void;
}

export interface FixOptions {
  /** The files whose findings are fixed. A fix may edit others too. */
  readonly paths: readonly string[];
  readonly unsafe: boolean;
  /** A fix that needs a file which may not be edited is left out whole. */
  readonly mayEdit: (path: string) => boolean;
  /** Ends once no fix is waiting for another, which spares a last check of the changed project. */
  readonly hurry?: boolean;
}

export interface AppliedFix {
  readonly rule: string;
  readonly title: string;
  readonly safe: boolean;
  /** The files that it edits. */
  readonly paths: readonly string[];
}

export interface Rewrite {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

export interface FixPlan {
  readonly fixes: readonly AppliedFix[];
  /** In path order. */
  readonly rewrites: readonly Rewrite[];
  readonly notices: readonly Notice[];
}

/** The fix that bulk fixing considers: the best, never a lesser one that happens to be safe. One that throws costs a notice. */
export function bestFix(finding: Finding, onNotice?: (notice: Notice) => void): Fix | undefined {
  try {
    return isFixedInBulk(finding) ? finding.fixes?.()[0] : undefined;
  } catch (error) {
    onNotice?.({
      path: finding.at.file.path,
      message: `has a finding of ${finding.rule} whose fix failed: ${error instanceof Error ? error.message : String(error)}`,
    });
    return undefined;
  }
}

function keyOf({ rule, at, message }: Finding): string {
  return JSON.stringify([rule, at.file.path, message]);
}

function pathsOf({ edits }: Fix): string[] {
  return [...new Set(edits.map(({ file }) => file.path))];
}

function countsByKey(findings: readonly Finding[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const key of findings.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

function offersFor(findings: readonly Finding[], { unsafe, mayEdit }: FixOptions, notices: Notice[]): Offer[] {
  return findings.flatMap((finding) => {
    const fix = bestFix(finding, (notice) => notices.push(notice));
    return fix && (fix.safe || unsafe) && pathsOf(fix).every(mayEdit) ? [{ finding, fix }] : [];
  });
}

function resultsOf(draft: Draft, offers: readonly Offer[]): (Rewrite & { readonly outline: Outline })[] {
  const texts = applyEdits(offers.flatMap(({ fix }) => fix.edits));
  return [...texts].map(([{ path, text: before }, after]) => ({ path, before, after, outline: draft.outline(after) }));
}

/** Fixes a draft pass by pass, until no fix is left. */
export function fixAll(draft: Draft, options: FixOptions): FixPlan {
  const fixes: AppliedFix[] = [];
  const notices: Notice[] = [];
  const rewrites = new Map<string, Rewrite>();
  /** How many such findings there were when one was last fixed. If there are no fewer now, fixing it again would never end. */
  const countWhenFixed = new Map<string, number>();
  for (let pass = 0; ; pass++) {
    const findings = options.paths.flatMap((path) => draft.findings(path)).filter(isFixedInBulk);
    const counts = countsByKey(findings);
    const hasDwindled = (key: string): boolean => (counts.get(key) ?? 0) < (countWhenFixed.get(key) ?? Infinity);
    const offers = offersFor(
      findings.filter((finding) => hasDwindled(keyOf(finding))),
      options,
      notices,
    );
    if (offers.length === 0) break;
    if (pass === MAX_PASSES) {
      notices.push({ message: `Fixing stopped after ${MAX_PASSES} passes. Run it again for the rest.` });
      break;
    }

    const { chosen, deferred } = chooseCompatible(draft.program, offers);
    const results = resultsOf(draft, chosen);
    const broken = results.filter(({ outline }) => outline.damage.length > 0).map(({ path }) => path);
    const culprits = chosen.filter(({ fix }) => pathsOf(fix).some((path) => broken.includes(path)));
    for (const path of broken)
      notices.push({ path, message: "was not fixed in full: a fix would have left a syntax error in it." });
    for (const { finding } of culprits) countWhenFixed.set(keyOf(finding), 0);
    if (culprits.length > 0) continue;

    for (const { finding, fix } of chosen) {
      countWhenFixed.set(keyOf(finding), counts.get(keyOf(finding)) ?? 0);
      fixes.push({ rule: finding.rule, title: fix.title, safe: fix.safe, paths: pathsOf(fix) });
    }
    for (const { path, before, after } of results)
      rewrites.set(path, { path, before: rewrites.get(path)?.before ?? before, after });
    if (options.hurry && !deferred) break;
    for (const { path, after, outline } of results) draft.setFile(path, after, outline);
  }
  return {
    fixes,
    notices,
    rewrites: [...rewrites.values()]
      .filter(({ before, after }) => before !== after)
      .sort((a, b) => (a.path < b.path ? -1 : 1)),
  };
}

/** The parts of a plan that stand or fall together: files that one fix, or a chain of fixes, connects. */
export function inseparableParts({ fixes, rewrites }: FixPlan): Pick<FixPlan, "fixes" | "rewrites">[] {
  const groups = new Map<string, Set<string>>();
  for (const { paths } of fixes) {
    const group = new Set(paths.flatMap((path) => [...(groups.get(path) ?? [path])]));
    for (const path of group) groups.set(path, group);
  }
  return [...new Set(groups.values())].map((group) => ({
    fixes: fixes.filter(({ paths }) => paths.some((path) => group.has(path))),
    rewrites: rewrites.filter(({ path }) => group.has(path)),
  }));
}
