import type { Connection } from "vscode-languageserver";
import type { Session } from "../session";
import type { Delivery } from "./sweep";

/** Sends every report. One on an open document carries the version that it was made from. */
export function pushing(connection: Connection, { documents, reporter }: Session): Delivery {
  return {
    deliver(path, { uri, items }, previous) {
      if (previous && previous.uri !== uri)
        reporter.send(connection.sendDiagnostics({ uri: previous.uri, diagnostics: [] }));
      reporter.send(connection.sendDiagnostics({ uri, version: documents.get(path)?.version, diagnostics: items }));
    },
  };
}

/** A client that pulls asks about what it edits by itself. It has to be told when the findings of other files change. */
export function prompting(connection: Connection, { reporter }: Session): Delivery {
  let stale = false;
  return {
    deliver(_path, _report, _previous, touched) {
      stale ||= !touched;
    },
    flush() {
      if (stale) reporter.send(connection.sendRequest("workspace/diagnostic/refresh"));
      stale = false;
    },
  };
}
