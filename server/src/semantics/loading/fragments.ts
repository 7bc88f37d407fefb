import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { summaryOf } from "../../loader/file-summary";
import type { Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";
import { requirersOf } from "./fixed-order";

/** The calls without a receiver that are statements of a file's top level, or the arguments or values of those. */
function bareCalls(node: Node): Node[] {
  if (node.kind === "assign") return bareCalls(node.value);
  if (node.kind === "if") return [...node.then, ...node.otherwise].flatMap(bareCalls);
  return node.kind === "call" ? [...(node.receiver ? [] : [node]), ...node.args.flatMap(bareCalls)] : [];
}

/** Nothing requires it, and it opens no class or module for an autoloader to look for. */
function isLoose(program: Program, file: SourceFile): boolean {
  if (program.files.length === 1 || file.role !== "project" || requirersOf(program, file).length > 0) return false;
  return summaryOf(file).declarations.every(({ node }) => node.kind === "assign");
}

/**
 * Whether a file may be the body of a class that is written elsewhere, as after `Class.new.class_eval(File.read(path))`:
 * nothing requires it, it opens no class or module, and its top level calls a method that `main` lacks.
 * A file that calls one of its own `def`s is a script, since a class body could not do that.
 */
function isFragment(program: Program, file: SourceFile): boolean {
  const { trace, main } = program.graph;
  if (!isLoose(program, file)) return false;
  const { body } = file.unit(0);
  const calls = body.flatMap(bareCalls);
  const defined = new Set(body.flatMap((node) => (node.kind === "def" && !node.target ? node.name : [])));
  return (
    !calls.some((call) => call.kind === "call" && defined.has(call.name)) &&
    calls.some((call) => trace.misses.get(call)?.some(({ receiver }) => receiver === main))
  );
}

/** `attr_reader :name` at the top level of a fragment, where `self` is a class after all. */
export function mayRunInClassBody(program: Program, { file, unit, region, onSelf, name }: CallUse): boolean {
  return (
    onSelf &&
    unit === 0 &&
    region.selves?.classes.every(
      (each) => each === program.graph.object || each === program.graph.main.singletonIfAny,
    ) === true &&
    findMethod(program.graph.core("Class"), name) !== undefined &&
    program.memo(isFragment, file)
  );
}

/** `extend Macros` at the top level of a fragment extends some class, and not `main`. */
export function isMixedIntoFragment(program: Program, module: Namespace): boolean {
  const { main, object } = program.graph;
  return module.hosts.some(
    ({ host, site, cause }) =>
      (host === main.singletonIfAny || host === object) &&
      site !== undefined &&
      !cause &&
      program.memo(isFragment, site.file),
  );
}

/** A call in the project that evaluates text which is not written there. */
function findEvalOfText(program: Program): CallUse | undefined {
  return ["class_eval", "module_eval", "eval"]
    .flatMap((name) => program.callsNamed(name))
    .find(({ file, args: [text] }) => file.role === "project" && (text?.kind === "call" || text?.kind === "local"));
}

/**
 * Whether the top level of a file may be the inside of a class. Besides a fragment, that is a file which only defines
 * methods, and so is of no use as a script, in a project that evaluates text.
 */
export function mayBeClassBody(program: Program, file: SourceFile): boolean {
  if (program.memo(isFragment, file)) return true;
  const { body } = file.unit(0);
  const onlyDefines = body.some(({ kind }) => kind === "def") && body.every(({ kind }) => /^(def|assign)$/.test(kind));
  return onlyDefines && isLoose(program, file) && program.memo(findEvalOfText, undefined) !== undefined;
}
