import type { Connection, WorkDoneProgressServerReporter } from "vscode-languageserver";
import type { Notice } from "../evidence/finding";
import { printable } from "../views/plain-text";
import type { Progress } from "../workspace/options";
import type { Client } from "./client";
import { type Lateness, Message, type Status } from "./protocol";

/** A notice that comes again with every edit is logged once. The record of them starts afresh at this size. */
const MOST_REMEMBERED = 1000;

/** Tells the user what the server is doing: the log, the progress bar and the status item. */
export class Reporter {
  private readonly logged = new Set<string>();
  private bar: Promise<WorkDoneProgressServerReporter | undefined> | undefined;
  private percentage = -1;
  private status: Status = { state: "indexing", files: 0, notices: 0, missingGems: [] };
  private startedAt = 0;

  constructor(
    private readonly connection: Connection,
    private readonly client: Client,
  ) {}

  /** A message to a client that has gone away, or that refuses it, is no fault of ours. */
  send(message: Promise<unknown> | void): void {
    void Promise.resolve(message).catch(() => undefined);
  }

  notice({ message, missingGems = [] }: Notice): void {
    if (this.logged.has(message)) return;
    if (this.logged.size >= MOST_REMEMBERED) this.logged.clear();
    this.logged.add(message);
    this.connection.console.warn(printable(message));
    const allMissing = [...new Set([...this.status.missingGems, ...missingGems])];
    this.setStatus({ notices: this.status.notices + 1, missingGems: allMissing });
  }

  /** A mistake of the user's, which should not wait until they open the log. */
  complain(message: string): void {
    if (!this.logged.has(message))
      this.send(
        this.connection.sendNotification("window/showMessage", {
          type: 2,
          message: `Mixin Lens: ${printable(message)}`,
        }),
      );
    this.notice({ message });
  }

  fault(during: string, error: unknown): void {
    this.connection.console.error(
      `${during} failed: ${error instanceof Error ? (error.stack ?? error.message) : String(error)}`,
    );
  }

  beginIndexing(): void {
    this.logged.clear();
    this.startedAt = performance.now();
    this.setStatus({ state: "indexing", notices: 0, missingGems: [] });
    if (!this.client.progress || this.bar) return;
    this.bar = this.connection.window.createWorkDoneProgress().then(
      (bar) => (bar.begin("Mixin Lens: indexing", 0), bar),
      () => undefined,
    );
  }

  progress({ done, total }: Progress): void {
    const percentage = total > 0 ? Math.floor((100 * done) / total) : 0;
    if (percentage === this.percentage) return;
    this.percentage = percentage;
    this.send(this.bar?.then((bar) => bar?.report(percentage, `${done} of ${total} files`)));
  }

  endIndexing(files: number): void {
    this.send(this.bar?.then((bar) => bar?.done()));
    this.bar = undefined;
    this.percentage = -1;
    if (this.status.state === "ready" && this.status.files === files) return;
    if (this.status.state === "indexing")
      this.connection.console.info(`Indexed ${files} files in ${Math.round(performance.now() - this.startedAt)} ms.`);
    this.setStatus({ state: "ready", files });
  }

  setBehind(isBehind: boolean): void {
    const lateness: Lateness = { isBehind };
    if (this.client.isExtension) this.send(this.connection.sendNotification(Message.lateness, lateness));
  }

  private setStatus(change: Partial<Status>): void {
    this.status = { ...this.status, ...change };
    if (this.client.isExtension) this.send(this.connection.sendNotification(Message.status, this.status));
  }
}
