import { mix } from "../../graph/chains";
import { type Namespace, singletonOf } from "../../graph/namespace";
import { string, type Value } from "../../graph/value";
import type { Loader } from "../loader";
import { fullName, setConstant } from "../naming";
import type { BuiltinTable } from "./builtin";
import { modelledMethods } from "./registry";

function furnish(loader: Loader, owner: Namespace, tables: readonly BuiltinTable[]): void {
  for (const table of tables) for (const name of table.keys()) loader.graph.defineBuiltin(owner, name, "public");
}

/** Makes the module for a constant such as `ActiveSupport::Concern` that no file defines. */
export function modelConstant(loader: Loader, parent: Namespace, name: string): Namespace | undefined {
  const label = fullName(loader, parent, name) ?? "";
  const model = loader.models.find(({ modules }) => modules?.has(label))?.modules?.get(label);
  if (!model) return undefined;
  const module = loader.graph.createNamespace("module", "implied");
  setConstant(loader, parent, name, module, undefined);
  for (const side of [module, module.singleton]) furnish(loader, side, modelledMethods(loader, side.label));
  if (model.nested) modelConstant(loader, module, model.nested);
  const mixin = model.extends && modelConstant(loader, module, model.extends);
  if (mixin)
    mix({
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

/** Adds what reflection on the core does not give: the methods of `main`, the libraries' macros, and the version. */
export function installModels(loader: Loader): void {
  const { graph } = loader;
  for (const owner of [graph.core("Module"), graph.core("Class")]) {
    const added = loader.models.flatMap(({ methods }) => methods?.byOwner.get(owner.label) ?? []);
    furnish(loader, owner, added);
  }
  const main = singletonOf(graph.main);
  furnish(loader, main, modelledMethods(loader, main.label));
  const constants: Readonly<Record<string, Value>> = {
    RUBY_VERSION: string(graph.rubyVersion),
    RUBY_ENGINE: string("ruby"),
    RUBY_PLATFORM: string("x86_64-linux"),
  };
  for (const [name, value] of Object.entries(constants))
    graph.object.setConstant(name, { value, site: undefined, time: 0 });
}
