import { isDeepStrictEqual } from "node:util";
import { Engine } from "../engine/engine";
import type { Draft } from "../engine/fix-all";
import type { Withheld } from "../evidence/finding";
import { SourceFile } from "../syntax/source-file";
import type { Config, ConfigProblem } from "./config/config";
import { isFile, reasonOf, textIfAny } from "./disk";
import { WorkspaceDraft } from "./draft";
import { type CheckResult, EarlierCheck } from "./earlier-check";
import { DiskLibrary } from "./library/disk-library";
import { QuestionLog } from "./library/question-log";
import { THIS_MACHINE } from "./machine";
import type { Progress, WorkspaceOptions } from "./options";
import { isWithin, normalizePath } from "./paths";
import { type ShownFinding, shownFindings, shownWithheld } from "./shown-findings";
import { type Source, Sources } from "./sources";
import { Survey } from "./survey";
import { Templates } from "./templates";

/** The files of a project, on disk and in open buffers, kept in an engine. Every path given to it is a `normalizePath`. */
export class Workspace {
  /** It is replaced when a library changes, so do not keep it. Its `revision` goes on rising, also when the config changes. */
  engine: Engine;
  private survey: Survey | undefined;
  private readonly templates = new Templates(() => this.survey?.folders ?? []);
  private library: DiskLibrary | undefined;
  private libraryLog: QuestionLog | undefined;
  /** Updates run one after another. This is the last. */
  private lastUpdate: Promise<void> = Promise.resolve();
  private updatesPending = 0;
  /** Set by `index`, after which no library file that was read is trusted. */
  private rereadsLibraries = true;
  /** The paths that the next update takes in, if one is waiting. */
  private nextPaths: Set<string> | undefined;

  private constructor(
    private readonly options: Required<WorkspaceOptions>,
    private readonly sources: Sources,
  ) {
    this.engine = this.createEngine();
  }

  static async create(given: WorkspaceOptions): Promise<Workspace> {
    const options = {
      roots: given.roots.map(normalizePath),
      named: given.named?.map(normalizePath) ?? [],
      libraryFolders: given.libraryFolders ?? [],
      buffers: given.buffers ?? new Map<string, string>(),
      rules: given.rules ?? {},
      baseline: given.baseline ?? true,
      gems: given.gems ?? true,
      cache: given.cache ?? true,
      blocking: given.blocking ?? false,
      machine: given.machine ?? THIS_MACHINE,
      onNotice: given.onNotice ?? (() => undefined),
      onProgress: given.onProgress ?? (() => undefined),
    };
    const sources = await Sources.create(options);
    for (const [path, text] of options.buffers) sources.setBuffer(path, text);
    return new Workspace(options, sources);
  }

  get roots(): readonly string[] {
    return this.options.roots;
  }

  /** False until the first `index` is done, and during `index` and `refresh`. Findings may be false until it is true. */
  get settled(): boolean {
    return this.survey !== undefined && this.updatesPending === 0;
  }

  /** The roots of the projects that lie inside this one. Each needs a workspace of its own. */
  get nestedProjects(): readonly string[] {
    return [...(this.survey?.nestedProjects ?? [])];
  }

  /** The mistakes in the config files and baselines. Each was also a notice. */
  get configProblems(): readonly ConfigProblem[] {
    return this.survey?.problems ?? [];
  }

  /** The project's files that could not be read or outlined. */
  get skipped(): string[] {
    return [...this.sources.skipped]
      .filter((path) => this.survey?.files.has(path) || this.options.buffers.has(path))
      .sort();
  }

  /** Finds and outlines every file. Called again, it reads the config, the gems and all files anew. It never rejects. */
  index(): Promise<void> {
    this.rereadsLibraries = true;
    return this.enqueue([...this.options.roots, ...this.options.named]);
  }

  /** Takes in files and folders that were created, changed or deleted on disk. For a rename, give both paths. */
  refresh(paths: readonly string[]): Promise<void> {
    const matters =
      !this.settled ||
      paths.some((path) => this.survey?.impactOf(path) !== "none") ||
      this.library?.askedWithin(new Set(paths)).length;
    return matters ? this.enqueue(paths) : Promise.resolve();
  }

  /** From now on this text counts, whatever is on disk. */
  openBuffer(path: string, text: string): void {
    this.changeBuffer(path, text);
  }

  changeBuffer(path: string, text: string): void {
    this.sources.setBuffer(path, text);
    this.placeBuffer(path);
  }

  /** Goes back to what is on disk, at once. */
  closeBuffer(path: string): void {
    this.sources.dropBuffer(path);
    this.place(path, this.survey?.files.has(path) && isFile(path) ? this.sources.get(path) : undefined);
    if (this.library?.forget(path, textIfAny(path))) this.replaceEngine();
  }

  /** A file of the project or of a library. An open gem file is not in the engine, but it is here. */
  file(path: string): SourceFile | undefined {
    return this.engine.file(path) ?? this.library?.file(path);
  }

  isExcluded(path: string): boolean {
    return this.survey?.configs.at(path)?.excludes(path) ?? false;
  }

  /** What to show for a file: the engine's findings after the config, the suppression comments and the baseline. */
  findings(path: string): readonly ShownFinding[] {
    return this.freshFindings(this.engine, path);
  }

  withheld(path: string): readonly Withheld[] {
    const file = this.engine.file(path);
    return file ? shownWithheld(this.engine, file, this.survey?.configs.at(path)) : [];
  }

