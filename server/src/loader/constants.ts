import { type ConstantReader, lookupInherited, lookupLexical, lookupScoped } from "../graph/constant-lookup";
import type { Frame, Scope } from "../graph/context";
import type { Constant, Namespace } from "../graph/namespace";
import { keyOf, LIKELY, TRUE, UNKNOWN, UNLIKELY, type Value } from "../graph/value";
import type { ConstantNode, Node } from "../syntax/nodes";
import type { Site, SourceFile } from "../syntax/source-file";
import { modelConstant } from "./builtins/modelled-libraries";
import { evaluate } from "./evaluate";
import { spelling } from "./inflections";
import { noteInspection } from "./inspections";
import type { Loader } from "./loader";
import { fullName, setConstant } from "./naming";
import {
  declarersIn,
  demandConstant,
  demandFromLibrary,
  impliedByLibrary,
  ownConstant,
  presumeConstant,
} from "./on-demand";

/** Where a constant is looked for: in a lexical scope, after `X::`, or by `X.const_get`. */
export type Place = { readonly scope: Scope } | { readonly within: Namespace } | { readonly inheriting: Namespace };

function search({ graph: { object } }: Loader, place: Place, name: string, read: ConstantReader): Value | undefined {
  if ("scope" in place) return lookupLexical(place.scope, name, object, read);
  return "within" in place
    ? lookupScoped(place.within, name, object, read)
    : lookupInherited(place.inheriting, name, object, read);
}

/** Finds a constant among those that are defined, or that the project's files define when they run. */
export function findConstant(loader: Loader, place: Place, name: string, file: SourceFile): Value | undefined {
  const loadable = loader.index.declarersOf(name) !== undefined || loader.autoloadedNames.has(name);
  return search(
    loader,
    place,
    name,
    (namespace) =>
      ownConstant(loader, namespace, name, file) ??
      (loadable ? demandConstant(loader, namespace, name, file) : undefined) ??
      (loadable ? libraryNamesake(loader, namespace, name, file) : undefined),
  );
}

/** Inside `module ActionCable::Connection`, `Authorization` is the one that the gem autoloads, and not the project's. */
function libraryNamesake(loader: Loader, namespace: Namespace, name: string, file: SourceFile): Value | undefined {
  const isLibrarys = namespace !== loader.graph.object && namespace.declarations[0]?.file.role === "library";
  return file.role === "library" && isLibrarys ? demandFromLibrary(loader, namespace, name, file) : undefined;
}

/** The namespaces that a constant which was not found could belong to, innermost first. */
function homesOf(loader: Loader, place: Place): Namespace[] {
  if ("within" in place) return [place.within];
  if ("inheriting" in place) return [place.inheriting, loader.graph.object];
  const homes: Namespace[] = [];
  for (let scope: Scope | undefined = place.scope; scope; scope = scope.outer) homes.push(scope.namespace);
  return homes;
}

/** Stands in for a class or module that no file defines, so that what is mixed into it still reaches its subclasses. */
function placeholder(loader: Loader, parent: Namespace, name: string, site: Site): Value {
  const label = fullName(loader, parent, name);
  if (label === undefined || /^[A-Z\d]+_[A-Z\d_]+$/.test(name)) return UNKNOWN;
  let namespace = loader.unresolved.get(label);
  if (!namespace) {
    loader.unresolved.set(label, (namespace = loader.graph.createNamespace("module", "unresolved")));
    namespace.name = label;
    namespace.parent = parent;
    namespace.addGap({ reason: "unresolved", site, subject: label });
  }
  return namespace;
}

function noteEarlyUse(loader: Loader, home: Namespace, name: string, subject: Value, site: Site): void {
  const declarers = declarersIn(loader, home, name);
  const onlyBelow =
    declarers.length > 0 && declarers.every(({ file, node }) => file === site.file && node.start > site.node.start);
  if (onlyBelow && subject.type === "namespace")
    loader.graph.trace.refusals.add(loader.occurrence(site, { kind: "used-before-definition", subject }));
}

/**
 * Finds a constant anywhere: in the project, in its libraries, or among the libraries that we model.
 * @param qualifies Whether `::` follows it. Only then can a mere folder of a library stand for it.
 */
