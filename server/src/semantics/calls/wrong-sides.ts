import { ancestorsOf, hasAncestor } from "../../graph/ancestors";
import { HOOKS, type Method, MIXIN_HOOKS } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Mixing, type Namespace } from "../../graph/namespace";
import { railsMacroOwner } from "../../libraries/rails/names";
import { isClassSide, isUniversal, mixinsIn, otherSide, subjectOf } from "../chains/sides";
import { hostsOf } from "../code/selves";
import type { CallUse } from "../code/uses";
import { isConcern } from "../hooks/hooks";
import type { Program } from "../program";
import { callerOn, callersOf } from "./callers";
import { type FailingCall, failingCallsNamed, failuresOf } from "./failing-calls";

type Place =
  /** It is called on the class or module, and defined for instances. */
  | { readonly kind: "instance-method" }
  /** It is called on an instance, and defined for the class. */
  | { readonly kind: "class-method" }
  /** It is a class method, and `self` is the singleton class, as in the body of `class << self`. */
  | { readonly kind: "singleton-body" }
  /** It is called on the class, and `def self.x` inside `class << self` put it on the singleton class. */
  | { readonly kind: "singleton-of-singleton" }
  /** It is called on a mixin, and belongs to the mixin's hosts. `host` is undefined if there is none yet. */
  | { readonly kind: "host-method"; readonly host: Namespace | undefined }
  /** It belongs to a class that is only nested in a mixin. A nested module is `unwired-mixin-module`. */
  | { readonly kind: "nested"; readonly nested: Namespace; readonly mixing: Mixing }
  /** It belongs to a class or module that the calling class is only nested in. */
  | { readonly kind: "outer"; readonly outer: Namespace }
  /** It is called in a mixin's `ClassMethods` and defined for instances, or the reverse, and there is no host yet. */
  | { readonly kind: "other-half" };

/** Where the method of a failing call really is. */
export type WrongSide = Place & { readonly meant: Method };

/** The methods of Module and Class that people call on an instance by mistake. Others, such as `name`, are just missing there. */
const MODULE_METHODS =
  /^(include|prepend|new|superclass|ancestors|included_modules|attr_\w+|[mc]attr_\w+|class_attribute|module_(eval|exec|function)|class_(eval|exec)|const_\w+\??|(remove_)?class_variable\w*\??|(define|alias|remove|undef)_method|(\w+_)?(method_defined\?|instance_methods?))$/;
const MAX_CALL_CHAIN = 3;

/** What every class or every object has is no sign of a mix-up, but for Ruby's own macros. */
function isTelling({ owner, name, site }: Method, { use }: FailingCall): boolean {
  // A module that was mixed into Class itself is the mark of `class-of-class`.
  if (owner.origin !== "core")
    return !owner.hosts.some(({ host, site: mixed }) => host.name === "Class" && mixed?.file.role === "project");
  if (isUniversal(owner))
    return name === "delegate"
      ? use.args.at(-1)?.kind === "hash"
      : MODULE_METHODS.test(name) && (use.onSelf || name !== "new");
  // Libraries add to both sides of Ruby's classes: `Time#zone` is Ruby's, and `Time.zone` is ActiveSupport's.
  return site?.file.role === "project";
}

/** `def self.run = new.run` shows that the other side is meant to have a `run` of its own, which subclasses may supply. */
function handsOverToNamesake(program: Program, { body, name }: Method, { receiver }: FailingCall): boolean {
  return (
    body.kind === "def" &&
    program
      .uses(body.site.file, body.site.node.unit)
      .calls.some(
        (call) =>
          call.name === name && !call.onSelf && call.receivers?.classes.some((each) => hasAncestor(receiver, each)),
      )
  );
}

function onOtherSide(program: Program, call: FailingCall): WrongSide | undefined {
  const {
    receiver,
    use: { name },
  } = call;
  const meant = findMethod(otherSide(receiver), name);
  if (meant && isTelling(meant, call) && !handsOverToNamesake(program, meant, call)) {
    // An alias of a method that is not there is reported where it is made.
    if (meant.body.kind === "alias" && !meant.body.original && findMethod(receiver, meant.body.originalName))
      return undefined;
    return {
      meant,
      kind:
        subjectOf(receiver).kind === "singleton"
          ? "singleton-body"
          : isClassSide(receiver)
            ? "instance-method"
            : "class-method",
    };
  }
  const tooDeep = isClassSide(receiver)
    ? ancestorsOf(receiver)
        .map((each) => (each.kind === "singleton" ? each.singletonIfAny?.methods.get(name) : undefined))
        .find(Boolean)
    : undefined;
  return tooDeep?.body.kind === "def" ? { meant: tooDeep, kind: "singleton-of-singleton" } : undefined;
}

/** The `ClassMethods` that a module hands to its hosts: its own, and those of the Concerns that it depends on. */
function classMethodsOf(program: Program, module: Namespace): Namespace[] {
  const family = new Set([module]);
  for (const each of family)
    for (const { mixin } of program.graph.trace.concerns.get(each)?.dependencies ?? []) family.add(mixin);
  return [...family].flatMap(({ constants }) => {
    const value = constants.get("ClassMethods")?.value;
    return value?.type === "namespace" ? value : [];
  });
}

