import type { TextEdit as ProtocolEdit, WorkspaceEdit } from "vscode-languageserver";
import type { TextEdit } from "../evidence/finding";
import { append } from "../graph/trace";
import { rangeOf } from "./documents";
import type { Session } from "./session";

/** With document versions where the client takes them, so that it refuses an edit that was made for older text. */
export function toWorkspaceEdit({ client, documents }: Session, edits: readonly TextEdit[]): WorkspaceEdit {
  const byPath = new Map<string, ProtocolEdit[]>();
  for (const edit of edits) append(byPath, edit.file.path, { range: rangeOf(edit), newText: edit.text });
  if (!client.versionedEdits)
    return { changes: Object.fromEntries([...byPath].map(([path, changes]) => [documents.uriOf(path), changes])) };
  return {
    documentChanges: [...byPath].map(([path, changes]) => ({
      textDocument: { uri: documents.uriOf(path), version: documents.get(path)?.version ?? null },
      edits: changes,
    })),
  };
}
