import type { Location } from "../evidence/finding";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import { nameSpan, type Node, type Span } from "../syntax/nodes";
import { type Site, type SourceFile, visibleSite } from "../syntax/source-file";

/** The part of a node that stands for it: the name of a class, a method or a call. */
export function headOf(node: Node): Span {
  switch (node.kind) {
    case "class":
    case "module":
    case "singleton-class":
      return node.subject;
    case "def":
    case "call":
      return nameSpan(node);
    case "super":
      return { start: node.start, end: node.start + "super".length };
    case "assign":
      return node.target;
    default:
      return node;
  }
}

/** Where to put the cursor to show a site. */
export function locationOf(site: Site): Location {
  const { file, node } = visibleSite(site);
  const { start, end } = headOf(node);
  return { file, start, end };
}

/** Counted from 1. */
export function lineOf(site: Site): number {
  const { file, start } = locationOf(site);
  return file.lines.position(start).line + 1;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function placeLabel(site: Site): string {
  return `${baseName(visibleSite(site).file.path)}:${lineOf(site)}`;
}

function squeeze(words: string): string {
  return words.replace(/[_-]/g, "").toLowerCase();
}

/** Of the places that open a class or module, the one that people think of as its definition: the file named after it. */
export function declarationOf(namespace: Namespace): Site | undefined {
  const { declarations, name, origin } = attachedNamespace(namespace) ?? namespace;
  if (origin === "core") return undefined;
  if (declarations.length < 2 || !name) return declarations[0];
  const endsWith = (tail: string): Site | undefined => {
    const ending = `/${squeeze(tail)}.rb`;
    return declarations.find(({ file }) => squeezedPathOf(file).endsWith(ending));
  };
  return endsWith(name.replaceAll("::", "/")) ?? endsWith(name.slice(name.lastIndexOf(":") + 1)) ?? declarations[0];
}

/** A hover asks for hundreds of namespaces, some of which have as many declarations. */
function byFile<T>(find: (path: string) => T): (file: SourceFile) => T {
  const answers = new WeakMap<SourceFile, T>();
  return (file) => {
    if (!answers.has(file)) answers.set(file, find(file.path));
    return answers.get(file) as T;
  };
}

const squeezedPathOf = byFile(squeeze);

const libraryOfFile = byFile((path): string => {
  // gems/rack-2.2.8/lib, bundler/gems/rack-1a2b3c4d5e6f/lib, a checkout's rack/lib, or lib/ruby/3.1.0 for the standard library.
  const gem = /.*\/gems\/([^/]+?)-(?:\d+\.[^/]*|[0-9a-f]{12})\//.exec(path)?.[1];
  if (gem) return gem;
  if (/\/ruby\/\d+\.\d+\.\d+\//.test(path)) return "the standard library";
  return (
    /\/(?:vendor|site)_ruby\/(?:[\d.]+\/)?([^/.]+)/.exec(path)?.[1] ??
    /.*\/([^/]+?)(?:-\d[^/]*)?\/lib\//.exec(path)?.[1] ??
    "a library"
  );
});

export const CORE_LIBRARY = "Ruby";

/** The gem that a class or module comes from, by the path of its file. Undefined for the project's own. */
export function libraryOf(namespace: Namespace): string | undefined {
  const { origin, declarations } = attachedNamespace(namespace) ?? namespace;
  if (origin === "core") return CORE_LIBRARY;
  const site = declarations.find((each) => visibleSite(each).file.role === "library");
  return site && libraryOfFile(visibleSite(site).file);
}

/** The libraries that some namespaces come from, the one with the most first. */
export function librariesOf(namespaces: readonly Namespace[]): string[] {
  const counts = new Map<string, number>();
  for (const library of namespaces.flatMap((namespace) => libraryOf(namespace) ?? []))
    counts.set(library, (counts.get(library) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([library]) => library);
}

/** `module Billing` around nothing but other classes and modules opens a namespace, and says nothing of `Billing`. */
export function onlyNests(node: Node, namespace: Namespace): boolean {
  if (node.kind !== "class" && node.kind !== "module") return false;
  return (
    declarationOf(namespace)?.node !== node && node.body.every(({ kind }) => kind === "class" || kind === "module")
  );
}