/** A Concern's body calls a macro that the project has for some class, and that may well be the Concern's host. */
function macroOfSomeHost({ graph }: Program, { use }: FailingCall, module: Namespace): Method | undefined {
  if (!isConcern(module) || !use.onSelf || use.region.node.kind !== "module") return undefined;
  const isMacro = ({ owner, site }: Method): boolean => site?.file.role === "project" && owner.kind !== "class";
  return graph.methodsNamed(use.name).find((method) => isMacro(method) && !isUniversal(method.owner));
}

function onHosts(program: Program, call: FailingCall): WrongSide | undefined {
  const { name, region, onSelf } = call.use;
  const module = attachedNamespace(call.receiver);
  if (module?.kind !== "module") return undefined;
  // A `def self.x` that is only called on hosts never runs. That is `singleton-method-not-mixed-in`.
  if (
    onSelf &&
    region.methods.length > 0 &&
    !region.methods.some((method) => MIXIN_HOOKS.has(method.name) || callersOf(program, method).length > 0)
  )
    return undefined;
  for (const host of hostsOf(module).map(subjectOf)) {
    const meant = findMethod(host.singleton, name);
    if (meant && isTelling(meant, call) && (onSelf || meant.owner.kind === "module"))
      return { kind: "host-method", meant, host };
  }
  const forClasses = classMethodsOf(program, module);
  if (name === "class_attribute") forClasses.push(program.graph.core("Class"));
  const meant =
    forClasses.map((each) => findMethod(each, name)).find(Boolean) ?? macroOfSomeHost(program, call, module);
  return meant && { kind: "host-method", meant, host: undefined };
}

function nestedInMixin({ receiver, use: { name, file } }: FailingCall): WrongSide | undefined {
  for (const { namespace: module, mixing } of mixinsIn(receiver)) {
    // A script may include a whole namespace, which says nothing of the classes inside it.
    if (!mixing.certain || subjectOf(receiver).parent === module) continue;
    // Every object has what is mixed into Object, so code in other files shows no interest in it.
    if (isUniversal(mixing.host) && mixing.site?.file !== file) continue;
    for (const { value: nested } of module.constants.values()) {
      if (nested.type !== "namespace" || nested.parent !== module || nested.kind !== "class") continue;
      const meant = nested.methods.get(name) ?? nested.singletonIfAny?.methods.get(name);
      if (meant?.site?.file.role === "project") return { kind: "nested", meant, nested, mixing };
    }
  }
  return undefined;
}

/** Ruby looks for constants in the modules around a class, and for methods in its ancestors alone. */
function inOuterScope(
  program: Program,
  { receiver, use: { name, node, region }, partial }: FailingCall,
): WrongSide | undefined {
  const [scope] = region.scopes;
  if (node.receiver || partial || !scope || subjectOf(scope.namespace) !== subjectOf(receiver)) return undefined;
  for (let around = scope.outer; around?.outer; around = around.outer) {
    const outer = around.namespace;
    const meant =
      outer === subjectOf(receiver) ? undefined : (outer.singletonIfAny?.methods.get(name) ?? outer.methods.get(name));
    if (meant?.site?.file.role !== "project") continue;
    // A base class may leave a method of that name to subclasses that we do not see.
    const runsHere = region.methods.some((method) => callerOn(program, method, receiver)?.receivers?.exact);
    return runsHere || (meant.owner !== outer && subjectOf(receiver).subclasses.length === 0)
      ? { kind: "outer", meant, outer }
      : undefined;
  }
  return undefined;
}

/** Whether a method was written for the other side, where it is called in vain. What fails inside it then has the same cause. */
function isItselfMisplaced(program: Program, method: Method, call: FailingCall, depth: number): boolean {
  const { receiver, use } = call;
  const side = otherSide(receiver);
  const callers = callersOf(program, method);
  const failsOnOtherSide = (each: CallUse): boolean =>
    !each.region.methods.some(({ name }) => name === method.name || name === use.name) &&
    failuresOf(program, each).some((failure) => hasAncestor(failure.receiver, side));
  if (callers.length === 0) return failingCallsNamed(program, method.name).some(failsOnOtherSide);
  return (
    depth < MAX_CALL_CHAIN &&
    callers.every(
      ({ onSelf, region }) =>
        onSelf && region.methods.some((caller) => isItselfMisplaced(program, caller, call, depth + 1)),
    )
  );
}

export function wrongSideOf(program: Program, call: FailingCall): WrongSide | undefined {
  const { name, onSelf, region } = call.use;
  const subject = subjectOf(call.receiver);
  if (HOOKS.has(name) || name === "initialize") return undefined;
  if (subject.origin === "core" && /^(Class|Module)$/.test(subject.label)) return undefined;
  if (call.outOfReach?.kind === "own") return undefined;
  if (call.outOfReach) return { kind: "other-half", meant: call.outOfReach.meant };
  const found =
    onOtherSide(program, call) ?? onHosts(program, call) ?? nestedInMixin(call) ?? inOuterScope(program, call);
  if (!found || !onSelf) return found;
  return region.methods.some((method) => isItselfMisplaced(program, method, call, 0)) ? undefined : found;
}

/** For a call in the body of a mixin: the class of a library, read or not, that has such a macro. */
export function libraryMacroOwner({ receiver, use }: FailingCall): string | undefined {
  const module = attachedNamespace(receiver);
  if (module?.kind !== "module" || !use.onSelf || use.region.node.kind !== "module") return undefined;
  return railsMacroOwner(use.name);
}
