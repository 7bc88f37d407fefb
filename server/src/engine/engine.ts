import type { NoteChange } from "../dependencies";
import type { Finding, Notice, Withheld } from "../evidence/finding";
import { LIBRARY_MODELS } from "../libraries/models";
import { summaryOf } from "../loader/file-summary";
import { inertEdit } from "../loader/inert-edit";
import { Loading } from "../loader/load-graph";
import type { LoadOptions } from "../loader/loader";
import { NameIndex } from "../semantics/index/name-index";
import { Program, type ProgramOptions } from "../semantics/program";
import type { Outline } from "../syntax/outline";
import { SourceFile } from "../syntax/source-file";
import { type Checked, findHints, runRules } from "./check-file";
import { EvaluatedStrings } from "./evaluated-strings";

/** Summarising fewer files than this is over too soon to pause for. */
const FEW_FILES = 20;
/** For more changes at once than this, as in a branch switch, a new load is cheaper. */
const MAX_EDITS = 50;

function inTextOrder(a: Finding | Withheld, b: Finding | Withheld): number {
  return a.at.start - b.at.start || (a.rule < b.rule ? -1 : Number(a.rule > b.rule));
}

type EngineOptions = LoadOptions & ProgramOptions;

/** Holds a project's files, and answers from them. It does no I/O, and works out nothing before it is asked. */
export class Engine {
  private readonly sources = new Map<string, SourceFile>();
  /** A load starts from the summary of every file, and thousands of new ones are too many for one slice. */
  private readonly unsummarised = new Map<string, SourceFile>();
  private readonly results = new Map<string, Checked>();
  private readonly prepared = new Set<string>();
  private readonly evaluated: EvaluatedStrings;
  private readonly names = new NameIndex();
  private loading: Loading | undefined;
  /** It may be behind the files. */
  private latest: Program | undefined;
  /** Since the program was last brought up to date: the files that were edited, and the keys of what has changed. */
  private readonly edited = new Set<SourceFile>();
  private readonly changed = new Set<unknown>();
  private readonly noteChange: NoteChange = (key) => void this.changed.add(key);
  /** Of those edits, the ones that loading must take on. */
  private edits = 0;
  private loadNotices: readonly Notice[] = [];
  /** Rises with every change to a file. */
  revision = 0;
  /** Rises whenever loading has run. */
  graphRevision = 0;

  constructor(private readonly options: EngineOptions) {
    this.evaluated = new EvaluatedStrings(options.outline);
  }

  file(path: string): SourceFile | undefined {
    return this.sources.get(path);
  }

  get fileCount(): number {
    return this.sources.size;
  }

  /** How many files and statements the current load has run, since its start and for all edits. */
  get stepsRun(): number {
    return this.loading?.stepsRun ?? 0;
  }

  /** The project's files in path order. */
  files(): SourceFile[] {
    return [...this.sources.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** Adds or changes a file. The next load runs only what the change reaches. */
  setFile(path: string, text: string, outline: Outline): void {
    const file = this.sources.get(path);
    if (file?.text === text) return;
    const next = new SourceFile(path, text, outline, "project");
    if (!file || !this.keepGraph(file, next)) {
      this.sources.set(path, next);
      this.unsummarised.set(path, next);
      this.latest = this.loading = undefined;
    }
    this.forgetResults();
  }

  removeFile(path: string): void {
    if (!this.sources.delete(path)) return;
    this.unsummarised.delete(path);
    this.latest = this.loading = undefined;
    this.forgetResults();
  }

  /** The graph of the current files, with the analyses on top of it. */
  get program(): Program {
    return this.load(() => false) as Program;
  }

  /** The same, or undefined if it was time to pause first. The next call goes on from there, unless an edit has undone that work. */
  load(shouldPause: () => boolean): Program | undefined {
    if (this.latest && this.edited.size === 0) return this.latest;
    for (const [path, file] of this.unsummarised) {
      this.unsummarised.delete(path);
      summaryOf(file);
      if (this.unsummarised.size >= FEW_FILES && shouldPause()) return undefined;
    }
    const loading = (this.loading ??= new Loading(this.files(), {
      ...this.options,
      models: LIBRARY_MODELS,
      outline: (source) => this.evaluated.outline(source),
    }));
    if (!loading.isWhole) {
      if (!loading.runUntil(shouldPause)) return undefined;
      if (!loading.endPass(this.noteChange)) this.latest = undefined;
      this.evaluated.dropUnused();
      this.edits = 0;
      this.loadNotices = loading.faults;
      this.graphRevision++;
    }
    if (!this.latest?.advance(this.edited, this.changed))
      this.latest = new Program(loading.graph, loading.files, this.names, this.options);
    this.edited.clear();
    this.changed.clear();
    return this.latest;
  }

  /** The findings that lie in a file, in text order, before configuration and suppression comments. */
  findings(path: string): readonly Finding[] {
    return this.check(path)?.findings ?? [];
  }

  /** What the rules would report in a file but for a doubt, in text order. */
  withheld(path: string): readonly Withheld[] {
    return this.check(path)?.withheld ?? [];
  }

  /** Does the part of `findings` that needs no other file's calls. To check many files, do this for all of them first. */
  prepare(path: string): void {
    const file = this.sources.get(path);
    if (!file) return;
    runRules(file, this.program);
    this.prepared.add(path);
  }

  /** What went wrong in the work done so far on the current files. */
  notices(): Notice[] {
    return [...this.loadNotices, ...[...this.results.values()].flatMap(({ notices }) => notices)];
  }

  private check(path: string): Checked | undefined {
    const file = this.sources.get(path);
    if (!file || this.results.has(path)) return this.results.get(path);
    const isAllChecked = this.prepared.size === this.sources.size;
    const parts = [...runRules(file, this.program), findHints(file, this.program, isAllChecked)];
    const result = {
      findings: parts.flatMap((part) => part.findings).sort(inTextOrder),
      withheld: parts.flatMap((part) => part.withheld).sort(inTextOrder),
      notices: parts.flatMap((part) => part.notices),
    };
    this.results.set(path, result);
    return result;
  }

  /** Gives a file its next text within the same load, if that can be done. */
  private keepGraph(file: SourceFile, next: SourceFile): boolean {
    const { loading } = this;
    if (!loading || loading.faults.some(({ path }) => path === file.path)) return false;
    this.edited.add(file);
    const revision = inertEdit(loading.graph.trace, file, next);
    if (!revision) return ++this.edits <= MAX_EDITS && loading.edit(file, next, this.noteChange);
    file.revise(revision, this.noteChange);
    return true;
  }

  private forgetResults(): void {
    this.revision++;
    this.results.clear();
    this.prepared.clear();
  }
}
