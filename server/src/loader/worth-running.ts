import { rootCause } from "../graph/context";
import type { Method } from "../graph/method";
import type { Namespace } from "../graph/namespace";
import type { Instance, Value } from "../graph/value";
import type { Call } from "./call";
import { isAside } from "./load-order";
import type { Loader } from "./loader";

function holdsNamespace(values: Iterable<Value>): boolean {
  for (const value of values)
    if (value.type === "namespace" || (value.type === "array" && value.items[0]?.type === "namespace")) return true;
  return false;
}

/** What a test or tool does outside any class is its work: `describe Order do ... end` alone makes dozens of classes. */
function isWorkOfTest(
  { run, graph, index }: Loader,
  method: Method,
  { site: { file }, frame: { self }, block }: Call,
): boolean {
  const outsideClasses =
    self === graph.main || (block !== undefined && self.type === "namespace" && self.kind === "module");
  return (
    !run.cause &&
    outsideClasses &&
    method.site?.file !== file &&
    graph.scripts.get(file) === file &&
    isAside(index, file)
  );
}

/**
 * Methods of classes and modules run. Those of other objects run only if they can get at a class, or if a script
 * calls them: the rest is the program's ordinary work, and an edit to it should not rebuild the graph.
 */
export function worthRunning(loader: Loader, method: Method, call: Call<Namespace | Instance>): boolean {
  const { run, graph, index } = loader;
  const { receiver, args, frame } = call;
  if (isWorkOfTest(loader, method, call)) return false;
  if (receiver.type === "namespace" || receiver === graph.main || method.body.kind !== "def") return true;
  const { file, node } = method.body.site;
  if (file.reshapes(node.unit) || holdsNamespace(args) || holdsNamespace(receiver.ivars.values())) return true;
  const origin = run.cause ? rootCause(run.cause).site.file : frame.file;
  return (
    file.role === "project" && graph.scripts.get(origin) === origin && (file === origin || !isAside(index, origin))
  );
}
