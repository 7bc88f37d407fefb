import { ancestorsOf, hasAncestor } from "../../graph/ancestors";
import { findMethod } from "../../graph/method-lookup";
import { hasLiteralPart, namePattern } from "../../graph/name-pattern";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { HOLE } from "../../graph/value";
import { literalName, type Node } from "../../syntax/nodes";
import { hasMixinHooks, isClassSide } from "../chains/sides";
import { calledName } from "../code/method-code";
import { constantIn } from "../code/regions";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";

/** How code that may add a method is tied to its name. Only a `spelled` one shows the name, or a part of it. */
export type Tie = "spelled" | "computed-name" | "computed-mixin" | "eval";

/** These change the methods of their receiver itself; the others change those of its instances. */
const ON_RECEIVER = /^(define_singleton_method|instance_eval|instance_exec|def_single_delegators?|module_function)$/;
const ON_BOTH = /^(class_attribute|[mc]attr_\w+|eval|class_eval|module_eval)$/;
const MIXING = /^(include|extend|prepend|import_methods)$/;
const EVAL = /(eval|exec)$/;
const DEFINITION_IN_STRING = /\b(?:def +(?:self\.)?|alias(?:_method)? +:?|attr_\w+ +:|define_method\W+)([\w?!]+)/g;

/** The classes and modules that have one of a namespace's ancestors among their instances, singleton classes aside. */
function classesOfAncestors(_: Program, target: Namespace): Set<Namespace> {
  const ancestors = ancestorsOf(target);
  const metaclasses = new Set(ancestors.flatMap(({ metaclass }) => metaclass ?? []));
  const extensions = ancestors.flatMap(({ singletonIfAny }) => singletonIfAny?.segment ?? []);
  return new Set([...[...metaclasses].flatMap(ancestorsOf), ...extensions.filter(({ kind }) => kind === "module")]);
}

/** Whether a call may change the methods of instances of `target`. Undefined if we do not know its receiver. */
function reaches(
  program: Program,
  { receivers }: CallUse,
  target: Namespace,
  onReceiver: boolean,
): boolean | undefined {
  if (!receivers) return undefined;
  // A method of Object or Module could be called on anything, which tells us nothing about this class.
  const classes = receivers.classes.filter((each) => each.origin !== "core" || receivers.exact);
  if (onReceiver) return classes.some((each) => hasAncestor(target, each) || hasAncestor(each, target));
  return classes.some((each) => {
    const subject = attachedNamespace(each);
    return subject ? hasAncestor(target, subject) : program.memo(classesOfAncestors, target).has(each);
  });
}

/** Whether a mixin's hook may hand a method to its host, from a module such as `ClassMethods`. */
function mayHandOn(mixin: Namespace, name: string): boolean {
  const nested = mixin.segment.flatMap(({ constants }) => [...constants.values()].map(({ value }) => value));
  const hasIt = nested.some((each) => each.type === "namespace" && each.kind === "module" && findMethod(each, name));
  return hasIt && hasMixinHooks(mixin);
}

/** `x.include M` gives a class its class methods only where `x` is a singleton class. A refinement may be of either side. */
function maySuitSide({ name, node, region }: CallUse, target: Namespace): boolean {
  if (name === "extend" || name === "import_methods" || !isClassSide(target)) return true;
  return calledName(node.receiver ?? node) === "singleton_class" || region.node.kind === "singleton-class";
}

/** Whether a host may get more from a mixin than the methods that the graph shows in it. */
function mayBringMore(_: Program, mixin: Namespace): boolean {
  return hasMixinHooks(mixin) || mixin.segment.some(({ gaps }) => gaps.length > 0);
}

function mixinTie(program: Program, call: CallUse, argument: Node, target: Namespace, name: string): Tie | undefined {
  const mixin =
    argument.kind === "self"
      ? call.region.selves?.classes.map(attachedNamespace)[0]
      : constantIn(program.graph, call.region, argument, call.file);
  if (mixin?.type === "namespace" && !program.memo(mayBringMore, mixin) && !findMethod(mixin, name)) return undefined;
  const extending = call.name === "extend";
  const direct = reaches(program, call, target, extending);
  const nearby =
    direct === true || reaches(program, call, attachedNamespace(target) ?? target.singleton, extending) === true;
  if (mixin?.type !== "namespace") return nearby ? "computed-mixin" : undefined;
  if ((direct ?? maySuitSide(call, target)) && findMethod(mixin, name)) return "spelled";
  if (!nearby) {
    const toOtherSide = direct === undefined && isClassSide(target) !== extending;
    return toOtherSide && mayHandOn(mixin, name) ? "spelled" : undefined;
  }
  if (!hasMixinHooks(mixin)) return program.memo(mayBringMore, mixin) ? "computed-mixin" : undefined;
  return findMethod(mixin, name) || mayHandOn(mixin, name) ? "spelled" : "computed-mixin";
}

/** A string or symbol, with a hole for each part that is computed. */
export function writtenName(node: Node): string {
  if (node.kind !== "template" && node.kind !== "symbol-template") return literalName(node) ?? HOLE;
  return node.items.map((item) => literalName(item) ?? HOLE).join("");
}

function namesDefinedBy(_: Program, { name, args }: CallUse): string[] {
  const [first] = args;
  if (EVAL.test(name)) {
    return [...(first ? writtenName(first) : "").matchAll(DEFINITION_IN_STRING)].map(([, written = ""]) => written);
  }
  return (name.endsWith("_method") ? args.slice(0, 1) : args.filter(({ kind }) => kind !== "hash")).map(writtenName);
}

/** The calls inside a literal block speak for themselves, and a block that is passed on is judged where it is written. */
function evaluatesUnreadCode({ name, args: [first], node }: CallUse): boolean {
  if (!EVAL.test(name) || node.block?.kind === "block" || (name.startsWith("instance_") && node.block)) return false;
  return !first || writtenName(first) === HOLE;
}

function definitionTie(program: Program, call: CallUse, target: Namespace, name: string): Tie | undefined {
  const isUnread = evaluatesUnreadCode(call);
  const spellings = [name, name.replace(/[=?]$/, "")];
  const fitting = program.memo(namesDefinedBy, call).filter((written) => spellings.some(namePattern(written)));
  if (!isUnread && fitting.length === 0) return undefined;
  const direct =
    (ON_BOTH.test(call.name) && reaches(program, call, target, true)) ||
    reaches(program, call, target, ON_RECEIVER.test(call.name));
  if (direct === false) return undefined;
  if (isUnread) return direct ? "eval" : undefined;
  if (fitting.some(hasLiteralPart)) return "spelled";
  return direct ? "computed-name" : undefined;
}

/** Whether a call that defines methods or mixes in may give instances of `target` a method, if it runs. */
export function tieOf(program: Program, call: CallUse, target: Namespace, name: string): Tie | undefined {
  if (!MIXING.test(call.name)) return definitionTie(program, call, target, name);
  const ties = call.args.flatMap((argument) => mixinTie(program, call, argument, target, name) ?? []);
  return ties.includes("spelled") ? "spelled" : ties[0];
}
