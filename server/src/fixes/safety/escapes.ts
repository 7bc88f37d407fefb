import { ancestorsOf, descendantsOf, gapsOf, hasAncestor } from "../../graph/ancestors";
import { MIXIN_HOOKS } from "../../graph/method";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { hasUnseenHosts } from "../../semantics/calls/failing-calls";
import { calledName, codeOf } from "../../semantics/code/method-code";
import { concreteClasses, hostsOf, type Selves } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { literalName, type Node } from "../../syntax/nodes";
import { LITERALS } from "../../syntax/roles";
import { type Site, type SourceFile, visibleSite } from "../../syntax/source-file";
import { descendants, forEachChild } from "../../syntax/walk";

const MIXING_CALL = /^(include|extend|prepend)$/;
/** These only ask about the module that they are given. */
const TYPE_TEST = /^(is_a\?|kind_of\?|instance_of\?|include\?|<|<=|>|>=)$/;
const DECLARES_CONSTANT = /^(autoload|(private|public|deprecate)_constant)$/;
/** These give their receiver to a block or to the caller. */
const PASSES_RECEIVER = /^(tap|then|yield_self|itself|dup|clone|freeze|presence|to_enum|enum_for|with_options)$/;
/** These find classes and modules that the code does not name. */
const ENUMERATIONS = ["each_object", "ancestors", "included_modules", "const_get", "constantize", "safe_constantize"];

/** A node with the one directly above it. */
export interface Child extends Site {
  readonly parent: Node;
}

export function childrenIn(file: SourceFile, root: Node, test: (node: Node) => boolean): Child[] {
  const found: Child[] = [];
  for (const parent of descendants(root))
    forEachChild(parent, (node) => test(node) && found.push({ file, node, parent }));
  return found;
}

export function isProjectCode(site: Site): boolean {
  return visibleSite(site).file.role === "project";
}

/** The project's calls of some names. */
export function projectCalls(program: Program, names: readonly string[]): CallUse[] {
  return names.flatMap((name) =>
    program
      .mentions(name)
      .filter(({ file }) => (file.evaluatedAt ? isProjectCode(file.evaluatedAt) : file.role === "project"))
      .flatMap(({ file, unit }) => program.uses(file, unit).calls.filter((call) => call.name === name)),
  );
}

function findReferences(program: Program, namespace: Namespace): Child[] {
  const { simpleName = "" } = namespace;
  return program
    .mentions(simpleName)
    .flatMap(({ file, unit }) =>
      childrenIn(file, file.unit(unit), (node) => node.kind === "constant" && node.name === simpleName),
    )
    .filter((child) => {
      const value = program.constantAt(child.file, child.node);
      return value === namespace || (value?.type !== "namespace" && isProjectCode(child));
    });
}

function isArgumentOf({ node, parent }: Child, names: RegExp): boolean {
  return parent.kind === "call" && parent.args.includes(node) && names.test(calledName(parent) ?? "");
}

/** `x.is_a?(M)`, `M === x`, `when M` and `rescue M`. */
function isTypeTest(child: Child): boolean {
  const { node, parent } = child;
  if (parent.kind === "clause") return parent.tests.includes(node);
  if (parent.kind === "call" && parent.receiver === node) return /^(===|>|>=)$/.test(parent.name);
  return isArgumentOf(child, TYPE_TEST);
}

/** Whether an expression goes on to code that may do anything with it. */
export function isValue(child: Child): boolean {
  const { node, parent } = child;
  if (parent.kind === "constant" || parent.kind === "def" || parent.kind === "template") return false;
  if ("superclass" in parent) return node !== parent.subject && node !== parent.superclass;
  if (parent.kind === "assign") return node !== parent.target;
  if (parent.kind === "call" && parent.receiver === node) return PASSES_RECEIVER.test(parent.name);
  return !isArgumentOf(child, MIXING_CALL) && !isTypeTest(child);
}

function selvesWithin({ file, node }: Site): Child[] {
  return childrenIn(file, node, ({ kind }) => kind === "self");
}

/** Whether a class or module is a value somewhere, under its name or as `self` in its body. */
export function isUsedAsValue(program: Program, namespace: Namespace): boolean {
  const inBodies = namespace.declarations.flatMap(selvesWithin).filter(({ file, node }) => {
    const selves = program.regionAt(file, node.start)?.selves;
    return selves?.classes.includes(namespace.singleton) ?? true;
  });
  return [...program.memo(findReferences, namespace), ...inBodies].some(isValue);
}

function isHandedOnByClassMethod({ singleton }: Namespace): boolean {
  return ancestorsOf(singleton)
    .filter(({ origin }) => origin !== "core")
    .flatMap(({ methods }) => [...methods.values()].flatMap((method) => codeOf(method) ?? []))
    .filter(isProjectCode)
    .some((code) => selvesWithin(code).some(isValue));
}

/** `def self.included(base) = HOSTS << base` */
function isKeptByHook(namespace: Namespace): boolean {
  const hooks = [namespace, namespace.singleton]
    .flatMap(ancestorsOf)
    .filter((ancestor) => ancestor !== namespace && ancestor.origin === "source")
    .flatMap(({ singletonIfAny }) => [...MIXIN_HOOKS].flatMap((name) => singletonIfAny?.methods.get(name) ?? []));
  return hooks.some((hook) => {
    const code = codeOf(hook);
    if (!code || !isProjectCode(code)) return false;
    const [host] = code.node.parameters;
    return childrenIn(code.file, code.node, (node) => node.kind === "local" && node.name === host?.name).some(isValue);
  });
}

