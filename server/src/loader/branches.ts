import type { Frame } from "../graph/context";
import { keyOf, LIKELY, NIL, truthOf, UNKNOWN, UNLIKELY, type Value } from "../graph/value";
import type { BeginNode, CaseNode, ClauseNode, IfNode, Node } from "../syntax/nodes";
import { derive } from "./call";
import { dispatch } from "./dispatch";
import { skipBranch } from "./dormant-classes";
import { evaluate, evaluateStatements } from "./evaluate";
import type { Jump, Loader, Overwrite } from "./loader";
import { store } from "./variables";

interface Outcome {
  readonly value: Value;
  readonly jump: Jump | undefined;
  /** What the branch assigned, which has been taken back. */
  readonly writes: readonly Overwrite[];
}

/** The value of a jump that we do not expect to be made. It leaves the method's result alone. */
const UNLIKELY_RESULT: Value = { type: "unknown" };

/** A value that is one or the other. */
export function either(a: Value, b: Value): Value {
  if (a === b || (keyOf(a) !== undefined && keyOf(a) === keyOf(b))) return a;
  const lean = leaning(a);
  return lean === undefined || lean !== leaning(b) ? UNKNOWN : lean ? LIKELY : UNLIKELY;
}

/** The truth of a value as a condition. An unresolved constant could be anything. */
export function decide(value: Value): boolean | undefined {
  return value.type === "namespace" && value.origin === "unresolved" ? undefined : truthOf(value);
}

function leaning(value: Value): boolean | undefined {
  return value.type === "unknown" ? value.likely : decide(value);
}

export function negate(value: Value): Value {
  const truth = decide(value);
  if (truth !== undefined) return { type: "boolean", value: !truth };
  const lean = leaning(value);
  return lean === undefined ? UNKNOWN : lean ? UNLIKELY : LIKELY;
}

function attempt(loader: Loader, unlikely: boolean, branch: () => Value): Outcome {
  const { run } = loader;
  const outer = run.overwrites;
  const overwrites: Overwrite[] = (run.overwrites = []);
  run.doubts++;
  run.unlikely += Number(unlikely);
  const value = branch();
  run.doubts--;
  run.unlikely -= Number(unlikely);
  run.overwrites = outer;
  const { jump } = run;
  run.jump = undefined;
  if (overwrites.length === 0) return { value, jump, writes: overwrites };
  const writes = overwrites.map(({ table, name }) => ({ table, name, value: table.get(name) }));
  for (const { table, name, value: old } of overwrites.reverse()) {
    if (old) table.set(name, old);
    else table.delete(name);
  }
  return { value, jump, writes };
}

/** A variable that the branches leave different is unknown. One that was unset keeps its new value, as a memo does. */
function mergeWrites(loader: Loader, first: readonly Overwrite[], second: readonly Overwrite[]): void {
  if (first.length + second.length === 0) return;
  const merge = (
    own: readonly Overwrite[],
    other: readonly Overwrite[],
  ): { table: Overwrite["table"]; name: string; value: Value }[] =>
    own.map(({ table, name, value = NIL }) => {
      const rival = other.find((write) => write.table === table && write.name === name)?.value ?? table.get(name);
      return { table, name, value: rival ? either(value, rival) : value };
    });
  const merged = merge(first, second).concat(merge(second, first));
  for (const { table, name, value } of merged) store(loader, table, name, value);
}

/**
 * Runs both sides of a condition that we cannot decide. With a `lean`, the other side may still add methods,
 * which can only silence a finding, but it changes no ancestors, variables or control flow.
 */
export function fork(loader: Loader, lean: boolean | undefined, whenTrue: () => Value, whenFalse: () => Value): Value {
  const { run } = loader;
  if (lean !== undefined) {
    const taken = attempt(loader, false, lean ? whenTrue : whenFalse);
    const other = attempt(loader, true, lean ? whenFalse : whenTrue);
    for (const { table, name, value = NIL } of taken.writes) store(loader, table, name, value);
    if (other.jump) run.possibleJumps.push({ ...other.jump, value: UNLIKELY_RESULT });
    run.jump = taken.jump;
    return taken.value.type === "namespace" ? taken.value : leanOf(taken.value);
  }
  const [first, second] = [attempt(loader, false, whenTrue), attempt(loader, false, whenFalse)];
  mergeWrites(loader, first.writes, second.writes);
  if (first.jump && second.jump) run.jump = { ...first.jump, value: either(first.jump.value, second.jump.value) };
  else for (const { jump } of [first, second]) if (jump) run.possibleJumps.push(jump);
  return first.jump ? second.value : second.jump ? first.value : either(first.value, second.value);
}

