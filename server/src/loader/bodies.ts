import type { Frame } from "../graph/context";
import { NIL, type Value } from "../graph/value";
import type { BodyEdit, BodyNode } from "../syntax/body-edit";
import type { NamespaceNode, Node } from "../syntax/nodes";
import { evaluate, evaluateStatements } from "./evaluate";
import type { Loader, Run } from "./loader";
import { Body, Step } from "./rerun/steps";

/** How the top level of one of the project's files ran, or a class or module that stands directly in such a body. */
export interface BodyRun {
  readonly body: Body;
  readonly stepFor: (statement: Node) => Step;
}

function runStatement(loader: Loader, node: Node, frame: Frame): void {
  const { run } = loader;
  if (run.jump) return;
  run.statement = node;
  evaluate(loader, node, frame);
  if (run.jump || !run.certain) run.isPlain = false;
}

/** Runs some statements of a file that has ended, as long as none of them decides whether others run. */
function resume(loader: Loader, run: Run, depth: number, work: () => void): boolean {
  if (!run.isPlain) return false;
  const { run: outer, nesting } = loader;
  loader.run = run;
  loader.nesting = depth;
  try {
    work();
  } catch {
    // The whole file runs next, and that leaves the notice.
    run.isPlain = false;
  }
  loader.run = outer;
  loader.nesting = nesting;
  return run.isPlain;
}

/** Runs a body whose value nothing uses. With a journal, each statement in the project is a step of its own. */
export function runBody(loader: Loader, node: BodyNode, frame: Frame): void {
  const { journal, run, nesting } = loader;
  if (!journal || frame.file.role !== "project") return void evaluateStatements(loader, node.body, frame);
  const stepFor = (statement: Node): Step => new Step(() => runStatement(loader, statement, frame));
  const body = new Body(node.body.map(stepFor), (work) => resume(loader, run, nesting, work));
  loader.bodies.set(node, { body, stepFor });
  journal.nestBody(body);
}

/** Runs a `class`, `module` or `class <<` body. */
export function evaluateBody(loader: Loader, node: NamespaceNode, frame: Frame): Value {
  if (loader.run.statement !== node) return evaluateStatements(loader, node.body, frame);
  runBody(loader, node, frame);
  return NIL;
}

/** Whether the statements of a body can be replaced one by one. */
export function hasSteps({ bodies }: Loader, node: BodyNode): boolean {
  return bodies.get(node)?.body.isDropped === false;
}

/** Makes the new statements of an edit due. A file that has yet to run has no steps. */
export function replaceSteps({ bodies }: Loader, { node, index, removed, added }: BodyEdit): void {
  const run = bodies.get(node);
  if (run && !run.body.isDropped) run.body.replace(index, removed.length, added.map(run.stepFor));
}