export function resolveConstant(loader: Loader, place: Place, name: string, site: Site, qualifies = false): Value {
  const found = findConstant(loader, place, name, site.file);
  if (found) return found;
  const homes = homesOf(loader, place);
  const [holder] = homes;
  if (loader.run.cause && !("scope" in place) && holder?.origin === "source")
    noteInspection(loader, site, { kind: "constant", holder, call: "const_get", name });
  const outermost = homes[homes.length - 1] ?? loader.graph.object;
  const known = loader.unresolved.get(fullName(loader, outermost, name) ?? "");
  for (const home of homes) {
    const mayBeLibrary = home === outermost ? !known : home.declarations[0]?.file.role === "library";
    const fromLibrary = mayBeLibrary ? demandFromLibrary(loader, home, name, site.file) : undefined;
    if (fromLibrary) return fromLibrary;
  }
  for (const home of homes) {
    const presumed = presumeConstant(loader, home, name);
    if (!presumed) continue;
    noteEarlyUse(loader, home, name, presumed, site);
    return presumed;
  }
  for (const home of qualifies ? homes : []) {
    const implied = impliedByLibrary(loader, home, name);
    if (implied) return implied;
  }
  // What the project sets further down is no sign of a library that was not read.
  if (holder && !("scope" in place) && declarersIn(loader, holder, name).length > 0) return UNKNOWN;
  return modelConstant(loader, outermost, name) ?? placeholder(loader, outermost, name, site);
}

function placeOf(loader: Loader, node: ConstantNode, frame: Frame): Place | undefined {
  if (!node.scope) return frame;
  const within = evaluateQualifier(loader, node.scope, frame);
  return within.type === "namespace" ? { within } : undefined;
}

/** The `A` of `A::B`. */
export function evaluateQualifier(loader: Loader, node: Node, frame: Frame): Value {
  if (node.kind !== "constant") return evaluate(loader, node, frame);
  const place = placeOf(loader, node, frame);
  return place ? resolveConstant(loader, place, node.name, { file: frame.file, node }, true) : UNKNOWN;
}

export function evaluateConstant(loader: Loader, node: ConstantNode, frame: Frame): Value {
  const place = placeOf(loader, node, frame);
  return place ? resolveConstant(loader, place, node.name, { file: frame.file, node }) : UNKNOWN;
}

/** For `defined?` and `const_defined?`, which load nothing. What the project does not define, a library still may: most likely one that it requires. */
export function constantIsDefined(loader: Loader, place: Place, name: string, file: SourceFile): Value {
  const found = search(loader, place, name, (namespace) => ownConstantIsDefined(loader, namespace, name, file));
  return found ?? (loader.unresolvedSpellings.has(spelling(name)) ? LIKELY : UNLIKELY);
}

export function ownConstantIsDefined(
  loader: Loader,
  namespace: Namespace,
  name: string,
  file: SourceFile,
): Value | undefined {
  if (namespace.constant(name) || loader.autoloadsOf(namespace)?.has(name)) return TRUE;
  const elsewhere = (declarer: { file: SourceFile }): boolean =>
    !loader.files.has(declarer.file) && loader.graph.loadTogether(declarer.file, file);
  return declarersIn(loader, namespace, name).some(elsewhere) ? LIKELY : undefined;
}

export function constantNodeIsDefined(loader: Loader, node: ConstantNode, frame: Frame): Value {
  const outer = node.scope?.kind === "constant" ? constantNodeIsDefined(loader, node.scope, frame) : TRUE;
  const place = outer === UNLIKELY ? undefined : placeOf(loader, node, frame);
  return place ? constantIsDefined(loader, place, node.name, frame.file) : outer === UNLIKELY ? UNLIKELY : UNKNOWN;
}

/** `Post = Struct.new(:title)` in one file, and `class Post` in another: the two are hardly meant to load together. */
function markReplaced(old: Constant | undefined, value: Value, site: Site, name: string): void {
  if (old?.site?.file.role !== "project" || old.site.file === site.file || old.value === value) return;
  if (old.value.type !== "namespace" || value.type !== "namespace" || value.declarations[0]?.file !== site.file) return;
  for (const rival of [old.value, value]) rival.addGap({ reason: "conflict", site, subject: name });
}

/** Under a condition that we cannot decide, a second value leaves the constant unknown; a class or module is kept. */
export function assignConstant(loader: Loader, parent: Namespace, name: string, value: Value, site: Site): void {
  const { run } = loader;
  const old = parent.constant(name);
  const contested = old?.site && !run.certain && loader.graph.loadTogether(old.site.file, site.file);
  if (!contested) {
    if (!old?.site || loader.graph.loadTogether(old.site.file, site.file)) markReplaced(old, value, site, name);
    return setConstant(loader, parent, name, value, site);
  }
  if (run.unlikely > 0 || old.value.type === "namespace") return;
  setConstant(
    loader,
    parent,
    name,
    value.type === "namespace" || keyOf(value) === keyOf(old.value) ? value : UNKNOWN,
    site,
  );
}
