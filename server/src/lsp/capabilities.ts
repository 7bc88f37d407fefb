import { type ServerCapabilities, TextDocumentSyncKind } from "vscode-languageserver";
import type { Client } from "./client";
import { CODE_ACTION_KINDS } from "./requests/code-action";
import { commandsFor } from "./requests/execute-command";

const EVERYTHING = { filters: [{ scheme: "file", pattern: { glob: "**/*" } }] };

export function capabilitiesFor(client: Client): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: { includeText: false } },
    hoverProvider: true,
    definitionProvider: true,
    implementationProvider: true,
    referencesProvider: true,
    typeHierarchyProvider: true,
    codeLensProvider: { resolveProvider: false },
    codeActionProvider: client.codeActionLiterals ? { codeActionKinds: CODE_ACTION_KINDS } : client.appliesEdits,
    executeCommandProvider: { commands: commandsFor(client) },
    ...(client.pullsDiagnostics && {
      diagnosticProvider: { identifier: "mixin-lens", interFileDependencies: true, workspaceDiagnostics: true },
    }),
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      // A client that cannot watch the disk may still tell of what it does there itself.
      ...(!client.watchesFiles && {
        fileOperations: { didCreate: EVERYTHING, didRename: EVERYTHING, didDelete: EVERYTHING },
      }),
    },
  };
}
