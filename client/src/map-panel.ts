import { Disposable, Uri, ViewColumn, type WebviewPanel, window, workspace } from "vscode";
import type { LanguageClient, Location } from "vscode-languageclient/node";
import { Message, type NamespaceParams, type MixinMapResult } from "../../server/src/lsp/protocol";
import { namespaceParams } from "./handles";
import { mapPage } from "./map-page";

/** What client/media/map.js sends. */
type PageMessage = { readonly kind: "ready" } | { readonly kind: "open"; readonly location: Location };

const PAUSE_IN_TYPING_MS = 500;

/** The one panel that shows a mixin map. It keeps up with edits. */
export class MapPanel implements Disposable {
  private panel: WebviewPanel | undefined;
  private map: MixinMapResult | undefined;
  private sourceColumn = ViewColumn.One;
  private timer: NodeJS.Timeout | undefined;
  private readonly edits = workspace.onDidChangeTextDocument(
    ({ document }) => document.languageId === "ruby" && this.refresh(),
  );

  constructor(
    private readonly client: LanguageClient,
    private readonly extension: Uri,
  ) {}

  /** Shows the map of a class or module: the one that a link names, or else the one at the cursor. */
  async show(subject: unknown): Promise<void> {
    const editor = window.activeTextEditor;
    const params = namespaceParams(this.client, subject);
    if (!this.client.isRunning())
      return void window.showWarningMessage("Mixin Lens is not running. Run “Mixin Lens: Restart Server”.");
    const map = params && (await this.request(params));
    if (!map)
      return void window.showInformationMessage(
        "Put the cursor on or inside a Ruby class or module to see its mixin map.",
      );
    this.sourceColumn = editor?.viewColumn ?? this.sourceColumn;
    this.panel ??= this.createPanel();
    this.panel.reveal(undefined, true);
    this.draw(map);
  }

  refresh(): void {
    clearTimeout(this.timer);
    const shown = this.map;
    if (!shown || !this.panel?.visible) return;
    this.timer = setTimeout(() => {
      // While the class is half typed, or the server restarts, the last picture stays.
      this.request({ namespace: shown.namespace }).then(
        (map) => map && this.map === shown && this.draw(map),
        () => undefined,
      );
    }, PAUSE_IN_TYPING_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.edits.dispose();
    this.panel?.dispose();
  }

  private request(params: NamespaceParams): Promise<MixinMapResult | null> {
    return this.client.sendRequest<MixinMapResult | null>(Message.mixinMap, params);
  }

  private draw(map: MixinMapResult): void {
    if (!this.panel) return;
    this.map = map;
    this.panel.title = `Mixin map: ${map.namespace.label}`;
    void this.panel.webview.postMessage(map);
  }

  private createPanel(): WebviewPanel {
    const media = Uri.joinPath(this.extension, "client", "media");
    const panel = window.createWebviewPanel(
      "mixinLens.map",
      "Mixin map",
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [media] },
    );
    const address = (name: string): string => panel.webview.asWebviewUri(Uri.joinPath(media, name)).toString();
    panel.webview.html = mapPage({
      source: panel.webview.cspSource,
      style: address("map.css"),
      script: address("map.js"),
    });
    panel.webview.onDidReceiveMessage((message: PageMessage) => this.receive(message));
    panel.onDidDispose(() => (this.panel = this.map = undefined));
    return panel;
  }

  private async receive(message: PageMessage): Promise<void> {
    // VS Code loads the page anew each time that its tab comes to the front.
    if (message.kind === "ready") {
      if (this.map) this.draw(this.map);
      return this.refresh();
    }
    const { uri, range } = this.client.protocol2CodeConverter.asLocation(message.location);
    await window.showTextDocument(uri, { selection: range, viewColumn: this.sourceColumn });
  }
}
