import { ancestorsOf, chainGapsOf, gapsOf, hasAncestor } from "../../graph/ancestors";
import { hidesAncestors } from "../../graph/gap";
import type { Visibility } from "../../graph/method";
import { findEntry, lookupMethod } from "../../graph/method-lookup";
import { classOf, type Namespace, singletonOf } from "../../graph/namespace";
import { ask, askForOwnNames } from "../../graph/questions";
import {
  array,
  boolean,
  exactText,
  FALSE,
  HOLE,
  type Instance,
  NIL,
  string,
  symbol,
  TRUE,
  truthOf,
  UNKNOWN,
  UNLIKELY,
  type Value,
} from "../../graph/value";
import type { Call } from "../call";
import type { Loader } from "../loader";
import {
  classVariableHolder,
  ivarIsDefined,
  readClassVariable,
  readIvar,
  writeClassVariable,
  writeIvar,
} from "../variables";
import type { Builtin, Builtins } from "./builtin";
import { newInstance } from "./constructors";

const CORE_CLASSES: Readonly<Partial<Record<Value["type"], string>>> = {
  string: "String",
  symbol: "Symbol",
  array: "Array",
  hash: "Hash",
  closure: "Proc",
  number: "Integer",
  nil: "NilClass",
  regexp: "Regexp",
};

/** Where the methods of any value are looked up. */
export function lookupClassOf({ graph }: Loader, value: Value): Namespace | undefined {
  if (value.type === "namespace" || value.type === "instance") return classOf(value);
  const name = value.type === "boolean" ? (value.value ? "TrueClass" : "FalseClass") : CORE_CLASSES[value.type];
  return name === undefined ? undefined : graph.core(name);
}

/** Ruby's `namespace <= ancestor`, for two values. */
export function descendsFrom(namespace: Value | undefined, ancestor: Value | undefined): Value {
  if (namespace?.type !== "namespace" || ancestor?.type !== "namespace") return UNKNOWN;
  if (hasAncestor(namespace, ancestor)) return TRUE;
  const hidden = chainGapsOf(namespace).some((gap) => gap.reason !== "conditional-ancestor");
  return hidden ? (ancestor.origin === "source" ? UNLIKELY : UNKNOWN) : FALSE;
}

function hasMethod(
  namespace: Namespace,
  name: string | undefined,
  accepts: (visibility: Visibility) => boolean,
): Value {
  if (name === undefined) return UNKNOWN;
  const lookup = lookupMethod(namespace, name);
  if (lookup.kind === "found") return boolean(accepts(findEntry(namespace, name)?.visibility ?? "public"));
  if (lookup.kind === "absent") return FALSE;
  return lookup.gaps.some((gap) => hidesAncestors(gap) && !gap.mayDefine) ? UNKNOWN : UNLIKELY;
}

export function respondsTo(object: Value, name: string | undefined, privately: boolean): Value {
  return object.type === "namespace" || object.type === "instance"
    ? hasMethod(classOf(object), name, (visibility) => privately || visibility === "public")
    : UNKNOWN;
}

/** The visibilities that a method such as `private_method_defined?` or `instance_methods` asks about. */
function visibilityFilter(name: string): (visibility: Visibility) => boolean {
  const asked = /^(public|protected|private)_/.exec(name)?.[1];
  return (visibility) => (asked ? visibility === asked : visibility !== "private");
}

function inherits(flag: Value | undefined): boolean {
  return !flag || truthOf(flag) !== false;
}

function listMethods(_: Loader, { receiver, name, args }: Call<Namespace>): Value | undefined {
  const owners = inherits(args[0]) ? ancestorsOf(receiver) : [receiver];
  if (owners.some(({ origin }) => origin === "core")) return undefined;
  owners.forEach(askForOwnNames);
  const methods = owners
    .flatMap((owner) => [...owner.methods.values()])
    .filter(({ body, visibility }) => body.kind !== "undefined" && visibilityFilter(name)(visibility));
  return array([...new Set(methods.map((method) => method.name))].map(symbol), gapsOf(receiver).length > 0);
}