function leanOf(value: Value): Value {
  const lean = leaning(value);
  return lean === undefined ? UNKNOWN : lean ? LIKELY : UNLIKELY;
}

/** Runs code that may or may not run. */
export function perhaps(loader: Loader, work: () => Value, lean?: boolean): void {
  fork(loader, lean, work, () => NIL);
}

export function shortCircuit(loader: Loader, operator: "and" | "or", left: Value, right: () => Value): Value {
  const truth = decide(left);
  if (truth !== undefined) return truth === (operator === "or") ? left : right();
  const lean = leaning(left);
  const short = (): Value => (operator === "or" ? (left.type === "namespace" ? left : LIKELY) : UNLIKELY);
  return operator === "or" ? fork(loader, lean, short, right) : fork(loader, lean, right, short);
}

export function evaluateLogic(loader: Loader, operator: "and" | "or", left: Value, right: Node, frame: Frame): Value {
  return shortCircuit(loader, operator, left, () => evaluate(loader, right, frame));
}

function raises(body: readonly Node[]): boolean {
  const last = body[body.length - 1];
  return last?.kind === "call" && !last.receiver && ["raise", "fail", "abort", "exit"].includes(last.name);
}

function choose(loader: Loader, test: Value, whenTrue: () => Value, whenFalse: () => Value): Value {
  const truth = decide(test);
  if (truth === undefined) return fork(loader, leaning(test), whenTrue, whenFalse);
  return truth ? whenTrue() : whenFalse();
}

export function evaluateIf(loader: Loader, node: IfNode, frame: Frame): Value {
  const test = evaluate(loader, node.test, frame);
  // A guard that raises is taken to pass: the code that we are asked about loads.
  const truth = decide(test) ?? (raises(node.then) ? false : raises(node.otherwise) ? true : undefined);
  if (truth !== undefined) {
    skipBranch(loader, truth ? node.otherwise : node.then, frame);
    return evaluateStatements(loader, truth ? node.then : node.otherwise, frame);
  }
  return fork(
    loader,
    leaning(test),
    () => evaluateStatements(loader, node.then, frame),
    () => evaluateStatements(loader, node.otherwise, frame),
  );
}

export function evaluateCase(loader: Loader, node: CaseNode, frame: Frame): Value {
  const subject = node.subject && evaluate(loader, node.subject, frame);
  const matches = (test: Node): Value => {
    const pattern = evaluate(loader, test, frame);
    return subject
      ? dispatch(loader, derive({ site: { file: frame.file, node: test }, frame }, pattern, "===", [subject]))
      : pattern;
  };
  const from = (index: number): Value => {
    for (let at = index; at < node.clauses.length; at++) {
      const { tests = [], body = [] } = node.clauses[at] ?? {};
      const results = tests.map(matches);
      const result =
        results.find((each) => decide(each) === true) ?? results.find((each) => decide(each) === undefined);
      if (result)
        return choose(
          loader,
          result,
          () => evaluateStatements(loader, body, frame),
          () => from(at + 1),
        );
    }
    return evaluateStatements(loader, node.otherwise, frame);
  };
  return from(0);
}

/** The body is taken to succeed, and the `rescue` clauses to be unlikely. */
export function evaluateBegin(loader: Loader, node: BeginNode, frame: Frame): Value {
  const { run } = loader;
  const value = evaluateStatements(loader, node.body, frame);
  const { jump } = run;
  run.jump = undefined;
  for (const { body } of node.rescues)
    if (!raises(body)) attempt(loader, true, () => evaluateStatements(loader, body, frame));
  evaluateStatements(loader, node.ensure, frame);
  run.jump ??= jump;
  return value;
}

/** Ends the jumps of one kind at the construct that they leave, and gives the value that it then has. */
export function land(loader: Loader, value: Value, lands: (jump: Jump) => boolean, since: number): Value {
  const { run } = loader;
  let result = value;
  if (run.jump && lands(run.jump)) {
    result = run.jump.value;
    run.jump = undefined;
  }
  if (run.possibleJumps.length <= since) return result;
  for (const jump of run.possibleJumps.splice(since)) {
    if (!lands(jump)) run.possibleJumps.push(jump);
    else if (jump.value !== UNLIKELY_RESULT) result = either(result, jump.value);
  }
  return result;
}

/** A loop's body runs once, as something that may happen, which leaves whatever it assigns unknown. */
export function evaluateLoop(loader: Loader, node: ClauseNode, frame: Frame): Value {
  const since = loader.run.possibleJumps.length;
  perhaps(loader, () => evaluateStatements(loader, [...node.tests, ...node.body], frame));
  return land(loader, UNKNOWN, (jump) => jump.kind !== "return", since);
}
