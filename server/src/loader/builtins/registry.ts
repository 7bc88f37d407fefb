import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import type { Value } from "../../graph/value";
import type { SourceFile } from "../../syntax/source-file";
import type { Call } from "../call";
import { CLASS_ATTRIBUTES, MODULE_ATTRIBUTES } from "./active-support/attributes";
import { CONCERN, CONCERNING } from "./active-support/concern";
import { DELEGATION } from "./active-support/delegation";
import { LOAD_HOOKS } from "./active-support/load-hooks";
import { ARRAYS } from "./arrays";
import type { Builtin, Builtins } from "./builtin";
import { ANY_VALUE, NUMBERS, UNKNOWN_OBJECTS } from "./comparisons";
import { CONSTANTS } from "./constant-reflection";
import { CLASS_CONSTRUCTORS, DATA, STRUCT } from "./constructors";
import { DEFINITIONS, MAIN, OBJECT_DEFINITIONS } from "./definitions";
import { MODULE_EVALS, OBJECT_EVALS } from "./evals";
import { FORWARDABLE, SINGLE_FORWARDABLE } from "./forwardable";
import { HASHES } from "./hashes";
import { CLOSURES, KERNEL } from "./kernel";
import { FILE_PATHS, FOLDERS, LOADING } from "./loading";
import { MIXINS } from "./mixins";
import { MODULE_REFLECTION, OBJECT_REFLECTION } from "./reflection";
import { SINGLETON, SINGLETON_CLASS_METHODS } from "./singleton";
import { INFLECTOR, TEXTS } from "./texts";

type Table = ReadonlyMap<string, Builtin>;

/** Each table is used only for receivers of its own type, since Ruby's lookup found the method in that owner. */
function merge(...tables: readonly Builtins<never>[]): Table {
  return new Map(
    tables.flatMap((table) =>
      Object.entries(table).flatMap(([names, builtin]) =>
        names.split(" ").map((name) => [name, builtin as Builtin] as const),
      ),
    ),
  );
}

/** For a library's module that is meant for classes and modules, but that any object can be extended with. */
function forNamespaces(table: Table): Table {
  return new Map(
    [...table].map(([name, builtin]): [string, Builtin] => [
      name,
      (loader, call) => (call.receiver.type === "namespace" ? builtin(loader, call) : undefined),
    ]),
  );
}

interface Registry {
  /** By the label of the method's owner. */
  readonly core: ReadonlyMap<string, Table>;
  /** Libraries whose public macros we model: with their source present, too, since it builds code from strings. */
  readonly libraries: ReadonlyMap<string, Table>;
  readonly loading: Table;
  readonly libraryNames: ReadonlySet<string>;
  readonly values: Readonly<Partial<Record<Value["type"], Table>>>;
}

const MODELLED_SOURCE = /\/(active_support\/|(forwardable|singleton)\.rb$)/;
let registry: Registry | undefined;

function build(): Registry {
  const object = merge(ANY_VALUE, KERNEL, LOADING, OBJECT_REFLECTION, OBJECT_DEFINITIONS, OBJECT_EVALS);
  const module = merge(
    ANY_VALUE,
    MIXINS,
    DEFINITIONS,
    MODULE_EVALS,
    MODULE_REFLECTION,
    CONSTANTS,
    LOADING,
    CLASS_CONSTRUCTORS,
  );
  const libraries = new Map([
    ["Module", merge(MODULE_ATTRIBUTES, DELEGATION, CONCERNING)],
    ["Module::Concerning", forNamespaces(merge(CONCERNING))],
    ["Class", merge(CLASS_ATTRIBUTES)],
    ["ActiveSupport::Concern", forNamespaces(merge(CONCERN))],
    ["ActiveSupport::LazyLoadHooks", merge(LOAD_HOOKS)],
    ["ActiveSupport::Inflector", merge(INFLECTOR)],
    ["Forwardable", merge(FORWARDABLE)],
    ["SingleForwardable", merge(SINGLE_FORWARDABLE)],
  ]);
  const texts = merge(ANY_VALUE, TEXTS);
  return {
    core: new Map([
      ["BasicObject", object],
      ["Kernel", object],
      ["#<Class:Kernel>", object],
      ["Module", module],
      ["Class", module],
      ["#<Class:#<Object>>", merge(MAIN)],
      ["#<Class:Struct>", merge(STRUCT)],
      ["#<Class:Data>", merge(DATA)],
      ["#<Class:File>", merge(FILE_PATHS)],
      ["#<Class:Dir>", merge(FOLDERS)],
      ["#<Class:Proc>", merge({ new: (_, { block }) => block })],
      ["#<Class:Singleton>", merge(SINGLETON)],
      ["Singleton::SingletonClassMethods", forNamespaces(merge(SINGLETON_CLASS_METHODS))],
    ]),
    libraries,
    loading: merge(LOADING),
    libraryNames: new Set([...libraries.values()].flatMap((table) => [...table.keys()])),
    values: {
      string: texts,
      symbol: texts,
      array: merge(ANY_VALUE, ARRAYS),
      hash: merge(ANY_VALUE, HASHES),
      closure: merge(ANY_VALUE, CLOSURES),
      number: merge(ANY_VALUE, NUMBERS),
      boolean: merge(ANY_VALUE),
      nil: merge(ANY_VALUE),
      unknown: merge(UNKNOWN_OBJECTS),
    },
  };
}

/** Built on first use, because the tables and the dispatcher import each other. */
function tables(): Registry {
  return (registry ??= build());
}

/** Our model of a method that has no source. */
export function builtinFor({ owner: { label }, name }: Method): Builtin | undefined {
  const { core, libraries } = tables();
  return core.get(label)?.get(name) ?? libraries.get(label)?.get(name);
}

/** Our model of a library's method, to run in place of its source. */
export function modelFor({ owner, name }: Method, file: SourceFile, object: Namespace): Builtin | undefined {
  const { libraries, libraryNames, loading } = tables();
  // RubyGems, Zeitwerk and their like wrap `require` for every object. It still loads the file, and that is all we need.
  if (loading.has(name) && (owner === object || (owner.kind === "module" && hasAncestor(object, owner))))
    return loading.get(name);
  return libraryNames.has(name) && MODELLED_SOURCE.test(file.path) ? libraries.get(owner.label)?.get(name) : undefined;
}

/** Our model of a method of a string, an array or the like. */
export function builtinForValue({ receiver, name }: Call): Builtin | undefined {
  return tables().values[receiver.type]?.get(name);
}

/** The methods that we model for one of the libraries' classes or modules. */
export function modelledMethods(owner: string): string[] {
  const { core, libraries } = tables();
  return [...((libraries.get(owner) ?? core.get(owner))?.keys() ?? [])];
}
