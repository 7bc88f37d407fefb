import type { MethodBody } from "../../../graph/method";
import type { Namespace } from "../../../graph/namespace";
import { overstep } from "../../../loader/effects";
import type { Loader } from "../../../loader/loader";
import { defineMethod } from "../../../loader/methods";
import { setConstant } from "../../../loader/naming";
import type { Site } from "../../../syntax/source-file";
import { descendsFromBase } from "../bases";
import type { GeneratedModule, Home, Made } from "./macro";

/** The modules that Active Record includes in each model as it is inherited, in that order. The others have no name. */
const CONSTANTS_OF_MODEL: ReadonlyMap<GeneratedModule, string> = new Map([
  ["attributes", "GeneratedAttributeMethods"],
  ["associations", "GeneratedAssociationMethods"],
]);

const modulesByHost = (): Map<Namespace, Map<GeneratedModule, Namespace>> => new Map();

/** Includes a module as Rails does by itself: at no place in the code that was read, and with no hook to fire. */
export function includeSilently(loader: Loader, host: Namespace, mixin: Namespace): void {
  overstep(loader);
  const time = ++loader.clock;
  loader.graph.chains.mix({ verb: "include", host, mixin, site: undefined, cause: undefined, certain: true, time });
}

function createModule(loader: Loader, host: Namespace, kind: GeneratedModule): Namespace {
  const constant = descendsFromBase(host, "ActiveRecord::Base") ? CONSTANTS_OF_MODEL.get(kind) : undefined;
  const fromSource = constant === undefined ? undefined : host.constants.get(constant)?.value;
  if (fromSource?.type === "namespace") return fromSource;
  const module = loader.graph.createNamespace("module", "implied");
  if (constant !== undefined) setConstant(loader, host, constant, module, undefined);
  includeSilently(loader, host, module);
  return module;
}

/** The module of a class in which Rails keeps one kind of the methods that it makes. It is included on first use. */
export function generatedModule(loader: Loader, host: Namespace, kind: GeneratedModule): Namespace {
  const modules = loader.state(modulesByHost).get(host) ?? new Map<GeneratedModule, Namespace>();
  const module = modules.get(kind) ?? createModule(loader, host, kind);
  loader.state(modulesByHost).set(host, modules.set(kind, module));
  // Which statement came first decides where such a module stands in the chain.
  if (module.name === undefined) overstep(loader);
  return module;
}

/** What `ActiveRecord::Base.inherited` does, for a project whose Rails was not read. */
export function setUpModel(loader: Loader, model: Namespace): void {
  for (const kind of CONSTANTS_OF_MODEL.keys()) generatedModule(loader, model, kind);
}

function ownerFor(loader: Loader, host: Namespace, home: Home): Namespace {
  if (home === "instance") return host;
  return home === "class" ? host.singleton : generatedModule(loader, host, home);
}

export function defineMade(loader: Loader, host: Namespace, made: readonly Made[], macro: string, site: Site): void {
  for (const { home, names, accessory } of made.filter(({ names }) => names.length > 0)) {
    const owner = ownerFor(loader, host, home);
    const body: MethodBody = { kind: "generated", macro, accessory };
    for (const name of names) defineMethod(loader, owner, name, body, site, "public");
  }
}
