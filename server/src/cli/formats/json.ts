import { bestFix } from "../../engine/fix-all";
import { type CheckReport, countOf, placeOf } from "../report";
import { jsonDocument } from "../terminal";
import { shownPath } from "../working-directory";
import { patchText } from "./patch";

export function formatJson({ findings, files, skipped, unparsed, notices, fixed }: CheckReport): string {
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
    fixes: fixed?.fixes.map(({ rule, title, safe, paths }) => ({ rule, title, safe, paths: paths.map(shownPath) })),
    diff: fixed?.patches && patchText(fixed.patches),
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
    },
  });
}
