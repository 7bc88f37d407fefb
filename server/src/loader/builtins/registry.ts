import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import type { Value } from "../../graph/value";
import type { SourceFile } from "../../syntax/source-file";
import type { Call } from "../call";
import type { Loader } from "../loader";
import { ARRAYS } from "./arrays";
import { type Builtin, type BuiltinTable, forNamespaces, tableOf } from "./builtin";
import { ANY_VALUE, NUMBERS, UNKNOWN_OBJECTS } from "./comparisons";
import { CONSTANTS } from "./constant-reflection";
import { CLASS_CONSTRUCTORS, DATA, STRUCT } from "./constructors";
import { DEFINITIONS, MAIN, OBJECT_DEFINITIONS } from "./definitions";
import { MODULE_EVALS, OBJECT_EVALS } from "./evals";
import { FILES, FOLDERS } from "./file-system";
import { HASHES } from "./hashes";
import { CLOSURES, KERNEL } from "./kernel";
import { LOADING } from "./loading";
import { MIXINS } from "./mixins";
import { MODULE_REFLECTION, OBJECT_REFLECTION } from "./reflection";
import { SINGLETON, SINGLETON_CLASS_METHODS } from "./singleton";
import { TEXTS } from "./texts";

interface Registry {
  /** By the label of the method's owner. */
  readonly core: ReadonlyMap<string, BuiltinTable>;
  readonly loading: BuiltinTable;
  readonly values: Readonly<Partial<Record<Value["type"], BuiltinTable>>>;
}

let registry: Registry | undefined;

function build(): Registry {
  const object = tableOf(ANY_VALUE, KERNEL, LOADING, OBJECT_REFLECTION, OBJECT_DEFINITIONS, OBJECT_EVALS);
  const module = tableOf(
    ANY_VALUE,
    MIXINS,
    DEFINITIONS,
    MODULE_EVALS,
    MODULE_REFLECTION,
    CONSTANTS,
    LOADING,
    CLASS_CONSTRUCTORS,
  );
  const texts = tableOf(ANY_VALUE, TEXTS);
  return {
    core: new Map([
      ["BasicObject", object],
      ["Kernel", object],
      ["#<Class:Kernel>", object],
      ["Module", module],
      ["Class", module],
      ["#<Class:#<Object>>", tableOf(MAIN)],
      ["#<Class:Struct>", tableOf(STRUCT)],
      ["#<Class:Data>", tableOf(DATA)],
      ["#<Class:File>", tableOf(FILES)],
      ["#<Class:IO>", tableOf(FILES)],
      ["#<Class:Dir>", tableOf(FOLDERS)],
      ["#<Class:Proc>", tableOf({ new: (_, { block }) => block })],
      ["#<Class:Singleton>", tableOf(SINGLETON)],
      ["Singleton::SingletonClassMethods", forNamespaces(tableOf(SINGLETON_CLASS_METHODS))],
    ]),
    loading: tableOf(LOADING),
    values: {
      string: texts,
      symbol: texts,
      array: tableOf(ANY_VALUE, ARRAYS),
      hash: tableOf(ANY_VALUE, HASHES),
      closure: tableOf(ANY_VALUE, CLOSURES),
      number: tableOf(ANY_VALUE, NUMBERS),
      boolean: tableOf(ANY_VALUE),
      nil: tableOf(ANY_VALUE),
      unknown: tableOf(UNKNOWN_OBJECTS),
    },
  };
}

/** Built on first use, because the tables and the dispatcher import each other. */
function coreTables(): Registry {
  return (registry ??= build());
}

/** Our models of the methods of one class or module, from Ruby's core or from a library. */
export function modelledMethods({ models }: Loader, owner: string): BuiltinTable[] {
  const tables = [coreTables().core.get(owner), ...models.map(({ methods }) => methods?.byOwner.get(owner))];
  return tables.filter((table) => table !== undefined);
}

/** Our model of a method that has no source. */
export function builtinFor({ models }: Loader, { owner: { label }, name }: Method): Builtin | undefined {
  let builtin = coreTables().core.get(label)?.get(name);
  for (const { methods } of models) builtin ??= methods?.byOwner.get(label)?.get(name);
  return builtin;
}

/** Our model of a library's method, to run in place of its source. */
export function modelFor({ models, graph }: Loader, { owner, name }: Method, file: SourceFile): Builtin | undefined {
  const { loading } = coreTables();
  // RubyGems, Zeitwerk and their like wrap `require` for every object. It still loads the file, and that is all we need.
  if (loading.has(name) && (owner === graph.object || (owner.kind === "module" && hasAncestor(graph.object, owner))))
    return loading.get(name);
  for (const { methods } of models) {
    const builtin = methods?.byOwner.get(owner.name ?? "")?.get(name);
    if (builtin && methods?.source.test(file.path)) return builtin;
  }
  return undefined;
}

/** Our model of a method of a string, an array or the like. */
export function builtinForValue({ receiver, name }: Call): Builtin | undefined {
  return coreTables().values[receiver.type]?.get(name);
}
