import { commands, Disposable, languages, StatusBarAlignment, ThemeColor, window } from "vscode";
import { type LanguageClient, State } from "vscode-languageclient/node";
import { ClientCommand, type Lateness, Message, REINDEX_COMMAND, type Status } from "../../server/src/lsp/protocol";
import { RUBY_DOCUMENTS } from "./language-client";

const SHOW_MENU_COMMAND = "mixinLens.showMenu";

type ServerState = Status | { readonly state: "starting" | "stopped" };

function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

interface Appearance {
  readonly icon: string;
  /** It goes on from "Mixin Lens". */
  readonly summary: string;
  /** What the item says beside its name. */
  readonly alert?: string;
  readonly background?: "errorBackground" | "warningBackground";
}

const NAMED_GEMS = 5;
const OPEN_SETTINGS = "workbench.action.openSettings";

function missingGemsAppearance(gems: readonly string[]): Appearance {
  const more = gems.length > NAMED_GEMS ? ` and ${gems.length - NAMED_GEMS} more` : "";
  return {
    icon: "warning",
    summary:
      `did not find ${gems.slice(0, NAMED_GEMS).join(", ")}${more}, so it knows and checks less of the code that uses them.\n\n` +
      "Run `bundle install` and then reindex, or name the folder that has the gems. Click for both.",
    alert: `${plural(gems.length, "gem")} missing`,
    background: "warningBackground",
  };
}

function appearance(status: ServerState, isBehind: boolean): Appearance {
  switch (status.state) {
    case "starting":
      return { icon: "loading~spin", summary: "is starting" };
    case "stopped":
      return { icon: "error", summary: "has stopped", background: "errorBackground" };
    case "indexing":
      return { icon: "loading~spin", summary: "is indexing" };
    case "ready": {
      // The text stays as it is, so that the items beside it do not move at each edit.
      if (isBehind)
        return { ...appearance(status, false), icon: "sync~spin", summary: "is catching up with your edits" };
      if (status.missingGems.length > 0) return missingGemsAppearance(status.missingGems);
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
  private isBehind = false;

  constructor(client: LanguageClient, onReady: () => void) {
    this.item.name = "Mixin Lens";
    this.item.command = SHOW_MENU_COMMAND;
    this.subscriptions = Disposable.from(
      this.item,
      commands.registerCommand(SHOW_MENU_COMMAND, () => showMenu(this.status)),
      window.onDidChangeActiveTextEditor(() => this.show(this.status)),
      client.onDidChangeState(
        ({ newState }) =>
          newState !== State.Running && this.show({ state: newState === State.Stopped ? "stopped" : "starting" }),
      ),
      client.onNotification(Message.lateness, ({ isBehind }: Lateness) => {
        this.isBehind = isBehind;
        this.show(this.status);
      }),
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
    if (status.state === "starting" || status.state === "stopped") this.isBehind = false;
    const { icon, summary, alert, background } = appearance((this.status = status), this.isBehind);
    const document = window.activeTextEditor?.document;
    this.item.text = `$(${icon}) Mixin Lens${alert ? `: ${alert}` : ""}`;
    this.item.tooltip = `Mixin Lens ${summary}`;
    this.item.accessibilityInformation = { label: this.item.tooltip };
    this.item.backgroundColor = background && new ThemeColor(`statusBarItem.${background}`);
    if (status.state === "stopped" || !document || languages.match(RUBY_DOCUMENTS, document) > 0) this.item.show();
    else this.item.hide();
  }
}

/** What to do about missing gems. */
const REMEDIES = [
  { label: "$(refresh) Look for Gems Again", detail: "After you have run `bundle install`", run: [REINDEX_COMMAND] },
  {
    label: "$(folder-library) Name the Folder with the Gems",
    detail: "If they are installed where Mixin Lens does not look",
    run: [OPEN_SETTINGS, "mixinLens.libraryFolders"],
  },
  {
    label: "$(circle-slash) Work without Gems",
    detail: "Reads nothing outside the workspace, and ends this warning",
    run: [OPEN_SETTINGS, "mixinLens.gems.enable"],
  },
];

async function showMenu(status: ServerState): Promise<void> {
  const lacksGems = status.state === "ready" && status.missingGems.length > 0;
  const choice = await window.showQuickPick(
    [
      ...(lacksGems ? REMEDIES : []),
      { label: "$(output) Show Output", run: ["mixinLens.showOutput"] },
      { label: "$(list-tree) Show Members", run: [ClientCommand.showMembers] },
      { label: "$(type-hierarchy) Show Mixin Map", run: [ClientCommand.showMixinMap] },
      { label: "$(book) Explain a Rule", run: [ClientCommand.explainRule] },
      { label: "$(refresh) Reindex Workspace", run: [REINDEX_COMMAND] },
      { label: "$(debug-restart) Restart Server", run: ["mixinLens.restart"] },
      { label: "$(gear) Open Settings", run: [OPEN_SETTINGS, "mixinLens"] },
    ],
    { title: "Mixin Lens" },
  );
  const [command, ...args] = choice?.run ?? [];
  if (command) await commands.executeCommand(command, ...args);
}