/** Whether the name of a constant is written as a string or symbol, other than to declare it. */
function mayBeLookedUp(program: Program, name: string): boolean {
  return program
    .mentions(name, LITERALS)
    .filter(({ file }) => file.role === "project")
    .flatMap(({ file, unit }) => childrenIn(file, file.unit(unit), (node) => literalName(node) === name))
    .some((child) => !isArgumentOf(child, DECLARES_CONSTANT));
}

function findHandedOn(program: Program, namespace: Namespace): boolean {
  const { name, simpleName } = namespace;
  if (!name || !simpleName) return true;
  if (isUsedAsValue(program, namespace)) return true;
  // `Object.const_get("Billing")`
  if ([name, `::${name}`, simpleName].some((text) => mayBeLookedUp(program, text))) return true;
  return isHandedOnByClassMethod(namespace) || isKeptByHook(namespace);
}

/** Whether a class or module is used as a value, so that a receiver which we do not know may be it. */
export function isHandedOn(program: Program, namespace: Namespace): boolean {
  return program.memo(findHandedOn, namespace);
}

export function isLiteralInProject(program: Program, text: string): boolean {
  return program.mentions(text, LITERALS).some(({ file }) => file.role === "project");
}

/** Whether the project gets hold of classes and modules without naming them. */
export function enumeratesModules(program: Program): boolean {
  return projectCalls(program, ENUMERATIONS).length > 0;
}

export function isTestedAsType(program: Program, module: Namespace): boolean {
  return program.memo(findReferences, module).some(isTypeTest);
}

/** Whether a module may get hosts that the graph does not show, as by `object.extend(M)` in a method. */
export function mayGetOtherHosts(program: Program, module: Namespace): boolean {
  const { followed } = program.graph.trace;
  const isInHook = ({ file, node }: Site): boolean =>
    program.regionAt(file, node.start)?.methods.some(({ name }) => MIXIN_HOOKS.has(name)) === true;
  const runsLater = (child: Child): boolean =>
    isArgumentOf(child, MIXING_CALL) && !followed.has(child.parent) && !isInHook(child);
  const references = program.memo(findReferences, module);
  return hasUnseenHosts(program, module) || references.some((child) => runsLater(child) || isValue(child));
}

/** Whether a class or module may have instances: it, a subclass or a host is instantiated, or handed on. */
export function mayHaveInstances(program: Program, namespace: Namespace): boolean {
  if (namespace.kind === "module") return namespace.hosts.length > 0 || mayGetOtherHosts(program, namespace);
  // A superclass or mixin may make them, as Singleton and Exception do.
  const inherits = ancestorsOf(namespace).some(
    (each) => each !== namespace && !hasAncestor(program.graph.object, each),
  );
  if (inherits || gapsOf(namespace).length > 0) return true;
  const classes = descendantsOf(namespace).filter(({ kind }) => kind === "class");
  if (classes.some((each) => isUsedAsValue(program, each))) return true;
  const mayBeUnknown = enumeratesModules(program) || classes.some((each) => isHandedOn(program, each));
  return projectCalls(program, ["new", "allocate"]).some(({ receivers, node }) =>
    receivers ? isAmong(receivers, namespace.singleton) : mayBeUnknown && node.receiver?.kind !== "constant",
  );
}

/** Whether some known objects may have a class or module in their chain. */
export function isAmong(selves: Selves | undefined, lookup: Namespace): boolean {
  if (!selves) return false;
  return [...selves.classes, ...concreteClasses(selves)].some(
    (each) => hasAncestor(each, lookup) || (!selves.exact && hasAncestor(lookup, each)),
  );
}

/** Whether an object that has `lookup` in its chain may receive a call, by what the code shows of the object alone. */
export function mayReceive(program: Program, call: CallUse, lookup: Namespace): boolean {
  const { receivers, node } = call;
  if (receivers) return isAmong(receivers, lookup);
  // A constant that we cannot resolve is not one of ours.
  if (node.receiver?.kind === "constant" && !program.constantAt(call.file, node.receiver)) return false;
  if (lookup.kind === "module") return hostsOf(lookup).some((host) => mayReceive(program, call, host));
  const subject = attachedNamespace(lookup);
  if (!subject) return mayHaveInstances(program, lookup);
  if (subject.kind === "class" && node.receiver?.kind === "call" && /class$/.test(node.receiver.name)) return true;
  // A hook's parameter, or `self` in a block.
  if (call.region.methods.some(({ name }) => MIXIN_HOOKS.has(name))) return subject.mixins.length > 0;
  if (call.onSelf && subject.declarations.some((site) => encloses(site, call))) return true;
  const family = subject.kind === "class" ? descendantsOf(subject).filter(({ kind }) => kind === "class") : [subject];
  return family.some((each) => isHandedOn(program, each));
}

export function encloses(outer: Site, { file, node }: Site): boolean {
  return outer.file === file && outer.node.start <= node.start && node.end <= outer.node.end;
}
