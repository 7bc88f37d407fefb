import { mix } from "../../../graph/chains";
import { timed } from "../../../graph/journal/recording";
import { Table } from "../../../graph/journal/table";
import type { MethodBody } from "../../../graph/method";
import type { Namespace } from "../../../graph/namespace";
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

/** For each kind, the module of each host. */
const generatedModules = (): Map<GeneratedModule, Table<Namespace, Namespace>> => new Map();

/** Includes a module as Rails does by itself: at no place in the code that was read, and with no hook to fire. */
export function includeSilently(loader: Loader, host: Namespace, mixin: Namespace): void {
  const time = ++loader.clock;
  mix(timed({ verb: "include", host, mixin, site: undefined, cause: undefined, certain: true, time }));
}

function createModule(loader: Loader, host: Namespace, kind: GeneratedModule): Namespace {
  const constant = descendsFromBase(host, "ActiveRecord::Base") ? CONSTANTS_OF_MODEL.get(kind) : undefined;
  const fromSource = constant === undefined ? undefined : host.constant(constant)?.value;
  if (fromSource?.type === "namespace") return fromSource;
  const module = loader.graph.createNamespace("module", "implied");
  if (constant !== undefined) setConstant(loader, host, constant, module, undefined);
  includeSilently(loader, host, module);
  return module;
}

/** The module of a class in which Rails keeps one kind of the methods that it makes. It is included on first use. */
export function generatedModule(loader: Loader, host: Namespace, kind: GeneratedModule): Namespace {
  const byHost = loader.state(generatedModules).get(kind) ?? new Table<Namespace, Namespace>();
  loader.state(generatedModules).set(kind, byHost);
  let module = byHost.get(host);
  if (!module) byHost.set(host, (module = createModule(loader, host, kind)));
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
