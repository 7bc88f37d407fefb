import { Graph } from "../graph/graph";
import type { SourceFile } from "../syntax/source-file";
import { runWaitingLoadHooks } from "./builtins/active-support/load-hooks";
import { installModels } from "./builtins/modelled-libraries";
import { loadFile } from "./files";
import { finishLateCalls } from "./late-calls";
import { planLoad } from "./load-order";
import { Loader, type LoadFault, type LoadOptions } from "./loader";
import { ProjectIndex } from "./project-index";
import { markUnseenCode } from "./unseen-code";

/** A replay of what Ruby does when it loads a project. It can pause between files. */
export class Loading {
  /** Half built until `runUntil` has returned true. */
  readonly graph = new Graph();
  readonly faults: readonly LoadFault[];
  private readonly loader: Loader;
  private readonly waiting: SourceFile[];

  /** @param files In path order. */
  constructor(readonly files: readonly SourceFile[], options: LoadOptions) {
    const index = new ProjectIndex(files, options.roots);
    const { order, scripts } = planLoad(index);
    this.loader = new Loader(this.graph, index, options);
    this.faults = this.loader.faults;
    this.waiting = order.toReversed();
    for (const [file, script] of scripts) this.graph.scripts.set(file, script);
    installModels(this.graph);
  }

  /** Goes on until the graph is whole, and returns true; or until it is time to pause, and returns false. */
  runUntil(shouldPause: () => boolean): boolean {
    const { loader, waiting } = this;
    for (let file = waiting.pop(); file; file = waiting.pop()) {
      loadFile(loader, file, "turn");
      if (waiting.length > 0 && shouldPause()) return false;
    }
    runWaitingLoadHooks(loader);
    finishLateCalls(loader);
    markUnseenCode(loader);
    return true;
  }
}
