import { hasAncestor } from "../../graph/ancestors";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { array, hashOf, Instance, NIL, UNKNOWN, type Value } from "../../graph/value";
import { type Call, derive, gather, positional, spread } from "../call";
import { asSuperclass, fireInherited } from "../declarations";
import { dispatch } from "../dispatch";
import { evalBlock } from "../invoke";
import type { Loader } from "../loader";
import { defineMethod, nameFrom } from "../methods";
import { setConstant } from "../naming";
import type { Builtins } from "./builtin";

function newClass(
  loader: Loader,
  call: Call,
  superclass: Namespace,
  furnish?: (created: Namespace) => void,
): Namespace {
  const created = loader.graph.createNamespace("class", "source");
  created.addDeclaration(call.site);
  created.inheritFrom(superclass);
  furnish?.(created);
  fireInherited(loader, created, call.site, call.frame);
  evalBlock(loader, call, call.block, created, created, [created]);
  return created;
}

export function newInstance(instanceOf: Namespace, tracked: boolean): Instance {
  return new Instance(instanceOf, tracked);
}

function instantiate(loader: Loader, call: Call<Namespace>): Value | undefined {
  const { graph } = loader;
  const { receiver, args, block } = call;
  if (receiver === graph.core("Class"))
    return newClass(loader, call, asSuperclass(loader, args[0] ?? graph.object, call.site));
  if (receiver === graph.core("Hash")) return hashOf([], false, block ?? args[0]);
  if (receiver.name === "Array" || receiver.name === "Set")
    return block || args[0]?.type === "number" ? undefined : gather(spread(args[0] ?? array([])));
  const isModule = hasAncestor(receiver, graph.core("Module"));
  if (receiver.origin === "unresolved" || (receiver.origin === "core" && !isModule && receiver !== graph.object))
    return undefined;
  // An instance of a subclass of Module is a module, whose hooks are that class's instance methods.
  const object = isModule ? graph.createNamespace("module", "source", receiver) : newInstance(receiver, true);
  if (object.type === "namespace") object.addDeclaration(call.site);
  if (object.type === "instance" && findMethod(receiver, "initialize")?.body.kind === "builtin")
    object.tracked = args.length === 0;
  dispatch(loader, derive(call, object, "initialize", args, block));
  return object;
}

/** `Struct.new(:a)` and `Data.define(:a)` make a class with an accessor for each member. */
function newRecord(loader: Loader, call: Call<Namespace>, writable: boolean): Value {
  const [first, ...others] = positional(call);
  const named = writable && first?.type === "string";
  const created = newClass(loader, call, call.receiver, (record) => {
    for (const member of (named || !first ? others : [first, ...others]).map(nameFrom)) {
      for (const name of writable ? [member, `${member}=`] : [member])
        defineMethod(loader, record, name, { kind: "generated", macro: call.name }, call.site, "public");
    }
    for (const name of ["new", "[]", "members", ...(writable ? ["keyword_init?"] : [])])
      loader.graph.defineBuiltin(record.singleton, name, "public");
  });
  if (named) setConstant(loader, call.receiver, first.text, created, call.site);
  return created;
}

export const CLASS_CONSTRUCTORS: Builtins<Namespace> = {
  new: instantiate,
  allocate: (_, { receiver }) => newInstance(receiver, true),
  initialize: (loader, call) =>
    call.block ? evalBlock(loader, call, call.block, call.receiver, call.receiver, [call.receiver]) : NIL,
};

export const STRUCT: Builtins<Namespace> = {
  new: (loader, call) => (call.args.length > 0 ? newRecord(loader, call, true) : UNKNOWN),
};

export const DATA: Builtins<Namespace> = { define: (loader, call) => newRecord(loader, call, false) };
