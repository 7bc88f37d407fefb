import type { Frame } from "../graph/context";
import { assignField } from "../graph/journal/changes";
import { timed } from "../graph/journal/recording";
import type { Method, MethodBody, Visibility } from "../graph/method";
import { findEntry, findMethod } from "../graph/method-lookup";
import { hasLiteralPart, namePattern } from "../graph/name-pattern";
import type { Namespace } from "../graph/namespace";
import { ask } from "../graph/questions";
import { HOLE, textOf, type Value } from "../graph/value";
import type { Site } from "../syntax/source-file";
import { noteInspection } from "./inspections";
import type { Loader } from "./loader";

const ALWAYS_PRIVATE = new Set([
  "initialize",
  "initialize_copy",
  "initialize_clone",
  "initialize_dup",
  "respond_to_missing?",
]);

/** A method's name as a value. What we do not know of it is a hole. */
export function nameFrom(value: Value | undefined): string {
  return textOf(value) ?? HOLE;
}

function record(loader: Loader, method: Method): void {
  const { definitions, causedAliases, blockMethods } = loader.graph.trace;
  const { site, body, cause } = method;
  if (site) definitions.add(site.node, method);
  if (body.kind === "alias" && cause) causedAliases.add(method);
  if (body.kind !== "block") return;
  const { file, node } = body.closure.site;
  definitions.add(node, method);
  if (file.role === "project") blockMethods.add(file, node);
}

/** Puts a method in an owner's table. An unknown owner or name leaves a mark instead. */
export function defineMethod(
  loader: Loader,
  owner: Namespace | undefined,
  name: string,
  body: MethodBody,
  site: Site,
  visibility: Visibility,
): void {
  const { graph, run } = loader;
  if (!owner) return graph.trace.strayMethods.add(name, site);
  const replaced = owner.methods.get(name);
  if (replaced && run.unlikely > 0) return ask(owner, name);
  const method: Method = timed({
    name,
    owner,
    visibility: ALWAYS_PRIVATE.has(name) ? "private" : visibility,
    body,
    site,
    cause: run.cause,
    certain: run.certain,
    time: ++loader.clock,
    replaced,
  });
  record(loader, method);
  if (name.includes(HOLE))
    owner.addGap({
      reason: "computed-method",
      site,
      subject: site.node.kind === "call" ? site.node.name : "def",
      mayDefine: namePattern(name),
      spells: hasLiteralPart(name) ? namePattern(name) : undefined,
    });
  else graph.addMethod(method);
}

/** Defines a method as `def` does: after a bare `private` or `module_function` in the same body, if there was one. */
export function defineWithDefaults(
  loader: Loader,
  owner: Namespace | undefined,
  name: string,
  body: MethodBody,
  site: Site,
  frame: Frame,
): void {
  const { visibility, moduleFunction } =
    owner === frame.definee ? frame.defaults : { visibility: "public" as const, moduleFunction: false };
  defineMethod(loader, owner, name, body, site, moduleFunction ? "private" : visibility);
  if (!moduleFunction || body.kind === "attribute") return;
  defineMethod(loader, owner?.singleton, name, body, site, "public");
  if (owner) loader.graph.trace.withModuleFunctions.add(owner);
}

/** A module's `alias`, `private` and `module_function` can also name a method of Object. */
function entryFor(loader: Loader, owner: Namespace, name: string): Method | undefined {
  return findEntry(owner, name) ?? (owner.kind === "module" ? findEntry(loader.graph.object, name) : undefined);
}

export function aliasMethod(
  loader: Loader,
  owner: Namespace | undefined,
  name: string,
  originalName: string,
  site: Site,
): void {
  const entry = owner && entryFor(loader, owner, originalName);
  const original = owner && (findMethod(owner, originalName) ?? entry);
  if (owner && !original)
    noteInspection(loader, site, { kind: "method", holder: owner, call: "alias", name: originalName });
  defineMethod(loader, owner, name, { kind: "alias", originalName, original }, site, entry?.visibility ?? "public");
}

export function undefineMethod(loader: Loader, owner: Namespace | undefined, name: string, site: Site): void {
  // Taking a method away on a guess could make a call that works look like one that fails.
  if (owner && loader.run.certain && !name.includes(HOLE))
    defineMethod(loader, owner, name, { kind: "undefined" }, site, "public");
}

export function removeMethod(owner: Namespace, name: string): void {
  ask(owner, name);
  if (owner.methods.has(name)) owner.setMethod(name, undefined);
}

export function setVisibility(
  loader: Loader,
  owner: Namespace,
  name: string,
  visibility: Visibility,
  site: Site,
): void {
  ask(owner, name);
  const own = owner.methods.get(name);
  const inherited = own ? undefined : entryFor(loader, owner, name);
  if (own) assignField(own, "visibility", visibility, owner, name);
  else if (inherited && inherited.visibility !== visibility)
    defineMethod(loader, owner, name, { kind: "inherited" }, site, visibility);
}

export function makeModuleFunction(loader: Loader, module: Namespace, name: string, site: Site): void {
  const method = findMethod(module, name) ?? entryFor(loader, module, name);
  defineMethod(
    loader,
    module.singleton,
    name,
    method?.body ?? { kind: "generated", macro: "module_function" },
    method?.site ?? site,
    "public",
  );
  setVisibility(loader, module, name, "private", site);
  loader.graph.trace.withModuleFunctions.add(module);
}
