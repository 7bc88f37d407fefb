import { commands, Disposable, EventEmitter, languages, type TreeDataProvider, window, workspace } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import {
  ClientCommand,
  type MemberRow,
  type MembersParams,
  type MembersResult,
  Message,
} from "../../../server/src/lsp/protocol";
import { namespaceParams } from "../handles";
import { RUBY_DOCUMENTS } from "../language-client";
import { itemsFor, type MemberItem, OPEN_MEMBER_COMMAND } from "./items";
import { matchingRows, searchWords } from "./search";

const VIEW = "mixinLens.members";
const PAUSE_MS = 300;

/** The tree of the methods and callbacks of one class or module. It follows the cursor, and keeps up with edits. */
export class MembersView implements TreeDataProvider<MemberItem>, Disposable {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = window.createTreeView(VIEW, { treeDataProvider: this, showCollapseAll: true });
  private readonly subscriptions: Disposable;
  private shown: MembersResult | undefined;
  private query = "";
  private libraries = false;
  /** The file in which the cursor does not change the class: one that the tree opened, or where a class was chosen. */
  private heldIn: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private latestRequest = 0;

  constructor(private readonly client: LanguageClient) {
    this.subscriptions = Disposable.from(
      this.view,
      this.changed,
      this.view.onDidChangeVisibility(() => this.refresh()),
      window.onDidChangeActiveTextEditor(() => this.refresh()),
      window.onDidChangeTextEditorSelection(
        ({ textEditor }) => textEditor.document.languageId === "ruby" && this.refresh(),
      ),
      workspace.onDidChangeTextDocument(({ document }) => document.languageId === "ruby" && this.refresh()),
      commands.registerCommand(ClientCommand.showMembers, (subject: unknown) => this.show(subject)),
      commands.registerCommand(OPEN_MEMBER_COMMAND, ({ row }: { row: MemberRow }) => this.open(row)),
      commands.registerCommand("mixinLens.searchMembers", () => this.search()),
      commands.registerCommand("mixinLens.clearMemberSearch", () => this.setQuery("")),
      commands.registerCommand("mixinLens.showLibraryMembers", () => this.setLibraries(true)),
      commands.registerCommand("mixinLens.hideLibraryMembers", () => this.setLibraries(false)),
    );
  }

  getTreeItem(item: MemberItem): MemberItem {
    return item;
  }

  getChildren(parent?: MemberItem): MemberItem[] {
    const words = searchWords(this.query);
    if (parent) return itemsFor(parent.row.children, parent.id, words);
    return itemsFor(this.matches(), `${this.shown?.namespace.label} ${this.query}`, words);
  }

  refresh(): void {
    clearTimeout(this.timer);
    // While the class is half typed, or the server restarts, the last tree stays.
    if (this.view.visible) this.timer = setTimeout(() => void this.follow().catch(() => undefined), PAUSE_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  /** Shows the class or module that a link names, or else the one at the cursor. */
  private async show(subject: unknown): Promise<void> {
    if (!this.client.isRunning())
      return void window.showWarningMessage("Mixin Lens is not running. Run “Mixin Lens: Restart Server”.");
    const params = namespaceParams(this.client, subject);
    this.heldIn = window.activeTextEditor?.document.uri.toString();
    clearTimeout(this.timer);
    if (params && (await this.load(params))) return commands.executeCommand(`${VIEW}.focus`);
    this.heldIn = undefined;
    void window.showInformationMessage("Put the cursor on or inside a Ruby class or module to see its members.");
  }

  private async follow(): Promise<void> {
    const document = window.activeTextEditor?.document;
    if (document && document.uri.toString() !== this.heldIn) this.heldIn = undefined;
    const follows = document && !this.heldIn && languages.match(RUBY_DOCUMENTS, document) > 0;
    const cursor = follows ? namespaceParams(this.client) : undefined;
    if (cursor && (await this.load({ ...cursor, enclosing: true }))) return;
    if (this.shown) await this.load({ namespace: this.shown.namespace });
  }

  /** False if there is no such class or module. */
  private async load(params: MembersParams): Promise<boolean> {
    const request = ++this.latestRequest;
    const { libraries } = this;
    const result = await this.client.sendRequest<MembersResult | null>(Message.members, { ...params, libraries });
    if (request !== this.latestRequest) return true;
    if (result && JSON.stringify(result) !== JSON.stringify(this.shown)) {
      this.shown = result;
      this.draw();
    }
    return result !== null;
  }

  private matches(): MemberRow[] {
    return matchingRows(this.shown?.rows ?? [], searchWords(this.query));
  }

  private message(): string | undefined {
    if (!this.shown) return undefined;
    const isEmpty = this.matches().length === 0;
    if (this.query) return `${isEmpty ? "Nothing matches" : "Matches for"} “${this.query}”`;
    return isEmpty ? "The project gives it no methods and no callbacks." : undefined;
  }

  private draw(): void {
    if (this.shown) this.view.title = this.shown.namespace.label;
    void commands.executeCommand("setContext", "mixinLens.hasMembers", this.shown !== undefined);
    this.view.message = this.message();
    this.changed.fire();
  }

  private async open({ location }: MemberRow): Promise<void> {
    if (!location) return;
    const { uri, range } = this.client.protocol2CodeConverter.asLocation(location);
    this.heldIn = uri.toString();
    clearTimeout(this.timer);
    await window.showTextDocument(uri, { selection: range, preserveFocus: true });
  }

  private async search(): Promise<void> {
    await commands.executeCommand(`${VIEW}.focus`);
    // A pick with no items is a bare search box. An input box would offer to cancel what has already happened.
    const box = window.createQuickPick();
    box.placeholder = "Search by name, mixin, macro, event or condition";
    box.value = this.query;
    box.onDidChangeValue((value) => this.setQuery(value));
    box.onDidAccept(() => box.hide());
    box.onDidHide(() => box.dispose());
    box.show();
  }

  private setQuery(query: string): void {
    this.query = query.trim();
    void commands.executeCommand("setContext", "mixinLens.searchingMembers", this.query !== "");
    this.draw();
  }

  private setLibraries(libraries: boolean): void {
    this.libraries = libraries;
    void commands.executeCommand("setContext", "mixinLens.libraryMembers", libraries);
    this.refresh();
  }
}