/** Wraps the model of a method whose first argument names a variable. */
function withName<R extends Value>(
  model: (loader: Loader, call: Call<R>, name: string) => Value | undefined,
): Builtin<R> {
  return (loader, call) => {
    const name = exactText(call.args[0]);
    return name === undefined ? undefined : model(loader, call, name);
  };
}

export const MODULE_REFLECTION: Builtins<Namespace> = {
  name: (_, { receiver }) => (receiver.name === undefined ? NIL : string(receiver.name)),
  "to_s inspect": (_, { receiver }) => string(receiver.name ?? HOLE),
  "singleton_class?": (_, { receiver }) => boolean(receiver.kind === "singleton"),
  superclass: (_, { receiver }) => (receiver.origin === "unresolved" ? UNKNOWN : (receiver.superclass ?? NIL)),
  attached_object: (_, { receiver }) => receiver.attached,
  ancestors: (_, { receiver }) => array(ancestorsOf(receiver), chainGapsOf(receiver).length > 0),
  included_modules: (_, { receiver }) =>
    array(
      ancestorsOf(receiver).filter((each) => each.kind === "module" && each !== receiver),
      chainGapsOf(receiver).length > 0,
    ),
  "< include?": (_, { receiver, args }) => (receiver === args[0] ? FALSE : descendsFrom(receiver, args[0])),
  "<=": (_, { receiver, args }) => descendsFrom(receiver, args[0]),
  ">": (_, { receiver, args }) => (receiver === args[0] ? FALSE : descendsFrom(args[0], receiver)),
  ">=": (_, { receiver, args }) => descendsFrom(args[0], receiver),
  "===": (loader, { receiver, args: [value = UNKNOWN] }) => descendsFrom(lookupClassOf(loader, value), receiver),
  "method_defined? public_method_defined? protected_method_defined? private_method_defined?": (
    _,
    { receiver, name, args },
  ) => {
    const method = exactText(args[0]);
    if (method !== undefined) ask(receiver, method);
    return !inherits(args[1]) && method !== undefined && !receiver.methods.has(method)
      ? FALSE
      : hasMethod(receiver, method, visibilityFilter(name));
  },
  "instance_methods public_instance_methods protected_instance_methods private_instance_methods": listMethods,
  "instance_method public_instance_method": ({ graph }) => newInstance(graph.core("UnboundMethod"), false),
  class_variable_get: withName((loader, { receiver, site, frame }, name) =>
    readClassVariable(loader, receiver, name, frame.self, site),
  ),
  "class_variable_defined?": withName((_, { receiver }, name) =>
    boolean(classVariableHolder(receiver, name) !== undefined),
  ),
  class_variable_set: withName((loader, { receiver, args: [, value = UNKNOWN], site, frame }, name) => {
    writeClassVariable(loader, receiver, name, value, frame.self, site);
    return value;
  }),
};

export const OBJECT_REFLECTION: Builtins<Namespace | Instance> = {
  class: (_, { receiver }) =>
    receiver.type === "instance"
      ? receiver.instanceOf
      : receiver.origin === "unresolved"
        ? UNKNOWN
        : receiver.metaclass,
  singleton_class: (_, { receiver }) => singletonOf(receiver),
  "respond_to?": (_, { receiver, args }) =>
    respondsTo(receiver, exactText(args[0]), args[1] !== undefined && truthOf(args[1]) !== false),
  instance_variable_get: withName((loader, { receiver, site }, name) => readIvar(loader, receiver, name, site)),
  "instance_variable_defined?": withName((_, { receiver }, name) => ivarIsDefined(receiver, name)),
  instance_variable_set: withName((loader, { receiver, args: [, value = UNKNOWN], site }, name) => {
    writeIvar(loader, receiver, name, value, site);
    return value;
  }),
};
