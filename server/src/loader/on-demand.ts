import type { Namespace } from "../graph/namespace";
import type { Value } from "../graph/value";
import type { Node } from "../syntax/nodes";
import type { Site, SourceFile } from "../syntax/source-file";
import type { Declaration } from "./file-summary";
import { loadFile, requireFeature } from "./files";
import { spelling } from "./inflections";
import type { Loader } from "./loader";
import { fullName, setConstant } from "./naming";

const NONE: readonly never[] = [];

/** The project's declarations of a constant in a namespace. */
export function declarersIn(loader: Loader, parent: Namespace, name: string): readonly Declaration[] {
  const byParent = loader.index.declarersOf(name);
  if (!byParent) return NONE;
  return (
    (parent === loader.graph.object
      ? byParent.get("")
      : parent.name === undefined
        ? undefined
        : byParent.get(parent.name)) ?? NONE
  );
}

/**
 * Those that a use of the constant may be waiting for. After `require "gettext"`, which was not found, `GetText` is
 * more likely that library's than the `Shop::GetText` of some file that no autoloader would pick for it.
 */
function awaitedIn(loader: Loader, parent: Namespace, name: string): readonly Declaration[] {
  const declarers = declarersIn(loader, parent, name);
  const hasRival =
    declarers.length > 0 && parent !== loader.graph.object && loader.unresolvedSpellings.has(spelling(name));
  return hasRival ? declarers.filter(({ isHome, file }) => isHome || loader.files.has(file)) : declarers;
}

/** As a part of a search, which has asked for the name. */
export function ownConstant(loader: Loader, parent: Namespace, name: string, file: SourceFile): Value | undefined {
  const constant = parent.constants.get(name);
  return constant && loader.graph.valueFor(constant, file);
}

export function runAutoload(loader: Loader, parent: Namespace, name: string): void {
  const autoload = loader.autoloadsOf(parent)?.get(name);
  if (!autoload) return;
  loader.setAutoload(parent, name, undefined);
  requireFeature(loader, autoload.feature, autoload.site, false);
}

function hasSuperclass(node: Node): boolean {
  return node.kind === "class" && node.superclass !== undefined;
}

/** How surely a declaration is the first one of its constant, where others only reopen it. */
function primacy(loader: Loader, { file, node, isHome }: Declaration): number {
  const creates = node.kind === "assign" || hasSuperclass(node);
  return (loader.graph.scripts.has(file) ? 0 : 4) + (isHome ? 2 : 0) + (creates ? 1 : 0);
}

function primary(loader: Loader, declarers: readonly Declaration[]): Declaration | undefined {
  let best: Declaration | undefined;
  let bestPrimacy = -1;
  for (const declarer of declarers) {
    const value = primacy(loader, declarer);
    if (value <= bestPrimacy) continue;
    best = declarer;
    bestPrimacy = value;
  }
  return best;
}

/** Before `class X` makes a new class: runs the file that it is more likely to reopen. */
export function loadOriginal(loader: Loader, parent: Namespace, name: string, site: Site): void {
  runAutoload(loader, parent, name);
  if (parent.constant(name)) return;
  const declarers = declarersIn(loader, parent, name);
  const best = primary(loader, declarers);
  const own = declarers.find(({ node }) => node === site.node);
  // Where the code fixes the order, a module is simply made by whichever file comes first.
  if (
    site.node.kind === "module" &&
    loader.run.reason === "required" &&
    !loader.graph.scripts.has(site.file) &&
    best?.node.kind === "module"
  )
    return;
  // `class A < B` cannot reopen a class that a plain `class A` has made: Ruby would raise "superclass mismatch".
  if (hasSuperclass(site.node) && best?.node.kind === "class" && !hasSuperclass(best.node)) return;
  if (best && !loader.graph.scripts.has(best.file) && (!own || primacy(loader, best) > primacy(loader, own)))
    loadFile(loader, best.file, "demanded");
}

/** Stands in for a class or module that is declared in a file which is still running, further down. */
function declareAhead(loader: Loader, parent: Namespace, { node, name, sure }: Declaration): Value | undefined {
  if (!sure || (node.kind !== "class" && node.kind !== "module")) return undefined;
  const namespace = loader.graph.createNamespace(node.kind, "implied");
  if (node.kind === "class") {
    namespace.inheritFrom(loader.graph.object);
    loader.implicitSuperclass.set(namespace, true);
  }
  setConstant(loader, parent, name, namespace, undefined);
  return namespace;
}

/** Gets a constant that is not defined yet, as `autoload` and Zeitwerk would: by running the file that defines it. */
export function demandConstant(loader: Loader, parent: Namespace, name: string, file: SourceFile): Value | undefined {
  runAutoload(loader, parent, name);
  const declarers = awaitedIn(loader, parent, name);
  if (declarers.length === 0) return ownConstant(loader, parent, name, file);
  let candidates = declarers;
  while (!parent.constant(name)) {
    candidates = candidates.filter((declarer) => !loader.files.has(declarer.file));
    const best = primary(loader, candidates);
    if (!best) break;
    loadFile(loader, best.file, "demanded");
    candidates = candidates.filter((declarer) => declarer !== best);
  }
  const interrupted =
    loader.run.reason === "demanded"
      ? declarers.find((each) => each.file !== file && loader.files.get(each.file) === "loading")
      : undefined;
  return ownConstant(loader, parent, name, file) ?? (interrupted && declareAhead(loader, parent, interrupted));
}

/** The last resort within the project: a declaration that has not run yet, or a module that a folder implies. */
export function presumeConstant(loader: Loader, parent: Namespace, name: string): Value | undefined {
  const pending = awaitedIn(loader, parent, name).find((declarer) => loader.files.get(declarer.file) !== "loaded");
  if (pending) return declareAhead(loader, parent, pending);
  return loader.index.impliesModule(fullName(loader, parent, name) ?? "")
    ? implyModule(loader, parent, name)
    : undefined;
}

function implyModule(loader: Loader, parent: Namespace, name: string): Namespace {
  const module = loader.graph.createNamespace("module", "implied");
  setConstant(loader, parent, name, module, undefined);
  return module;
}

/** Reads library files until one of them defines the constant. */
export function demandFromLibrary(
  loader: Loader,
  parent: Namespace,
  name: string,
  file: SourceFile,
): Value | undefined {
  const constant = fullName(loader, parent, name);
  for (const candidate of (constant && loader.options.library?.filesFor(constant)) || []) {
    loadFile(loader, candidate, "required");
    runAutoload(loader, parent, name);
    if (parent.constant(name)) break;
  }
  return ownConstant(loader, parent, name, file);
}

/** The module that a folder of a library implies, as under Zeitwerk, if no file of that library defines the constant. */
export function impliedByLibrary(loader: Loader, parent: Namespace, name: string): Value | undefined {
  const inLibrary = parent.origin === "implied" || parent.declarations.some(({ file }) => file.role === "library");
  const constant = inLibrary ? fullName(loader, parent, name) : undefined;
  if (constant === undefined || !loader.options.library?.fileBelow(constant)) return undefined;
  return implyModule(loader, parent, name);
}
