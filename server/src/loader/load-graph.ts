import { Graph } from "../graph/graph";
import { listen } from "../graph/questions";
import type { SourceFile } from "../syntax/source-file";
import { amend } from "./amend/amend";
import { installModels } from "./builtins/modelled-libraries";
import { declareDormantClasses } from "./dormant-classes";
import { loadFile } from "./files";
import { finishLateCalls } from "./late-calls";
import { planLoad } from "./load-order";
import { Loader, type LoadFault, type LoadOptions } from "./loader";
import { markMissingMacros } from "./missing-macros";
import { ProjectIndex } from "./project-index";
import { markUnseenCode } from "./unseen-code";

/** A replay of what Ruby does when it loads a project. It can pause between files. */
export class Loading {
  /** Half built until `runUntil` has returned true. */
  readonly graph: Graph;
  readonly faults: readonly LoadFault[];
  private readonly loader: Loader;
  private readonly waiting: SourceFile[];
  private stage: "replaying" | "amended" | "whole" = "replaying";

  /** @param files In path order. */
  constructor(
    readonly files: readonly SourceFile[],
    options: LoadOptions,
  ) {
    this.graph = new Graph(options.rubyVersion);
    const index = new ProjectIndex(files, options.roots);
    const { order, scripts } = planLoad(index);
    this.loader = new Loader(this.graph, index, options);
    this.faults = this.loader.faults;
    this.waiting = order.toReversed();
    for (const [file, script] of scripts) this.graph.scripts.set(file, script);
    installModels(this.loader);
  }

  /** Goes on until the graph is whole, and returns true; or until it is time to pause, and returns false. */
  runUntil(shouldPause: () => boolean): boolean {
    const replay = (): boolean => this.replayUntil(shouldPause);
    if (this.stage === "replaying" && !(this.loader.options.once ? replay() : listen(replay))) return false;
    if (this.stage !== "whole") {
      markMissingMacros(this.loader);
      markUnseenCode(this.loader);
      this.stage = "whole";
    }
    return true;
  }

  /**
   * Tries to take on an edit to the statements of a class body without a new replay. After true, `file` has the text of
   * `next`, and `runUntil` makes the graph whole again. After false, neither the graph nor `file` is of any more use.
   */
  amend(file: SourceFile, next: SourceFile): boolean {
    if (this.stage === "replaying") return false;
    for (const namespace of this.loader.marked.splice(0)) namespace.gaps.pop();
    this.stage = "amended";
    return amend(this.loader, file, next);
  }

  private replayUntil(shouldPause: () => boolean): boolean {
    const { loader, waiting } = this;
    for (let file = waiting.pop(); file; file = waiting.pop()) {
      for (const { beforeTurn } of loader.models) beforeTurn?.(loader, file);
      loadFile(loader, file, "turn");
      if (waiting.length > 0 && shouldPause()) return false;
    }
    for (const { beforeTurn } of loader.models) beforeTurn?.(loader, undefined);
    declareDormantClasses(loader);
    finishLateCalls(loader);
    for (const { finish } of loader.models) finish?.(loader);
    return true;
  }
}
