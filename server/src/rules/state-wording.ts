import type { Evidence, Location, Report } from "../evidence/finding";
import { firstLineOf } from "../evidence/locations";
import { onePerClass, type Run } from "../semantics/state/runs";
import type { Site } from "../syntax/source-file";
import { named } from "./wording";

const MAX_EVIDENCE = 5;

export function atSite(site: Site, message: string): Evidence {
  return { at: firstLineOf(site), message };
}

/** "`Order` changes it here", once for each class. The place of the finding itself is left out. */
export function atRuns(runs: readonly Run[], does: string, reported: Site): Evidence[] {
  return onePerClass(runs)
    .filter(({ site }) => site.node !== reported.node)
    .slice(0, MAX_EVIDENCE)
    .map(({ subject, site }) => atSite(site, `${named(subject)} ${does} here`));
}

/** One report for each place, or for each place that `placeOf` picks: the first without doubts, or else the first. */
export function onePerPlace(reports: readonly Report[], placeOf = (report: Report): Location => report.at): Report[] {
  const isUndoubted = ({ doubts = [] }: Report): boolean => doubts.length === 0;
  return reports.filter((report) => {
    const { file, start } = placeOf(report);
    const there = reports.filter((other) => placeOf(other).file === file && placeOf(other).start === start);
    return report === (there.find(isUndoubted) ?? there[0]);
  });
}
