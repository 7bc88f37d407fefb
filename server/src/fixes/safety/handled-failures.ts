import { hasAncestor } from "../../graph/ancestors";
import { type Method, MIXIN_HOOKS } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { append } from "../../graph/trace";
import { subjectOf } from "../../semantics/chains/sides";
import { expectsError } from "../../semantics/code/guards";
import { codeOf } from "../../semantics/code/method-code";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { type ClauseNode, constantPath, literalName, type Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { isAmong, projectCalls } from "./escapes";
import { hasOneMeaning, projectMethods } from "./namesakes";

const CATCHES_NAME_ERROR = /^(::)?(NoMethodError|NameError|StandardError|Exception)$/;
/** A failure that more places than this can lead to is not shown to go unhandled. */
const MAX_PLACES = 200;

function catchesNameError({ tests, body }: ClauseNode): boolean {
  const last = body.at(-1);
  const raisesAgain = last?.kind === "call" && !last.receiver && /^(raise|fail|abort)$/.test(last.name);
  const classes = tests.filter(({ kind }) => kind === "constant" || kind === "splat");
  const catches = (node: Node): boolean => node.kind === "splat" || CATCHES_NAME_ERROR.test(constantPath(node) ?? "");
  return !raisesAgain && (classes.length === 0 || classes.some(catches));
}

/** Whether a `rescue` around some code, in the same method, would catch its NameError and go on. */
export function isRescued({ file, node }: Site): boolean {
  const nodes = file.nodesAt(node.start);
  return nodes
    .slice(nodes.findLastIndex(({ kind }) => kind === "def") + 1)
    .some(
      (each) =>
        each.kind === "begin" && each.rescues.some((clause) => node.start < clause.start && catchesNameError(clause)),
    );
}

/** The methods that a call may run. If its receiver is unknown, those are the project's of that name. */
function targetsOf(program: Program, { name, receivers }: CallUse): readonly Method[] {
  if (receivers) return receivers.classes.flatMap((each) => findMethod(each, name) ?? []);
  return projectMethods(program, name);
}

/** Whether a method calls its block, or passes it on, under a `rescue`. */
function rescuesItsBlock(method: Method): boolean {
  const code = codeOf(method);
  const block = code?.node.parameters.find(({ role }) => role === "block")?.name;
  const runsBlock = (node: Node): boolean => node.kind === "yield" || (node.kind === "local" && node.name === block);
  return code !== undefined && contains(code.node, (node) => runsBlock(node) && isRescued({ file: code.file, node }));
}

/** `Retry.quietly { Order.rate }` */
function isInRescuedBlock(program: Program, { file, node }: Site): boolean {
  const nodes = file.nodesAt(node.start);
  const unit = file.unitAt(node.start);
  return program
    .uses(file, unit)
    .calls.filter(({ node: { block } }) => block !== undefined && nodes.includes(block))
    .some((call) => expectsError(call.name) || targetsOf(program, call).some(rescuesItsBlock));
}

/** The calls that may run a method. Ruby itself calls `initialize` for `new`, and a hook where its module is mixed in. */
function entriesTo(program: Program, { name, owner }: Method): (Site | CallUse)[] {
  if (MIXIN_HOOKS.has(name)) return subjectOf(owner).hosts.flatMap(({ site }) => site ?? []);
  if (name === "initialize")
    return projectCalls(program, ["new"]).filter(({ receivers }) =>
      receivers?.classes.some(({ attached }) => attached?.type === "namespace" && hasAncestor(attached, owner)),
    );
  return projectCalls(program, [name]).filter(({ receivers }) => !receivers || isAmong(receivers, owner));
}

function fileStemOf(path: string): string {
  return path.replace(/^.*\/|\.rb$/g, "");
}

function loadersByStem(program: Program): Map<string, CallUse[]> {
  const loaders = new Map<string, CallUse[]>();
  for (const call of projectCalls(program, ["require", "require_relative", "load"])) {
    const texts = descendants(call.node).flatMap((node) => literalName(node) ?? []);
    for (const stem of new Set(texts.map(fileStemOf))) append(loaders, stem, call);
  }
  return loaders;
}

/** The calls that may load a file, by the last part of its name. */
function loadersOf(program: Program, { file }: Site): readonly CallUse[] {
  return program.memo(loadersByStem, undefined).get(fileStemOf(file.path)) ?? [];
}

/** Whether the program may go on after some code has raised. It then works as it is, and takes another way once fixed. */
export function isFailureHandled(program: Program, failing: Site): boolean {
  const places = new Map([[failing.node, failing]]);
  const isHandledAt = (site: Site): boolean => isRescued(site) || isInRescuedBlock(program, site);
  for (const site of places.values()) {
    if (places.size > MAX_PLACES || isHandledAt(site)) return true;
    const methods = program.regionAt(site.file, site.node.start)?.methods ?? [];
    const entries =
      methods.length > 0 ? methods.flatMap((each) => program.memo(entriesTo, each)) : loadersOf(program, site);
    for (const entry of entries) {
      // A call on an unknown object is followed no further if it may as well run another method of that name.
      const isNamesake = "receivers" in entry && !entry.receivers && !hasOneMeaning(program, entry.name);
      if (!isNamesake) places.set(entry.node, entry);
      else if (isHandledAt(entry)) return true;
    }
  }
  return false;
}
