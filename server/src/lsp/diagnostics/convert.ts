import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver";
import type { Finding, Severity } from "../../evidence/finding";
import { bundledFile } from "../../workspace/bundle";
import type { ConfigProblem } from "../../workspace/config/config";
import { normalizePath } from "../../workspace/paths";
import { rangeOf } from "../documents";
import { commandUri } from "../links";
import { ClientCommand } from "../protocol";
import type { Session } from "../session";
import { uriOfPath } from "../uris";

const SEVERITIES: Readonly<Record<Severity, DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

/** The page of a rule ships beside the server, so that the link needs no network. Our extension renders it. */
function rulePage({ client }: Session, rule: string): string {
  return client.isExtension
    ? commandUri(ClientCommand.explainRule, rule)
    : uriOfPath(normalizePath(bundledFile(`../docs/rules/${rule}.md`)));
}

export function toDiagnostic(session: Session, { rule, severity, at, message, related }: Finding): Diagnostic {
  return {
    range: rangeOf(at),
    severity: SEVERITIES[severity],
    source: "mixin-lens",
    code: rule,
    codeDescription: { href: rulePage(session, rule) },
    message,
    relatedInformation: related.map((evidence) => ({
      location: session.documents.locate(evidence.at),
      message: evidence.message,
    })),
  };
}

export function configDiagnostic({ line, column, endColumn, message }: ConfigProblem): Diagnostic {
  const range = { start: { line: line - 1, character: column - 1 }, end: { line: line - 1, character: endColumn - 1 } };
  return { range, severity: DiagnosticSeverity.Error, source: "mixin-lens", message };
}
