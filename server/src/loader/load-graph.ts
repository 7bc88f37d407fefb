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

/** Replays what Ruby does when it loads a project. `files` must be in path order. */
export function loadGraph(files: readonly SourceFile[], options: LoadOptions): { graph: Graph; faults: readonly LoadFault[] } {
  const graph = new Graph();
  const index = new ProjectIndex(files, options.roots);
  const loader = new Loader(graph, index, options);
  const { order, scripts } = planLoad(index);
  for (const [file, script] of scripts) graph.scripts.set(file, script);
  installModels(graph);
  for (const file of order) loadFile(loader, file, "turn");
  runWaitingLoadHooks(loader);
  finishLateCalls(loader);
  markUnseenCode(loader);
  return { graph, faults: loader.faults };
}
