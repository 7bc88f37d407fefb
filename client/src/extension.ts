import { commands, type ExtensionContext, window } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { ClientCommand } from "../../server/src/lsp/protocol";
import { explainRule } from "./explain-rule";
import { createClient } from "./language-client";
import { MapPanel } from "./map-panel";
import { MembersView } from "./members/view";
import { showLocations } from "./show-locations";
import { StatusItem } from "./status-item";

let running: LanguageClient | undefined;

/** The client shows why a start failed, and the status item then offers another try. */
async function start(client: LanguageClient): Promise<void> {
  await client.stop().catch(() => undefined);
  await client.start().catch(() => undefined);
}

export async function activate(context: ExtensionContext): Promise<void> {
  const output = window.createOutputChannel("Mixin Lens");
  const client = (running = createClient(context, output));
  const map = new MapPanel(client, context.extensionUri);
  const members = new MembersView(client);
  const status = new StatusItem(client, () => {
    map.refresh();
    members.refresh();
  });
  context.subscriptions.push(
    output,
    map,
    members,
    status,
    commands.registerCommand(ClientCommand.showMixinMap, (subject: unknown) => map.show(subject)),
    commands.registerCommand(ClientCommand.explainRule, (rule: unknown) => explainRule(context.extensionUri, rule)),
    commands.registerCommand(ClientCommand.showLocations, showLocations.bind(undefined, client)),
    commands.registerCommand("mixinLens.showOutput", () => output.show(true)),
    commands.registerCommand("mixinLens.restart", () => start(client)),
  );
  await commands.executeCommand("setContext", "mixinLens.active", true);
  await start(client);
}

export async function deactivate(): Promise<void> {
  if (running?.isRunning()) await running.stop();
}
