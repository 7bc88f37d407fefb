import type { MethodBody, Visibility } from "../../graph/method";
import { type Namespace, singletonOf } from "../../graph/namespace";
import { array, HOLE, type Instance, NIL, symbol, type Value } from "../../graph/value";
import { type Call, derive, spread } from "../call";
import { dispatch } from "../dispatch";
import type { Loader } from "../loader";
import {
  aliasMethod,
  defineMethod,
  defineWithDefaults,
  makeModuleFunction,
  nameFrom,
  removeMethod,
  setVisibility,
  undefineMethod,
} from "../methods";
import { mixIn } from "../mixins";
import type { Builtins } from "./builtin";

/** The method names among some arguments; `private attr_reader(:a, :b)` passes them as an array. */
export function namesIn(args: readonly Value[]): string[] {
  return args
    .flatMap((value) => (value.type === "array" ? spread(value) : value.type === "boolean" ? [] : [value]))
    .map(nameFrom);
}

function bodyFrom({ name, args, block }: Call): MethodBody {
  const code = args[1] ?? block;
  return code?.type === "closure" ? { kind: "block", closure: code } : { kind: "generated", macro: name };
}

function defineAttributes(loader: Loader, { receiver, name, args, site, frame }: Call<Namespace>): Value {
  const sides = name === "attr_accessor" ? [false, true] : [name === "attr_writer"];
  return array(
    namesIn(args).flatMap((attribute) =>
      sides.map((writes) => {
        const method = writes ? `${attribute}=` : attribute;
        defineWithDefaults(
          loader,
          receiver,
          method,
          { kind: "attribute", variable: `@${attribute}`, writes },
          site,
          frame,
        );
        return symbol(method);
      }),
    ),
  );
}

function changeVisibility(
  loader: Loader,
  owner: Namespace,
  visibility: Visibility,
  { args, site, frame }: Call,
): Value {
  if (args.length === 0) Object.assign(frame.defaults, { visibility, moduleFunction: false });
  for (const name of namesIn(args)) setVisibility(loader, owner, name, visibility, site);
  return args[0] ?? NIL;
}

export const DEFINITIONS: Builtins<Namespace> = {
  "attr attr_reader attr_writer attr_accessor": defineAttributes,
  "public protected private": (loader, call) => changeVisibility(loader, call.receiver, call.name as Visibility, call),
  "private_class_method public_class_method": (loader, { receiver, name, args, site }) => {
    for (const each of namesIn(args))
      setVisibility(loader, receiver.singleton, each, name === "public_class_method" ? "public" : "private", site);
    return receiver;
  },
  module_function: (loader, { receiver, args, site, frame }) => {
    if (args.length === 0) frame.defaults.moduleFunction = true;
    for (const name of namesIn(args)) makeModuleFunction(loader, receiver, name, site);
    return args[0] ?? NIL;
  },
  define_method: (loader, call) => {
    const name = nameFrom(call.args[0]);
    defineWithDefaults(loader, call.receiver, name, bodyFrom(call), call.site, call.frame);
    return symbol(name);
  },
  alias_method: (loader, { receiver, args, site }) => {
    aliasMethod(loader, receiver, nameFrom(args[0]), nameFrom(args[1]), site);
    return symbol(nameFrom(args[0]));
  },
  undef_method: (loader, { receiver, args, site }) => {
    for (const name of namesIn(args)) undefineMethod(loader, receiver, name, site);
    return receiver;
  },
  remove_method: (loader, { receiver, args }) => {
    for (const name of loader.run.certain ? namesIn(args) : []) if (!name.includes(HOLE)) removeMethod(receiver, name);
    return receiver;
  },
};

export const OBJECT_DEFINITIONS: Builtins<Namespace | Instance> = {
  extend: (loader, call) => mixIn(loader, "extend", call),
  define_singleton_method: (loader, call) => {
    const name = nameFrom(call.args[0]);
    defineMethod(loader, singletonOf(call.receiver), name, bodyFrom(call), call.site, "public");
    return symbol(name);
  },
};

/** The top-level `self` passes these on to Object. */
export const MAIN: Builtins<Instance> = {
  "public private define_method include": (loader, call) =>
    dispatch(loader, derive(call, loader.graph.object, call.name, call.args, call.block)),
  using: () => NIL,
};
