import { Emitter } from "vscode-languageserver";
import type { Workspace } from "../../workspace/workspace";
import type { Session } from "../session";
import type { Workspaces } from "../workspaces";
import { Lag } from "./lag";
import { diagnosticsOf, NO_FINDINGS, type Report, reportOf } from "./reports";
import { Typing } from "./typing";

/** Long enough for edits that are already on their way to be read, and no longer. */
const BURST_MS = 2;
/**
 * The files that were not edited wait for a pause in typing: the next key would throw that work away, and might have
 * to wait for it. Both cost more in a larger project, so the pause grows with it.
 */
const PAUSE_MS = { perFile: 0.5, most: 1500, shareForOpenFiles: 0.1 };
/** The longest that the sweep keeps a message waiting, beyond the one file that it is on. */
const SLICE_MS = 4;

/** How reports reach the client. */
export interface Delivery {
  /** The report on a file that the client opened, edited or closed, or one that differs from the last. */
  deliver(path: string, report: Report, previous: Report | undefined, touched: boolean): void;
  /** Called after the open files, and again after the rest. */
  flush?(): void;
}

/** Each step checks one file, and yields how long to pause, if at all. */
type Steps = Generator<number | undefined, void>;

/**
 * Brings the findings up to date after a change: first in the files that changed, then in the other open files, and
 * then in the rest. It works in short slices, and starts over at the next change.
 */
export class Sweep {
  /** The latest report on each file that has findings. */
  readonly reports = new Map<string, Report>();
  private readonly starting = new Emitter<Workspaces>();
  private readonly finishing = new Emitter<void>();
  /** Fires once the files that the client touched have their reports. */
  readonly onStarted = this.starting.event;
  readonly onFinished = this.finishing.event;
  readonly typing = new Typing();
  finished = false;
  private readonly lag = new Lag((isBehind) => this.session.reporter.setBehind(isBehind));
  private readonly pulled = new Map<string, string>();
  private readonly touched = new Set<string>();
  /** The pass over all files, and the state of the project that it is for. */
  private pass: { readonly state: string; readonly steps: Steps } | undefined;
  private stop: (() => void) | undefined;
  /** The pause that closed files wait for; undefined while there is more urgent work, or none. */
  private pause: number | undefined;

  constructor(
    private readonly session: Session,
    private readonly delivery: Delivery,
  ) {}

  /** Something may have changed. A file that the client `touched` gets its report even if that is the same as before. */
  wake(touched?: string): void {
    if (touched !== undefined) this.touched.add(touched);
    this.finished = false;
    this.pause = undefined;
    this.lag.start();
    this.schedule(BURST_MS);
  }

  /** The user asked for something, and will soon ask again. Closed files can wait a moment longer. */
  giveWay(): void {
    if (this.pause !== undefined) this.schedule(this.pause);
  }

  /** The report for a client that asks. It then has the latest, and needs telling only of a later change. */
  pull(workspace: Workspace, path: string): Report {
    this.touched.delete(path);
    const report = this.record(workspace, path);
    this.pulled.set(path, report.uri);
    return report;
  }

  /**
   * The addresses of the documents that the client pulled and has closed since. VS Code drops the answer to a pull that
   * ends after the tab has closed, so we cannot know which findings it still shows for them.
   */
  takeClosed(): Map<string, string> {
    const closed = new Map([...this.pulled].filter(([path]) => !this.session.documents.get(path)));
    for (const path of closed.keys()) this.pulled.delete(path);
    return closed;
  }

  dispose(): void {
    this.stop?.();
    this.lag.stop();
  }

  private *everyFile(workspaces: Workspaces, isFirst: boolean): Steps {
    const { documents, settings, reporter } = this.session;
    this.starting.fire(workspaces);
    const pause = Math.min(PAUSE_MS.most, workspaces.fileCount * PAUSE_MS.perFile);
    yield isFirst ? 0 : pause * PAUSE_MS.shareForOpenFiles;
    for (const path of documents.paths()) yield this.check(workspaces, path, false);
    this.delivery.flush?.();
    this.pause = pause;
    yield isFirst ? 0 : pause;
    const files = workspaces.all.flatMap(({ engine }) => engine.files());
    const others = [
      ...workspaces.all.flatMap(({ configProblems }) => configProblems),
      ...(settings.scope === "workspace" ? files : []),
    ].map(({ path }) => path);
    for (const path of new Set([...this.reports.keys(), ...others])) yield this.check(workspaces, path, false);
    this.delivery.flush?.();
    for (const notice of workspaces.all.flatMap(({ engine }) => engine.notices())) reporter.notice(notice);
  }

  private record(workspace: Workspace, path: string): Report {
    const fresh = diagnosticsOf(this.session, workspace, path);
    const items = this.typing.steady(path, fresh, this.reports.get(path)?.items ?? []);
    const report = reportOf(this.session.documents.uriOf(path), items);
    if (report.resultId === NO_FINDINGS) this.reports.delete(path);
    else this.reports.set(path, report);
    return report;
  }

  private check(workspaces: Workspaces, path: string, touched: boolean): undefined {
    const previous = this.reports.get(path);
    const report = this.record(workspaces.owner(path), path);
    if (touched || report.resultId !== (previous?.resultId ?? NO_FINDINGS))
      this.delivery.deliver(path, report, previous, touched);
  }

  private schedule(pause: number): void {
    this.stop?.();
    const run = (): void => {
      try {
        this.slice();
      } catch (error) {
        this.lag.stop();
        this.session.reporter.fault("Checking the workspace", error);
      }
    };
    if (pause > 0) {
      const timer = setTimeout(run, pause);
      this.stop = () => clearTimeout(timer);
    } else {
      const immediate = setImmediate(run);
      this.stop = () => clearImmediate(immediate);
    }
  }

  /** Waits on purpose, which is not to be behind. */
  private rest(pause: number): void {
    if (pause > 0) this.lag.stop();
    this.schedule(pause);
  }

  private slice(): void {
    const { project, settings } = this.session;
    this.lag.start();
    const workspaces = project.current();
    // Files are being read. The project wakes the sweep when it has settled.
    if (!workspaces) return;
    if (!workspaces.loadSlice()) return this.schedule(0);
    const latest = [...this.touched].pop();
    if (latest !== undefined) {
      this.touched.delete(latest);
      this.check(workspaces, latest, true);
      return this.schedule(this.touched.size > 0 ? 0 : BURST_MS);
    }
    const untilPause = this.typing.timeLeft();
    if (untilPause > 0) return this.rest(untilPause);
    // Reports were held back, which the pass may have gone by already.
    if (this.typing.end() && this.pass) this.pass = { ...this.pass, state: "" };
    // Most changes on disk, such as those to a log, leave the state as it was, and the pass goes on where it stood.
    const state = `${project.generation} ${workspaces.all.map(({ engine }) => engine.revision).join()} ${settings.scope}`;
    if (this.pass?.state !== state) this.pass = { state, steps: this.everyFile(workspaces, !this.pass) };
    const deadline = performance.now() + SLICE_MS;
    for (let step = this.pass.steps.next(); !step.done; step = this.pass.steps.next()) {
      if (step.value !== undefined || performance.now() >= deadline) return this.rest(step.value ?? 0);
    }
    this.pause = undefined;
    this.finished = true;
    this.lag.stop();
    this.finishing.fire();
  }
}
