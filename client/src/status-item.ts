import { commands, Disposable, languages, StatusBarAlignment, ThemeColor, window } from "vscode";
import { type LanguageClient, State } from "vscode-languageclient/node";
import { ClientCommand, Message, REINDEX_COMMAND, type Status } from "../../server/src/lsp/protocol";
import { RUBY_DOCUMENTS } from "./language-client";

export const SHOW_MENU_COMMAND = "mixinLens.showMenu";

type ServerState = Status | { readonly state: "starting" | "stopped" };

function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function appearance(status: ServerState): { icon: string; summary: string } {
  switch (status.state) {
    case "starting":
      return { icon: "loading~spin", summary: "is starting" };
    case "stopped":
      return { icon: "error", summary: "has stopped" };
    case "indexing":
      return { icon: "loading~spin", summary: "is indexing" };
    case "ready": {
      const summary = `has indexed ${plural(status.files, "file")}`;
      return status.notices === 0
        ? { icon: "check", summary }
        : { icon: "info", summary: `${summary}, with ${plural(status.notices, "notice")} in its output` };
    }
  }
}

/** Shows the server's state in the status bar, beside Ruby files, and anywhere once the server has stopped. */
export class StatusItem implements Disposable {
  private readonly item = window.createStatusBarItem("mixinLens.status", StatusBarAlignment.Right);
  private readonly subscriptions: Disposable;
  private status: ServerState = { state: "starting" };

  constructor(client: LanguageClient, onReady: () => void) {
    this.item.name = "Mixin Lens";
    this.item.command = SHOW_MENU_COMMAND;
    this.subscriptions = Disposable.from(
      this.item,
      window.onDidChangeActiveTextEditor(() => this.show(this.status)),
      client.onDidChangeState(
        ({ newState }) =>
          newState !== State.Running && this.show({ state: newState === State.Stopped ? "stopped" : "starting" }),
      ),
      client.onNotification(Message.status, (status: Status) => {
        this.show(status);
        if (status.state === "ready") onReady();
      }),
    );
    this.show(this.status);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private show(status: ServerState): void {
    const { icon, summary } = appearance((this.status = status));
    const document = window.activeTextEditor?.document;
    this.item.text = `$(${icon}) Mixin Lens`;
    this.item.tooltip = `Mixin Lens ${summary}`;
    this.item.accessibilityInformation = { label: this.item.tooltip };
    this.item.backgroundColor =
      status.state === "stopped" ? new ThemeColor("statusBarItem.errorBackground") : undefined;
    if (status.state === "stopped" || !document || languages.match(RUBY_DOCUMENTS, document) > 0) this.item.show();
    else this.item.hide();
  }
}

export async function showMenu(): Promise<void> {
  const choice = await window.showQuickPick(
    [
      { label: "$(output) Show Output", run: ["mixinLens.showOutput"] },
      { label: "$(list-tree) Show Members", run: [ClientCommand.showMembers] },
      { label: "$(type-hierarchy) Show Mixin Map", run: [ClientCommand.showMixinMap] },
      { label: "$(book) Explain a Rule", run: [ClientCommand.explainRule] },
      { label: "$(refresh) Reindex Workspace", run: [REINDEX_COMMAND] },
      { label: "$(debug-restart) Restart Server", run: ["mixinLens.restart"] },
      { label: "$(gear) Open Settings", run: ["workbench.action.openSettings", "mixinLens"] },
    ],
    { title: "Mixin Lens" },
  );
  const [command, ...args] = choice?.run ?? [];
  if (command) await commands.executeCommand(command, ...args);
}
