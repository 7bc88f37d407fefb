import type { Graph } from "../../graph/graph";
import { type Namespace, singletonOf } from "../../graph/namespace";
import { string, type Value } from "../../graph/value";
import type { Loader } from "../loader";
import { fullName, setConstant } from "../naming";
import { modelledMethods } from "./registry";

/** The library modules that exist even where their source was not found, with their further parts. */
const MODELLED: Readonly<Record<string, { readonly extends?: string; readonly nested?: string } | undefined>> = {
  ActiveSupport: { extends: "LazyLoadHooks" },
  "ActiveSupport::Concern": {},
  "ActiveSupport::LazyLoadHooks": {},
  Forwardable: {},
  SingleForwardable: {},
  Singleton: { nested: "SingletonClassMethods" },
  "Singleton::SingletonClassMethods": {},
};

function furnish(graph: Graph, owner: Namespace): void {
  for (const name of modelledMethods(owner.label)) graph.defineBuiltin(owner, name, "public");
}

/** Makes the module for a constant such as `ActiveSupport::Concern` that no file defines. */
export function modelConstant(loader: Loader, parent: Namespace, name: string): Namespace | undefined {
  const model = MODELLED[fullName(loader, parent, name) ?? ""];
  if (typeof model !== "object") return undefined;
  const module = loader.graph.createNamespace("module", "implied");
  setConstant(loader, parent, name, module, undefined);
  for (const side of [module, module.singleton]) furnish(loader.graph, side);
  if (model.nested) modelConstant(loader, module, model.nested);
  const mixin = model.extends && modelConstant(loader, module, model.extends);
  if (mixin)
    loader.graph.chains.mix({
      verb: "extend",
      host: module.singleton,
      mixin,
      site: undefined,
      cause: undefined,
      certain: true,
      time: 0,
    });
  return module;
}

/** Adds what reflection on the core does not give: the methods of `main`, ActiveSupport's macros, and the version. */
export function installModels(graph: Graph): void {
  for (const owner of [graph.core("Module"), graph.core("Class"), singletonOf(graph.main)]) furnish(graph, owner);
  const constants: Readonly<Record<string, Value>> = {
    RUBY_VERSION: string(graph.rubyVersion),
    RUBY_ENGINE: string("ruby"),
    RUBY_PLATFORM: string("x86_64-linux"),
  };
  for (const [name, value] of Object.entries(constants))
    graph.object.setConstant(name, { value, site: undefined, time: 0 });
}
