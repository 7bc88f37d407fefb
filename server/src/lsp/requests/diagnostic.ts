import {
  type DocumentDiagnosticParams,
  type DocumentDiagnosticReport,
  type WorkspaceDiagnosticParams,
  type WorkspaceDiagnosticReport,
  type WorkspaceDocumentDiagnosticReport,
} from "vscode-languageserver";
import { NO_FINDINGS, type Report } from "../diagnostics/reports";
import type { Sweep } from "../diagnostics/sweep";
import type { Handler } from "../session";
import { pathOf } from "../uris";
import { nextEvent } from "../waiting";

function since(previous: string | undefined, { resultId, items }: Omit<Report, "uri">): DocumentDiagnosticReport {
  return resultId === previous ? { kind: "unchanged", resultId } : { kind: "full", resultId, items };
}

export function documentDiagnostic(sweep: Sweep): Handler<DocumentDiagnosticParams, DocumentDiagnosticReport> {
  return async ({ project }, { textDocument, previousResultId }, token) => {
    const path = pathOf(textDocument.uri);
    return since(previousResultId, sweep.pull(await project.whenSettled(path, token), path));
  };
}

/** Reports on the files that have findings, on those that had some when the client last asked, and in full on those that it closed. */
export function workspaceDiagnostic(sweep: Sweep): Handler<WorkspaceDiagnosticParams, WorkspaceDiagnosticReport> {
  return async ({ project, documents }, { previousResultIds }, token) => {
    while (!project.current() || !sweep.finished) {
      project.stopIfUnwanted(token);
      await nextEvent([sweep.onFinished, project.onSettled], token, 1000);
    }
    const { reports } = sweep;
    const known = new Map(
      previousResultIds.filter(({ value }) => value !== NO_FINDINGS).map((entry) => [pathOf(entry.uri), entry]),
    );
    const closed = sweep.takeClosed();
    const items = [...new Set([...reports.keys(), ...known.keys(), ...closed.keys()])].map(
      (path): WorkspaceDocumentDiagnosticReport => ({
        ...since(
          closed.has(path) ? undefined : known.get(path)?.value,
          reports.get(path) ?? { resultId: NO_FINDINGS, items: [] },
        ),
        uri: known.get(path)?.uri ?? closed.get(path) ?? documents.uriOf(path),
        version: documents.get(path)?.version ?? null,
      }),
    );
    return { items };
  };
}