  /** The project as it is now, to try changes on. They reach neither the workspace nor the disk. */
  draft(): Draft {
    return new WorkspaceDraft(
      this.engine,
      () => this.createEngine(),
      (text) => this.sources.outlines.now(text),
      (engine, path) => this.freshFindings(engine, path),
    );
  }

  /**
   * The findings of many files at once, before any baseline, and the engine's notices. They come from the cache if
   * nothing that they depend on has changed.
   */
  checkAll(checked: readonly SourceFile[], onProgress: (progress: Progress) => void): CheckResult {
    const { engine, library, libraryLog } = this;
    const configAt = (path: string): Config | undefined => this.survey?.configs.at(path);
    const rubyVersion = this.survey?.rubyVersion;
    const inputs =
      library && this.options.cache ? { files: engine.files(), checked, library, configAt, rubyVersion } : undefined;
    const earlier = inputs && new EarlierCheck(this.sources.outlines, inputs);
    const recalled = earlier?.recall();
    if (recalled) return recalled;
    checked.forEach(({ path }, done) => {
      onProgress({ done, total: checked.length });
      engine.prepare(path);
    });
    const result = {
      findings: checked.flatMap((file) => shownFindings(engine, file, configAt)),
      withheld: checked.flatMap(({ path }) => this.withheld(path)),
      notices: engine.notices(),
    };
    return earlier && libraryLog ? earlier.remember(result, libraryLog) : result;
  }

  /** Ends the workers, frees the buffers' trees and writes the cache. */
  async dispose(): Promise<void> {
    this.sources.close();
    await this.lastUpdate;
  }

  private freshFindings(engine: Engine, path: string): readonly ShownFinding[] {
    const file = engine.file(path);
    const findings = file ? shownFindings(engine, file, (each) => this.survey?.configs.at(each)) : [];
    return this.survey?.baselines?.compare(path, findings).fresh ?? findings;
  }

  private enqueue(paths: readonly string[]): Promise<void> {
    if (!this.nextPaths) {
      const next = (this.nextPaths = new Set());
      this.updatesPending++;
      this.lastUpdate = this.lastUpdate.then(async () => {
        this.nextPaths = undefined;
        await this.update(next).catch((error: unknown) =>
          this.options.onNotice({ message: `Reading the project failed: ${reasonOf(error)}.` }),
        );
        this.updatesPending--;
      });
    }
    for (const path of paths) this.nextPaths.add(path);
    return this.lastUpdate;
  }

  private async update(changed: ReadonlySet<string>): Promise<void> {
    const before = this.survey;
    const impacts = new Set([...changed].map((path) => before?.impactOf(path)));
    const rereadsLibraries = this.rereadsLibraries;
    this.rereadsLibraries = false;
    const knownPaths = rereadsLibraries || impacts.has("libraries") ? undefined : before?.searchPaths;
    const survey = (this.survey =
      before && knownPaths && !impacts.has("files") ? before : await Survey.take(this.options, knownPaths));
    const keepsLibraries = !rereadsLibraries && isDeepStrictEqual(survey.searchPaths, before?.searchPaths);
    const stale = [...survey.files].filter((path) => !before?.files.has(path) || isWithin(changed, path));
    const read = await this.sources.readAll(stale, (path) => this.engine.file(path));

    // From here on nothing waits, so no request meets half of an update.
    for (const { path } of this.engine.files())
      if (!survey.files.has(path) && !this.sources.hasBuffer(path)) this.engine.removeFile(path);
    for (const path of stale) if (!this.sources.hasBuffer(path)) this.place(path, read.get(path));
    for (const path of this.sources.bufferPaths()) {
      this.sources.followSave(path);
      this.placeBuffer(path);
    }
    const outdated = this.library
      ?.askedWithin(changed)
      .filter((path) => !this.sources.hasBuffer(path) && this.library?.forget(path, textIfAny(path)));
    if (!keepsLibraries) this.library = this.createLibrary(survey);
    if (!keepsLibraries || outdated?.length) this.replaceEngine();
    else if (survey !== before) this.engine.revision++;
  }

  private place(path: string, source: Source | undefined): void {
    // The engine takes a text that it has for no change, but saving one with a syntax error changes its outline.
    const known = this.engine.file(path);
    if (known?.outline.unfinished && known.text === source?.text && !source.outline.unfinished)
      this.engine.removeFile(path);
    if (source) this.engine.setFile(path, source.text, source.outline);
    else this.engine.removeFile(path);
  }

  private placeBuffer(path: string): void {
    const source = this.sources.get(path);
    this.place(path, (this.survey?.takesBuffer(path) ?? true) ? source : undefined);
    if (this.library?.forget(path, source?.text)) this.replaceEngine();
  }

  private createLibrary(survey: Survey): DiskLibrary {
    return new DiskLibrary({
      searchPaths: survey.searchPaths,
      serves: (path) =>
        !this.engine.file(path) && !this.survey?.files.has(path) && (this.options.gems || survey.isInRoots(path)),
      load: (path) => {
        const source = this.sources.get(path);
        return source && new SourceFile(path, source.text, source.outline, "library");
      },
    });
  }

  private createEngine(): Engine {
    this.libraryLog = this.library && new QuestionLog(this.library);
    return new Engine({
      roots: this.options.roots,
      outline: (source) => this.sources.outlines.now(source),
      library: this.libraryLog,
      rubyVersion: this.survey?.rubyVersion,
      once: this.options.blocking,
      templates: () => this.templates.read(),
    });
  }

  private replaceEngine(): void {
    const old = this.engine;
    this.engine = this.createEngine();
    this.engine.revision = old.revision + 1;
    for (const file of old.files()) this.place(file.path, file);
  }
}
