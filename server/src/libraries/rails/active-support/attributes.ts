import { hasAncestor } from "../../../graph/ancestors";
import { newTable } from "../../../graph/journal/table";
import type { MethodBody } from "../../../graph/method";
import { findMethod } from "../../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../../graph/namespace";
import { NIL, truthOf, UNKNOWN, type Value } from "../../../graph/value";
import type { Builtins } from "../../../loader/builtins/builtin";
import { namesIn } from "../../../loader/builtins/definitions";
import { type Call, option, positional } from "../../../loader/call";
import { callBlock } from "../../../loader/invoke";
import type { Loader } from "../../../loader/loader";
import { defineMethod } from "../../../loader/methods";
import { classVariableHolder, noteAccess, writeClassVariable } from "../../../loader/variables";

/** Whether `instance_reader:` or `instance_writer:`, or else `instance_accessor:`, leaves that method in. */
function onInstances(call: Call, writes: boolean): boolean {
  const setting = option(call, writes ? "instance_writer" : "instance_reader") ?? option(call, "instance_accessor");
  return !setting || truthOf(setting) !== false;
}

/** `mattr_accessor :x` keeps `@@x` in the module, and defines accessors on both of its sides. */
function defineModuleAttributes(loader: Loader, call: Call<Namespace>): Value {
  const { receiver, name, site, block } = call;
  const sides = name.endsWith("accessor") ? [false, true] : [name.endsWith("writer")];
  for (const attribute of namesIn(positional(call))) {
    for (const writes of sides) {
      const body: MethodBody = name.startsWith("thread_")
        ? { kind: "generated", macro: name }
        : { kind: "class-variable", variable: `@@${attribute}`, writes, holder: receiver };
      const method = writes ? `${attribute}=` : attribute;
      defineMethod(loader, receiver.singleton, method, body, site, "public");
      if (onInstances(call, writes)) defineMethod(loader, receiver, method, body, site, "public");
    }
    const initial = option(call, "default") ?? (block && callBlock(loader, call, block, []));
    if (!name.startsWith("thread_") && (initial || !classVariableHolder(receiver, `@@${attribute}`)))
      writeClassVariable(loader, receiver, `@@${attribute}`, initial ?? NIL, receiver, site);
  }
  return NIL;
}

/** Declaring an attribute again resets the class's own value, but its subclasses keep those that they assigned. */
function valuesBelow(receiver: Namespace, attribute: string): Map<Namespace, Value> {
  const earlier = findMethod(receiver.singleton, attribute)?.body;
  return newTable(
    earlier?.kind === "class-attribute" ? [...earlier.values].filter(([holder]) => hasAncestor(holder, receiver)) : [],
  );
}

function defineClassAttributes(loader: Loader, call: Call<Namespace>): Value {
  const { receiver, name, site } = call;
  const initial = option(call, "default") ?? NIL;
  const predicate = truthOf(option(call, "instance_predicate") ?? UNKNOWN) !== false;
  for (const attribute of namesIn(positional(call))) {
    const values = valuesBelow(receiver, attribute).set(attachedNamespace(receiver) ?? receiver, initial);
    noteAccess(loader, "write", attribute, receiver, receiver, initial, site);
    for (const writes of [false, true]) {
      for (const owner of onInstances(call, writes) ? [receiver.singleton, receiver] : [receiver.singleton]) {
        defineMethod(
          loader,
          owner,
          writes ? `${attribute}=` : attribute,
          { kind: "class-attribute", attribute, writes, values },
          site,
          "public",
        );
        if (predicate && !writes)
          defineMethod(loader, owner, `${attribute}?`, { kind: "generated", macro: name }, site, "public");
      }
    }
  }
  return NIL;
}

export const MODULE_ATTRIBUTES: Builtins<Namespace> = {
  "mattr_reader mattr_writer mattr_accessor cattr_reader cattr_writer cattr_accessor": defineModuleAttributes,
  "thread_mattr_reader thread_mattr_writer thread_mattr_accessor thread_cattr_reader thread_cattr_writer thread_cattr_accessor":
    defineModuleAttributes,
};

export const CLASS_ATTRIBUTES: Builtins<Namespace> = { class_attribute: defineClassAttributes };
