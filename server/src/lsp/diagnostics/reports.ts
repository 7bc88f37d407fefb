import { createHash } from "node:crypto";
import type { Diagnostic } from "vscode-languageserver";
import type { Workspace } from "../../workspace/workspace";
import type { Session } from "../session";
import { configDiagnostic, toDiagnostic } from "./convert";

/** The diagnostics of one file, with an id that is the same whenever they are. */
export interface Report {
  readonly uri: string;
  readonly items: Diagnostic[];
  readonly resultId: string;
}

export const NO_FINDINGS = "none";

export function diagnosticsOf(session: Session, workspace: Workspace, path: string): Diagnostic[] {
  const { documents, settings, reporter } = session;
  let items = workspace.configProblems.filter((problem) => problem.path === path).map(configDiagnostic);
  try {
    if (settings.scope === "workspace" || documents.get(path))
      items = [...items, ...workspace.findings(path).map((finding) => toDiagnostic(session, finding))];
  } catch (error) {
    reporter.fault(`Checking ${path}`, error);
  }
  return items;
}

export function reportOf(uri: string, items: Diagnostic[]): Report {
  const resultId =
    items.length === 0
      ? NO_FINDINGS
      : createHash("sha256").update(JSON.stringify(items)).digest("base64url").slice(0, 16);
  return { uri, items, resultId };
}
