import { attachedNamespace, type Namespace, type Verb } from "../../graph/namespace";
import { append } from "../../graph/trace";
import type { ConstantNode, Node } from "../../syntax/nodes";
import type { Site, SourceFile, UnitRef } from "../../syntax/source-file";
import { descendants, forEachChild } from "../../syntax/walk";
import { callAt } from "../code/call-at";
import { calledName } from "../code/method-code";
import { isMixingCall, verbOfHook } from "../hooks/hooks";
import { isFromGem, isTestOnly, purposeOf } from "../loading/file-purposes";
import type { Program } from "../program";

/** These only ask about the module that they are given. */
const QUESTIONS = /^(is_a\?|kind_of\?|instance_of\?|include\?|<|<=|>|>=|==|!=|index|puts|p)$/;

/** Whether the code around a constant can hand its module to `verb`, at once or through someone else. */
function mayPassTo(verb: Verb, constant: Node, parent: Node): boolean {
  if (parent.kind === "constant" || parent.kind === "module" || parent.kind === "clause") return false;
  if (parent.kind !== "call") return true;
  if (parent.receiver === constant) return false;
  return isMixingCall(parent) ? calledName(parent) === verb : !QUESTIONS.test(calledName(parent) ?? "");
}

/** Whether a constant means a module, or stands where we cannot tell what it means. */
function mayMean(program: Program, { file, node }: Site<ConstantNode>, module: Namespace): boolean {
  const value = program.constantAt(file, node);
  if (value?.type === "namespace") return value === module;
  const hasComputedScope = value === undefined && node.scope !== undefined;
  return hasComputedScope || program.regionAt(file, node.start)?.scopes.length !== 1;
}

/** In `def self.included`, a bare `extend X` extends the mixin itself, and no host. */
function mixesIntoMixinItself(program: Program, site: Site): boolean {
  const call = isMixingCall(site.node) ? callAt(program, site) : undefined;
  if (!call?.onSelf || call.region.outer) return false;
  return call.region.methods.some(({ name, owner }) => verbOfHook(name) && attachedNamespace(owner)?.kind === "module");
}

/** A constant node, with the node that it stands in. */
interface Placed {
  readonly node: ConstantNode;
  readonly parent: Node;
}

function constantsByName(_: Program, { file, unit }: UnitRef): Map<string | undefined, Placed[]> {
  const constants = new Map<string | undefined, Placed[]>();
  for (const parent of descendants(file.unit(unit)))
    forEachChild(parent, (node) => node.kind === "constant" && append(constants, node.name, { node, parent }));
  return constants;
}

function handOverIn(program: Program, { file, unit }: UnitRef, module: Namespace, verb: Verb): Site | undefined {
  const { followed, escaped } = program.graph.trace;
  const wasReplayed = (parent: Node): boolean =>
    unit === 0 && followed.has(parent) && calledName(parent) !== verb && !escaped.has(module);
  const handsOver = ({ node, parent }: Placed): boolean =>
    mayPassTo(verb, node, parent) &&
    mayMean(program, { file, node }, module) &&
    !wasReplayed(parent) &&
    !mixesIntoMixinItself(program, { file, node: parent });
  const found = program.memo(constantsByName, file.ref(unit)).get(module.simpleName)?.find(handsOver);
  return found && { file, node: found.node };
}

/**
 * Code that may mix in a module with a verb, and that the loader did not follow: it says so in a method that did not
 * run, or it hands the module to someone else.
 */
export function unseenMixingOf(program: Program, module: Namespace, verb: Verb): Site | undefined {
  // A gem's tests show how it is meant to be used. An application's tests do nothing for the application.
  const testsCount = isFromGem(program, module) || isTestOnly(program, module);
  const counts = (file: SourceFile): boolean => testsCount || purposeOf(program, file) !== "test";
  const stray = program.graph.trace.strayMixins.all.find(
    (each) => each.mixin === module && each.verb === verb && counts(each.site.file),
  );
  if (stray) return stray.site;
  // A module without a name can only be passed around as a value.
  if (module.simpleName === undefined) return module.declarations[0];
  for (const mention of program.mentions(module.simpleName)) {
    const site = counts(mention.file) ? handOverIn(program, mention, module, verb) : undefined;
    if (site) return site;
  }
  return undefined;
}
