import type { Finding, Notice } from "../analysis/finding";
import { NameIndex } from "../analysis/name-index";
import { Program } from "../analysis/program";
import { inertEdit } from "../loader/inert-edit";
import type { Library } from "../loader/library";
import { loadGraph } from "../loader/load-graph";
import type { Outline } from "../syntax/outline";
import { SourceFile } from "../syntax/source-file";
import { type Checked, findHints, runRules } from "./check-file";

export interface EngineOptions {
  /** The project's folders: absolute, with forward slashes. */
  readonly roots: readonly string[];
  /** Outlines a string that the code evaluates, as in `class_eval <<~RUBY`. */
  readonly outline: (source: string) => Outline;
  readonly library?: Library;
}

/** Holds a project's files, and answers from them. It does no I/O, and works out nothing before it is asked. */
export class Engine {
  private readonly sources = new Map<string, SourceFile>();
  private readonly results = new Map<string, readonly Finding[]>();
  private readonly checked = new Map<string, Checked>();
  private readonly evaluated = new Map<string, Outline>();
  private readonly names = new NameIndex();
  private current: Program | undefined;
  private loadNotices: readonly Notice[] = [];
  private readonly ruleNotices = new Map<string, readonly Notice[]>();
  /** Rises with every change to a file. */
  revision = 0;

  constructor(private readonly options: EngineOptions) {}

  file(path: string): SourceFile | undefined {
    return this.sources.get(path);
  }

  /** The project's files in path order. */
  files(): SourceFile[] {
    return [...this.sources.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** Adds or changes a file. The graph stays if the edit touched only methods and blocks that loading did not run. */
  setFile(path: string, text: string, outline: Outline): void {
    const { current } = this;
    const file = this.sources.get(path);
    if (file?.text === text) return;
    const next = new SourceFile(path, text, outline, "project");
    const loadedInFull = !this.loadNotices.some((notice) => notice.path === path);
    const revision = file && current && loadedInFull ? inertEdit(current.graph.trace, file, next) : undefined;
    if (file && revision) {
      current?.revise(file, revision);
    } else {
      this.sources.set(path, next);
      this.current = undefined;
    }
    this.forgetResults();
  }

  removeFile(path: string): void {
    if (!this.sources.delete(path)) return;
    this.current = undefined;
    this.forgetResults();
  }

  /** The graph of the current files, with the analyses on top of it. */
  get program(): Program {
    if (!this.current) {
      const files = this.files();
      const { graph, faults } = loadGraph(files, { ...this.options, outline: this.evalOutliner() });
      this.loadNotices = faults;
      this.current = new Program(graph, files, this.names);
    }
    return this.current;
  }

  /** The findings that lie in a file, in text order, before configuration and suppression comments. */
  findings(path: string): readonly Finding[] {
    const file = this.sources.get(path);
    let findings = this.results.get(path);
    if (file && !findings) {
      const parts = [this.checked.get(path) ?? runRules(file, this.program), findHints(file, this.program)];
      findings = parts.flatMap((part) => part.findings).sort((a, b) => a.at.start - b.at.start || (a.rule < b.rule ? -1 : Number(a.rule > b.rule)));
      const notices = parts.flatMap((part) => part.notices);
      this.checked.delete(path);
      this.results.set(path, findings);
      if (notices.length > 0) this.ruleNotices.set(path, notices);
    }
    return findings ?? [];
  }

  /** Does the part of `findings` that needs no other file's calls. To check many files, do this for all of them first. */
  prepare(path: string): void {
    const file = this.sources.get(path);
    if (file && !this.results.has(path) && !this.checked.has(path)) this.checked.set(path, runRules(file, this.program));
  }

  /** What went wrong in the work done so far on the current files. */
  notices(): Notice[] {
    return [...this.loadNotices, ...[...this.ruleNotices.values()].flat()];
  }

  private forgetResults(): void {
    this.revision++;
    this.results.clear();
    this.checked.clear();
    this.ruleNotices.clear();
  }

  /** Reuses the outlines of the strings that the last load evaluated, and drops those that this one does not. */
  private evalOutliner(): (source: string) => Outline {
    const previous = new Map(this.evaluated);
    this.evaluated.clear();
    return (source) => {
      const outline = this.evaluated.get(source) ?? previous.get(source) ?? this.options.outline(source);
      this.evaluated.set(source, outline);
      return outline;
    };
  }
}
