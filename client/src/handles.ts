import { window } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import type { NamespaceHandle, NamespaceParams } from "../../server/src/lsp/protocol";

function isHandle(value: unknown): value is NamespaceHandle {
  return typeof value === "object" && value !== null && "label" in value && typeof value.label === "string";
}

/** What a command is about: the class or module that a link names in its argument, or else the one at the cursor. */
export function namespaceParams(client: LanguageClient, argument?: unknown): NamespaceParams | undefined {
  if (isHandle(argument)) return { namespace: argument };
  const editor = window.activeTextEditor;
  return editor && client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active);
}
