import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import { isTaskFile, rakeRunsBlockOf, taskRootOf } from "../../libraries/rake";
import type { BlockNode, CallNode, DefNode, Node } from "../../syntax/nodes";
import type { Site, SourceFile } from "../../syntax/source-file";
import { forEachChild } from "../../syntax/walk";
import { codeOf } from "../code/method-code";
import { distinct } from "../code/selves";
import { localPathOf, purposeOf } from "../loading/file-purposes";
import { requirersOf } from "../loading/fixed-order";
import { bearsOn } from "../loading/reach";
import type { Program } from "../program";

/** A `def` or `include` that adds methods to Object, because no class or module stands around it. */
export interface Leak extends Site<DefNode | CallNode> {
  /** The `if`s around it, and the block of a task. */
  readonly conditions: readonly Node[];
  /** Whether it stands in the block of a task, and so happens only when that task runs. */
  readonly inTask: boolean;
}

/** A method that every object has through a leak. */
export interface LeakedMethod {
  readonly name: string;
  readonly leak: Leak;
  readonly code: Site<BlockNode> | undefined;
  /** The module's method, if the leak is an `include`. */
  readonly method: Method | undefined;
}

const PROGRAM_FOLDER = /\/(lib|app|config\/initializers)\//;
/** Templates are copied elsewhere, and the other files are run by a command of their own. */
const NEVER_REQUIRED = /\/(templates|bin|exe|scripts?|db|ext)\/|\/extconf\.rb$|\.(ru|gemspec)$|_(test|spec)\.rb$/;
const RUNS_ALONE = /^#!|__FILE__\s*==\s*\$(0|PROGRAM_NAME)|\$(0|PROGRAM_NAME)\s*==\s*__FILE__/;

/** Whether a file is loaded into a process that it does not own: a library, an initializer or a task file. */
function isGuest(program: Program, file: SourceFile): boolean {
  if (purposeOf(program, file) === "test") return false;
  const path = localPathOf(program, file);
  if (NEVER_REQUIRED.test(path)) return false;
  if (isRequired(program, file) || path.endsWith(".rake")) return true;
  return (isTaskFile(path) || PROGRAM_FOLDER.test(path)) && !RUNS_ALONE.test(file.text);
}

function isRequired(program: Program, file: SourceFile): boolean {
  return requirersOf(program, file).some((each) => purposeOf(program, each) !== "test");
}

function findLeaks(program: Program, file: SourceFile): Leak[] {
  const leaks: Leak[] = [];
  const visit = (node: Node, conditions: readonly Node[], inTask: boolean): void => {
    if (node.kind === "def" && !node.target) leaks.push({ file, node, conditions, inTask });
    if (node.kind === "if" || node.kind === "case" || node.kind === "clause")
      forEachChild(node, (child) => visit(child, [...conditions, node], inTask));
    if (node.kind === "begin" || node.kind === "sequence")
      forEachChild(node, (child) => visit(child, conditions, inTask));
    if (node.kind !== "call" || node.receiver) return;
    if (node.name === "include") leaks.push({ file, node, conditions, inTask });
    if (node.name === "private" || node.name === "public")
      for (const each of node.args) visit(each, conditions, inTask);
    const runs = isTaskFile(file.path) ? rakeRunsBlockOf(node) : undefined;
    if (runs && node.block?.kind === "block")
      for (const each of node.block.body) visit(each, conditions, inTask || runs === "as a task");
  };
  for (const node of file.unit(0).body) visit(node, [], false);
  return leaks.length > 0 && isGuest(program, file) ? leaks : [];
}

/** The leaks of a library, an initializer or a task file. A script or a test owns its process, and has none. */
export function leaksIn(program: Program, file: SourceFile): readonly Leak[] {
  return program.memo(findLeaks, file);
}

/** The modules that a top-level `include` names, as far as they are known. */
export function modulesOf({ graph }: Program, { file, node }: Leak): Namespace[] {
  return (node.kind === "call" ? node.args : []).flatMap((argument) => {
    const value = graph.resolveConstant(argument, graph.topLevel, file);
    return value?.type === "namespace" && value.kind === "module" ? value : [];
  });
}

export function methodsLeakedBy(program: Program, leak: Leak): LeakedMethod[] {
  const { file, node } = leak;
  if (node.kind === "def")
    return [{ name: node.name, leak, code: { file, node: file.unit(node.unit) }, method: undefined }];
  return modulesOf(program, leak)
    .flatMap(({ segment }) => segment.filter(({ origin }) => origin !== "core"))
    .flatMap(({ methods }) => [...methods.values()])
    .filter(({ body }) => body.kind !== "undefined" && body.kind !== "inherited")
    .map((method) => ({ name: method.name, leak, code: codeOf(method), method }));
}

function findLeaksByName(program: Program): Map<string, Leak[]> {
  const byName = new Map<string, Leak[]>();
  for (const leak of program.files.flatMap((file) => leaksIn(program, file)))
    for (const { name } of methodsLeakedBy(program, leak)) append(byName, name, leak);
  return byName;
}

/** All that the project leaks under a name, in the order of the paths and then of the text. */
export function leakedAs(program: Program, name: string): LeakedMethod[] {
  return distinct(program.memo(findLeaksByName, undefined).get(name) ?? []).flatMap(
    (leak) => methodsLeakedBy(program, leak).find((each) => each.name === name) ?? [],
  );
}

/** Whether one process may load two files. Rake loads all task files of a folder, and the program that they serve. */
export function mayShareProcess(program: Program, a: SourceFile, b: SourceFile): boolean {
  const tasks = [a, b].filter(({ path }) => isTaskFile(path));
  if (tasks.length === 0) return bearsOn(program, a, b) || bearsOn(program, b, a);
  return tasks.every((task) =>
    [a, b].every(({ path }) =>
      isTaskFile(path) ? taskRootOf(path) === taskRootOf(task.path) : path.startsWith(`${taskRootOf(task.path)}/`),
    ),
  );
}
