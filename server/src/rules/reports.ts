import type { Evidence, Location, Report } from "../evidence/finding";
import { locate, nameOf } from "../evidence/locations";
import type { Namespace } from "../graph/namespace";
import { append } from "../graph/trace";
import type { Site, SourceFile } from "../syntax/source-file";
import { named } from "./wording";

/** The least doubted report for each place. Code that runs for several hosts is at fault once. */
export function onePerPlace(reports: Iterable<Report | undefined>): Report[] {
  const byStart = new Map<number, Report>();
  for (const report of reports) {
    const earlier = report && byStart.get(report.at.start);
    if (report && (!earlier || doubtCount(report) < doubtCount(earlier))) byStart.set(report.at.start, report);
  }
  return [...byStart.values()];
}

function doubtCount({ doubts = [] }: Report): number {
  return doubts.length;
}

/** For a rule whose reports lie in other files than their causes: all of them, by the project's files. */
export function byFile(reports: Iterable<Report | undefined>): Map<SourceFile, Report[]> {
  const found = new Map<SourceFile, Report[]>();
  for (const report of reports) if (report?.at.file.role === "project") append(found, report.at.file, report);
  return new Map([...found].map(([file, inFile]) => [file, onePerPlace(inFile)]));
}

/** "`Billing` is declared here". */
export function atDeclaration(namespace: Namespace): Evidence[] {
  const [site] = namespace.declarations;
  return site ? [{ at: nameOf(site), message: `${named(namespace)} is declared here` }] : [];
}

/** The word `super` of a call, without its arguments. */
export function superKeyword({ file, node }: Site): Location {
  return file.evaluatedAt
    ? nameOf({ file, node })
    : locate(file, { start: node.start, end: node.start + "super".length });
}
