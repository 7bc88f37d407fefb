import type { Finding } from "../../evidence/finding";
import { isInside, normalizePath, relativePath } from "../../workspace/paths";
import { type CheckReport, listedFindings, placeOf } from "../report";
import { plain } from "../terminal";
import { shownPath } from "../working-directory";
import { summaryLines } from "./summary";

const LEVELS = { error: "error", warning: "warning", information: "notice", hint: "notice" } as const;

function escapeData(text: string): string {
  return plain(text).replaceAll("%", "%25");
}

function escapeProperty(text: string): string {
  return text
    .split(/([\r\n:,])/)
    .map((part, index) => (index % 2 ? encodeURIComponent(part) : escapeData(part)))
    .join("");
}

/** GitHub takes the path from the root of the checkout, whatever the step's working directory. */
function annotatedPath(path: string): string {
  const checkout = process.env.GITHUB_WORKSPACE && normalizePath(process.env.GITHUB_WORKSPACE);
  return checkout && isInside(checkout, path) ? relativePath(checkout, path) : shownPath(path);
}

function annotation({ at, severity, rule, message, related }: Finding): string {
  const { line, column, endLine, endColumn } = placeOf(at);
  // GitHub refuses columns on a range of several lines.
  const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : "";
  const evidence = related.map(
    (each) => `${annotatedPath(each.at.file.path)}:${placeOf(each.at).line}: ${each.message}`,
  );
  const properties = `file=${escapeProperty(annotatedPath(at.file.path))},line=${line},endLine=${endLine}${columns},title=${escapeProperty(`Mixin Lens (${rule})`)}`;
  return `::${LEVELS[severity]} ${properties}::${[message, ...evidence].map(escapeData).join("%0A")}`;
}

/** Workflow commands for GitHub Actions. Nothing from the user's code starts a line, so none of it can be a command. */
export function formatGithub(report: CheckReport): string {
  return `${[...listedFindings(report).map(annotation), ...summaryLines(report)].join("\n")}\n`;
}
