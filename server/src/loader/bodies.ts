import type { Frame, Locals, Scope } from "../graph/context";
import { NIL, type Value } from "../graph/value";
import type { NamespaceNode, Node } from "../syntax/nodes";
import type { Effect } from "./effects";
import { evaluate, evaluateStatements } from "./evaluate";
import type { Loader, Run } from "./loader";

/** A place before, between or after the statements of a body. Nothing happened after the time `from`, up to `to`. */
export interface Seam {
  readonly from: number;
  readonly to: number;
  /** How a `def` here would be made. */
  readonly defaults: Readonly<Frame["defaults"]>;
  /** What the statement after it did, if that was contained. Most have one effect, which gets no array. */
  effects: Effect | readonly Effect[] | undefined;
}

/** How a class or module body ran. It has one seam more than statements. */
export interface BodyRun {
  /** That of its file, whose count of steps an amendment carries on. */
  readonly run: Run;
  readonly scope: Scope;
  /** Undefined if it has none. */
  readonly locals: Locals | undefined;
  seams: readonly Seam[];
}

/** The time that is left free at each seam, for statements that an edit puts there. */
const ROOM = 1024;

const PUBLIC = { visibility: "public", moduleFunction: false } as const;

/** Leaves the time up to `to` free. */
export function seamUntil(loader: Loader, { defaults }: Frame, to: number): Seam {
  const from = loader.clock;
  loader.clock = to;
  return {
    from,
    to,
    defaults: defaults.visibility === "public" && !defaults.moduleFunction ? PUBLIC : { ...defaults },
    effects: undefined,
  };
}

/** Runs the statement after a seam, and lists its effects there. */
export function evaluateAfter(loader: Loader, seam: Seam, node: Node, frame: Frame): Value {
  const { run } = loader;
  const effects: Effect[] = (run.effects = []);
  run.since = seam.to;
  const value = evaluate(loader, node, frame);
  // A line that does not parse only leaves gaps, which are found again by their site.
  if (node.kind === "unparsed") seam.effects = [];
  else if (run.effects && !run.jump) seam.effects = effects.length === 1 ? effects[0] : effects.slice();
  run.effects = undefined;
  return value;
}

/** Runs a `class`, `module` or `class <<` body. For one that runs plainly in a file of the project, it keeps how. */
export function evaluateBody(loader: Loader, node: NamespaceNode, frame: Frame): Value {
  const { run } = loader;
  if (
    loader.options.once ||
    frame.file.role !== "project" ||
    !frame.definee ||
    run.depth > 0 ||
    run.cause ||
    !run.certain
  )
    return evaluateStatements(loader, node.body, frame);
  const seams = new Array<Seam>(node.body.length + 1);
  let value = NIL;
  let isPlain = true;
  let index = 0;
  for (const statement of node.body) {
    if (run.jump) break;
    value = evaluateAfter(loader, (seams[index++] = seamUntil(loader, frame, loader.clock + ROOM)), statement, frame);
    isPlain &&= run.certain;
  }
  seams[index] = seamUntil(loader, frame, loader.clock + ROOM);
  if (isPlain && !run.jump)
    loader.bodies.set(node, {
      run,
      scope: frame.scope,
      locals: frame.locals.values.size > 0 ? frame.locals : undefined,
      seams,
    });
  return value;
}
