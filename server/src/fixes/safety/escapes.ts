import { ancestorsOf, descendantsOf, gapsOf, hasAncestor } from "../../graph/ancestors";
import { MIXIN_HOOKS } from "../../graph/method";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { hasUnseenHosts } from "../../semantics/calls/failing-calls";
import { handsItselfOn, isUsedAsValue } from "../../semantics/calls/held-as-value";
import { callsIn } from "../../semantics/code/call-at";
import { codeOf } from "../../semantics/code/method-code";
import { concreteClasses, hostsOf, type Selves } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import {
  type Child,
  childrenIn,
  isArgumentOf,
  isTypeTest,
  isValue,
  MIXING_CALL,
  referencesTo,
} from "../../semantics/code/value-uses";
import { inProject } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { liesWithin } from "../../syntax/containment";
import { literalName } from "../../syntax/nodes";
import { LITERALS } from "../../syntax/roles";
import type { Site } from "../../syntax/source-file";

const DECLARES_CONSTANT = /^(autoload|(private|public|deprecate)_constant)$/;
/** These find classes and modules that the code does not name. */
const ENUMERATIONS = [
  ...["each_object", "ancestors", "included_modules", "nesting", "module_parent", "module_parents"],
  ...["const_get", "constantize", "safe_constantize", "unsafe_load", "unsafe_load_file"],
];

function callsInProject(program: Program, name: string): CallUse[] {
  return program
    .mentions(name)
    .filter(({ file }) => (file.evaluatedAt ? inProject(file.evaluatedAt) : file.role === "project"))
    .flatMap((mention) => callsIn(program, mention, name));
}

/** The project's calls of some names. */
export function projectCalls(program: Program, names: readonly string[]): CallUse[] {
  return names.flatMap((name) => program.memo(callsInProject, name));
}

/** `def self.included(base) = HOSTS << base` */
function isKeptByHook(namespace: Namespace): boolean {
  const hooks = [namespace, namespace.singleton]
    .flatMap(ancestorsOf)
    .filter((ancestor) => ancestor !== namespace && ancestor.origin === "source")
    .flatMap(({ singletonIfAny }) => [...MIXIN_HOOKS].flatMap((name) => singletonIfAny?.methods.get(name) ?? []));
  return hooks.some((hook) => {
    const code = codeOf(hook);
    if (!code || !inProject(code)) return false;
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
  return handsItselfOn(namespace) || isKeptByHook(namespace);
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
  return referencesTo(program, module).some(isTypeTest);
}

/** Whether a module may get hosts that the graph does not show, as by `object.extend(M)` in a method. */
export function mayGetOtherHosts(program: Program, module: Namespace): boolean {
  const { followed } = program.graph.trace;
  const isInHook = ({ file, node }: Site): boolean =>
    program.regionAt(file, node.start)?.methods.some(({ name }) => MIXIN_HOOKS.has(name)) === true;
  const runsLater = (child: Child): boolean =>
    isArgumentOf(child, MIXING_CALL) && !followed.has(child.parent) && !isInHook(child);
  const references = referencesTo(program, module);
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
  if (call.onSelf && subject.declarations.some((site) => liesWithin(call, site))) return true;
  const family = subject.kind === "class" ? descendantsOf(subject).filter(({ kind }) => kind === "class") : [subject];
  return family.some((each) => isHandedOn(program, each));
}
