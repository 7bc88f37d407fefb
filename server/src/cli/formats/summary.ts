import { bestFix } from "../../engine/fix-all";
import type { BaselineEntry } from "../../workspace/baseline/baseline-file";
import type { BaselineOutcome } from "../apply-baselines";
import { type CheckReport, countOf, listedFindings, placeOf } from "../report";
import { plain } from "../terminal";
import { shownPath } from "../working-directory";

const NAMED_REGIONS = 3;
const NAMED_ENTRIES = 10;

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

/** "app/order.rb: `rate` in Order#total [wrong-side-call]" */
export function describeEntry({ path, rule, scope, code, count }: BaselineEntry): string {
  const times = count > 1 ? `, ${count} times` : "";
  return plain(`${shownPath(path)}: \`${code}\`${scope && ` in ${scope}`}${times} [${rule}]`);
}

function baselineLines({ recorded, unneeded, written }: BaselineOutcome): string[] {
  const findings = counted(recorded, "finding");
  if (written.length > 0) return [`${findings} recorded in ${plain(written.map(shownPath).join(", "))}.`];
  const lines = recorded > 0 ? [`${findings} hidden by the baseline; --no-baseline shows all.`] : [];
  if (unneeded.length === 0) return lines;
  const entries = unneeded.length === 1 ? "1 baseline entry is" : `${unneeded.length} baseline entries are`;
  return [
    ...lines,
    `${entries} no longer needed; --prune-baseline tidies up.`,
    ...unneeded.slice(0, NAMED_ENTRIES).map((entry) => `  - ${describeEntry(entry)}`),
    ...(unneeded.length > NAMED_ENTRIES ? [`  and ${unneeded.length - NAMED_ENTRIES} more`] : []),
  ];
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
  const none = report.baseline?.recorded ? "No new findings" : "No findings";
  const lines = [`${counts.join(", ") || none} in ${counted(report.files, "file")}.`];
  if (report.baseline) lines.push(...baselineLines(report.baseline));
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
