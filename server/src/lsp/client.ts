import { type InitializeParams, MarkupKind } from "vscode-languageserver";
import { valueAt } from "./settings";

/** What the client can do, as far as it changes what the server sends. */
export interface Client {
  /** True for our own VS Code extension: see protocol.ts. */
  readonly isExtension: boolean;
  readonly markdown: boolean;
  readonly pullsDiagnostics: boolean;
  readonly refreshesCodeLenses: boolean;
  readonly codeActionLiterals: boolean;
  readonly appliesEdits: boolean;
  readonly versionedEdits: boolean;
  readonly showsDocuments: boolean;
  readonly progress: boolean;
  readonly watchesFiles: boolean;
  readonly answersConfiguration: boolean;
  readonly registersConfiguration: boolean;
}

export function describeClient({ capabilities, initializationOptions }: InitializeParams): Client {
  const { textDocument, workspace, window } = capabilities;
  return {
    isExtension: valueAt(initializationOptions, "extension") === true,
    markdown: textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ?? true,
    // Without refresh, a client that pulls would never learn that an edit elsewhere changed a file's findings.
    pullsDiagnostics: textDocument?.diagnostic !== undefined && workspace?.diagnostics?.refreshSupport === true,
    refreshesCodeLenses: workspace?.codeLens?.refreshSupport === true,
    codeActionLiterals: textDocument?.codeAction?.codeActionLiteralSupport !== undefined,
    appliesEdits: workspace?.applyEdit === true,
    versionedEdits: workspace?.workspaceEdit?.documentChanges === true,
    showsDocuments: window?.showDocument?.support === true,
    progress: window?.workDoneProgress === true,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    answersConfiguration: workspace?.configuration === true,
    registersConfiguration: workspace?.didChangeConfiguration?.dynamicRegistration === true,
  };
}
