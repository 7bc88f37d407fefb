import { bestFix } from "../../engine/fix-all";
import { type CheckReport, countOf, listedFindings, placeOf } from "../report";
import { plain } from "../terminal";

const NAMED_REGIONS = 3;

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** What was fixed, and what a flag would fix. */
export function fixLines({ findings, fixed }: CheckReport): string[] {
  const lines: string[] = [];
  const { fixes = [], patches } = fixed ?? {};
  const files = new Set(fixes.flatMap(({ paths }) => paths)).size;
  if (fixes.length > 0)
    lines.push(
      `${patches ? "Would apply" : "Applied"} ${fixes.length} ${fixes.length === 1 ? "fix" : "fixes"} to ${counted(files, "file")}.`,
    );
  const offers = findings.flatMap((finding) => bestFix(finding) ?? []);
  const safe = fixed ? 0 : offers.filter((fix) => fix.safe).length;
  const unsafe = fixes.some((fix) => !fix.safe) ? 0 : offers.filter((fix) => !fix.safe).length;
  const flags = [
    ...(safe > 0 ? [`${safe} with --fix`] : []),
    ...(unsafe > 0 ? [`${unsafe}${safe > 0 ? " more" : ""} with --unsafe-fixes`] : []),
  ];
  return flags.length > 0 ? [...lines, `Fixable: ${flags.join(", ")}.`] : lines;
}

/** The closing lines: what was found, and what could not be looked at. */
export function summaryLines(report: CheckReport): string[] {
  const findings = listedFindings(report);
  const counts = (
    [
      ["error", "error"],
      ["warning", "warning"],
      ["information", "information finding"],
      ["hint", "hint"],
    ] as const
  ).flatMap(([severity, noun]) => (countOf(findings, severity) > 0 ? counted(countOf(findings, severity), noun) : []));
  const lines = [`${counts.join(", ") || "No findings"} in ${counted(report.files, "file")}.`];
  if (report.withheld.length > 0) {
    const hint = report.showsWithheld ? "" : "; --show-withheld says why";
    lines.push(`${counted(report.withheld.length, "possible finding")} withheld${hint}.`);
  }
  if (report.skipped.length > 0) lines.push(`${counted(report.skipped.length, "file")} skipped.`);
  if (report.unparsed.length > 0) {
    const places = report.unparsed
      .slice(0, NAMED_REGIONS)
      .map(placeOf)
      .map(({ path, line }) => `${plain(path)}:${line}`);
    const more = report.unparsed.length > NAMED_REGIONS ? ` and ${report.unparsed.length - NAMED_REGIONS} more` : "";
    lines.push(`${counted(report.unparsed.length, "region")} did not parse: ${places.join(", ")}${more}.`);
  }
  return lines;
}
