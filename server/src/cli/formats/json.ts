import { bestFix } from "../../engine/fix-all";
import type { Withheld } from "../../evidence/finding";
import { type CheckReport, countOf, placeOf } from "../report";
import { jsonDocument } from "../terminal";
import { shownPath } from "../working-directory";
import { patchText } from "./patch";

function withheldEntry({ at, rule, message, doubts }: Withheld): object {
  const reasons = doubts.map((doubt) => ({
    kind: doubt.kind,
    message: doubt.sentence,
    ...(doubt.at && placeOf(doubt.at)),
  }));
  return { ...placeOf(at), rule, message, doubts: reasons };
}

export function formatJson(report: CheckReport): string {
  const { findings, withheld, files, skipped, unparsed, notices, fixed, baseline } = report;
  return jsonDocument({
    diagnostics: findings.map((finding) => {
      const { at, rule, severity, message, related } = finding;
      const fix = bestFix(finding);
      return {
        ...placeOf(at),
        rule,
        severity,
        message,
        related: related.map((evidence) => ({ ...placeOf(evidence.at), message: evidence.message })),
        fix: fix && { title: fix.title, safe: fix.safe },
      };
    }),
    withheld: report.showsWithheld ? withheld.map(withheldEntry) : undefined,
    fixes: fixed?.fixes.map(({ rule, title, safe, paths }) => ({ rule, title, safe, paths: paths.map(shownPath) })),
    diff: fixed?.patches && patchText(fixed.patches),
    baseline: baseline && {
      recorded: baseline.recorded,
      unneeded: baseline.unneeded.map((entry) => ({ ...entry, path: shownPath(entry.path) })),
      written: baseline.written.map(shownPath),
    },
    unparsed: unparsed.map(placeOf),
    notices: notices.map(({ path, message }) => ({ path: path && shownPath(path), message })),
    summary: {
      files,
      skippedFiles: skipped.length,
      unparsedRegions: unparsed.length,
      errors: countOf(findings, "error"),
      warnings: countOf(findings, "warning"),
      information: countOf(findings, "information"),
      hints: countOf(findings, "hint"),
      withheld: withheld.length,
    },
  });
}
