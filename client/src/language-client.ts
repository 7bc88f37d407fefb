import { type ExtensionContext, type OutputChannel, workspace } from "vscode";
import { LanguageClient, type NodeModule, RevealOutputChannelOn, TransportKind } from "vscode-languageclient/node";
import { ClientCommand, type InitializationOptions, SETTINGS_SECTION } from "../../server/src/lsp/protocol";

/** Files on disk and buffers that have none yet. The old side of a diff would define every class a second time. */
export const RUBY_DOCUMENTS = [
  { language: "ruby", scheme: "file" },
  { language: "ruby", scheme: "untitled" },
];

export function createClient(context: ExtensionContext, outputChannel: OutputChannel): LanguageClient {
  const server: NodeModule = {
    module: context.asAbsolutePath("dist/cli.js"),
    args: ["lsp"],
    transport: TransportKind.ipc,
  };
  return new LanguageClient(
    SETTINGS_SECTION,
    "Mixin Lens",
    { run: server, debug: { ...server, options: { execArgv: ["--inspect=6009"] } } },
    {
      documentSelector: RUBY_DOCUMENTS,
      outputChannel,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      initializationOptions: (): InitializationOptions => ({
        extension: true,
        settings: JSON.parse(JSON.stringify(workspace.getConfiguration(SETTINGS_SECTION))),
      }),
      markdown: { isTrusted: { enabledCommands: [ClientCommand.showMixinMap, ClientCommand.showMembers] } },
      diagnosticPullOptions: { onChange: true, onTabs: false },
    },
  );
}
