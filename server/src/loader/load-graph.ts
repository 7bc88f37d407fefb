import type { NoteChange } from "../dependencies";
import { Graph } from "../graph/graph";
import { bodyEditBetween } from "../syntax/body-edit";
import type { SourceFile } from "../syntax/source-file";
import { hasSteps, replaceSteps } from "./bodies";
import { installModels } from "./builtins/modelled-libraries";
import { declareDormantClasses } from "./dormant-classes";
import { renewSummary, summaryOf } from "./file-summary";
import { loadFile } from "./files";
import { finishLateCalls } from "./late-calls";
import { type LoadPlan, planLoad } from "./load-order";
import { Loader, type LoadFault, type LoadOptions } from "./loader";
import { markMissingMacros } from "./missing-macros";
import { DECLARERS, ProjectIndex } from "./project-index";
import { isSamePlan, mayMoveLoadPath, namesDeclaredAnew, requiresTheSame } from "./rerun/plan-changes";
import { Step } from "./rerun/steps";
import { markUnseenCode } from "./unseen-code";

/** A replay of what Ruby does when it loads a project. It can pause between files, and take on edits. */
export class Loading {
  /** Half built until `runUntil` has returned true. */
  readonly graph: Graph;
  readonly faults: readonly LoadFault[];
  private readonly loader: Loader;
  private readonly plan: LoadPlan;
  /** The turn of each file, one for no file, and then the ending. */
  private readonly steps: readonly Step[];
  private next = 0;

  /** @param files In path order. */
  constructor(
    readonly files: readonly SourceFile[],
    options: LoadOptions,
  ) {
    this.graph = new Graph(options.rubyVersion);
    const index = new ProjectIndex(files, options.roots);
    this.plan = planLoad(index);
    this.loader = new Loader(this.graph, index, options);
    this.faults = this.loader.faults;
    this.steps = [
      ...this.plan.order.map((file) => new Step(() => this.takeTurn(file))),
      new Step(() => this.takeTurn(undefined)),
      new Step(() => this.end()),
    ];
    for (const step of this.steps) step.isDue = true;
    for (const [file, script] of this.plan.scripts) this.graph.scripts.set(file, script);
    installModels(this.loader);
    for (const { start } of this.loader.models) start?.(this.loader);
  }

  /** How many files, turns and statements have run, since the start and for all edits. */
  get stepsRun(): number {
    return this.loader.journal?.stepsRun ?? 0;
  }

  get isWhole(): boolean {
    return this.next === this.steps.length;
  }

  /** Goes on until the graph is whole, and returns true; or until it is time to pause, and returns false. */
  runUntil(shouldPause: () => boolean): boolean {
    const { journal } = this.loader;
    for (let step = this.steps[this.next]; step; step = this.steps[this.next]) {
      const isLast = ++this.next === this.steps.length;
      if (!journal) step.work();
      else if (!isLast) journal.visit(step);
      else journal.visitLast(step);
      if (this.next < this.plan.order.length && shouldPause()) return false;
    }
    return true;
  }

  /** Once the graph is whole: notes the keys of what has changed in it since the last call. False if that cannot be told. */
  endPass(note: NoteChange): boolean {
    const { journal } = this.loader;
    if (journal) this.graph.trace.reportTallies(note);
    return journal?.endPass(note) ?? false;
  }

  /**
   * Gives `file` the text of `next`, after which `runUntil` reruns what the edit reaches. False if the edit changes the
   * plan of the load: neither the graph nor `file` is then of any more use.
   */
  edit(file: SourceFile, next: SourceFile, note: NoteChange): boolean {
    const { loader } = this;
    const { journal, models } = loader;
    if (!journal || loader.hasCrashed) return false;
    if (models.some(({ readsAhead }) => readsAhead && [file, next].some(readsAhead))) return false;
    const edit = bodyEditBetween(file, next, (node) => hasSteps(loader, node));
    const before = summaryOf(file);
    file.amend(next, edit, note);
    const after = renewSummary(file);
    const names = namesDeclaredAnew(before, after);
    if (names.size > 0 || !requiresTheSame(before, after)) {
      const index = new ProjectIndex(this.files, loader.options.roots);
      if (mayMoveLoadPath(file, before, after) || !index.impliesTheSameAs(loader.index)) return false;
      if (!requiresTheSame(before, after) && !isSamePlan(this.plan, planLoad(index))) return false;
      loader.index = index;
      journal.changePremise(DECLARERS, names);
    }
    replaceSteps(loader, edit);
    journal.beginPass();
    this.next = 0;
    return true;
  }

  private takeTurn(file: SourceFile | undefined): void {
    for (const { beforeTurn } of this.loader.models) beforeTurn?.(this.loader, file);
    if (file) loadFile(this.loader, file, "turn");
  }

  private end(): void {
    const { loader } = this;
    declareDormantClasses(loader);
    const made = finishLateCalls(loader);
    for (const { finish } of loader.models) finish?.(loader);
    markMissingMacros(
      loader,
      loader.postponed.filter((each) => !made.has(each)),
    );
    markUnseenCode(loader);
  }
}
