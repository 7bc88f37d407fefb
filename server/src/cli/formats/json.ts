import { type CheckReport, countOf, placeOf } from "../report";
import { jsonDocument } from "../terminal";
import { shownPath } from "../working-directory";

export function formatJson({ findings, files, skipped, unparsed, notices }: CheckReport): string {
  return jsonDocument({
    diagnostics: findings.map(({ at, rule, severity, message, related }) => ({
      ...placeOf(at), rule, severity, message,
      related: related.map((evidence) => ({ ...placeOf(evidence.at), message: evidence.message })),
    })),
    unparsed: unparsed.map(placeOf),
    notices: notices.map(({ path, message }) => ({ path: path && shownPath(path), message })),
    summary: {
      files, skippedFiles: skipped.length, unparsedRegions: unparsed.length,
      errors: countOf(findings, "error"), warnings: countOf(findings, "warning"), information: countOf(findings, "information"), hints: countOf(findings, "hint"),
    },
  });
}
