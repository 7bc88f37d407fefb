import type { Gap } from "../graph/gap";
import type { Namespace } from "../graph/namespace";
import type { SourceFile } from "../syntax/source-file";
import { STANDARD_LIBRARY_NAMES } from "./builtins/standard-library";
import { isNamedAfter } from "./file-names";
import { summaryOf } from "./file-summary";
import { spelling } from "./inflections";
import type { Loader } from "./loader";

/** The step stays for as long as the gap is the same, and so does what was worked out from it. */
function leaveGap(loader: Loader, namespace: Namespace, gap: Gap): void {
  loader.step(namespace, [gap.reason, gap.site?.node, gap.subject], () => namespace.addGap(gap));
}

function outermost(loader: Loader, namespace: Namespace): Namespace {
  return namespace.parent && namespace.parent !== loader.graph.object ? outermost(loader, namespace.parent) : namespace;
}

function firstSegment(feature: string): string {
  return spelling(feature.replace(/[/.].*/s, ""));
}

function isAtHome({ declarations, simpleName }: Namespace): boolean {
  return declarations.some(({ file }) => isNamedAfter(file, simpleName ?? ""));
}

/** `core_ext/date.rb` is named after `Date`, and still only adds to it, if any library that we did not find loads it. */
function isUnreadStandardLibrary(loader: Loader, { name, declarations }: Namespace): boolean {
  return (
    STANDARD_LIBRARY_NAMES.test(name ?? "") &&
    loader.unresolvedFeatures.length > 0 &&
    declarations.every(({ file }) => file.role !== "library")
  );
}

/**
 * `class Date` or `module ActiveRecord; class Base` looks like a definition, but reopens a library's class if the
 * project also requires that library, or uses other names from it, and we did not find it.
 */
function markReopened(loader: Loader, sources: readonly Namespace[]): void {
  const required = new Set(loader.unresolvedFeatures.map(({ feature }) => firstSegment(feature)));
  const partlyUnresolved = new Set([...loader.unresolved.values()].map((namespace) => outermost(loader, namespace)));
  const isForeign = (top: Namespace): boolean =>
    top.origin === "unresolved" ||
    isUnreadStandardLibrary(loader, top) ||
    ((partlyUnresolved.has(top) || required.has(spelling(top.name ?? ""))) && !isAtHome(top));
  const foreign = new Map<Namespace, boolean>();
  for (const namespace of sources) {
    const top = outermost(loader, namespace);
    if (!foreign.has(top)) foreign.set(top, isForeign(top));
    const site = foreign.get(top) ? namespace.declarations[0] : undefined;
    if (!site || (site.node.kind !== "class" && site.node.kind !== "module")) continue;
    if (namespace.kind === "class" && !loader.implicitSuperclass.has(namespace)) continue;
    if (!isAtHome(namespace) || isUnreadStandardLibrary(loader, namespace))
      leaveGap(loader, namespace, { reason: "reopened", site, subject: namespace.label });
  }
}

/**
 * The library that a feature is the C part of: `fast` for `fast/fast`, `fast/core`, `fast_ext` and `fast.so`. A plain
 * `fast` is the library itself, and `router/fast` is a part of another one.
 */
function nativeOwner(feature: string): string | undefined {
  const parts = feature.split("/").filter((part) => part !== "ext" && !/^[\d.]+$/.test(part));
  const names = parts.map((part) => spelling(part.replace(/([_-]?(core|ext|native)|_c)?(\.(so|bundle))?$/, "")));
  const [name] = names;
  const isOwnPart = names.every((each) => each === name || each === "");
  return isOwnPart && name !== spelling(feature) ? name : undefined;
}

/** A library that requires a part of itself that is no Ruby file has methods written in C. */
function markNative(loader: Loader, sources: readonly Namespace[]): void {
  const gaps = new Map<string, Gap>();
  for (const { feature, site } of loader.unresolvedFeatures) {
    const name = nativeOwner(feature);
    if (!name || site.file.role === "eval") continue;
    const isInFolder = spelling(/.*\/lib\/([^/.]+)/.exec(site.file.path)?.[1] ?? "") === name;
    const declaresIt = summaryOf(site.file).declarations.some((each) => !each.parent && spelling(each.name) === name);
    if (isInFolder || declaresIt) gaps.set(name, { reason: "native", site, subject: feature });
  }
  const byTop = new Map<Namespace, Gap | undefined>();
  for (const namespace of gaps.size > 0 ? sources : []) {
    const top = outermost(loader, namespace);
    if (!byTop.has(top)) byTop.set(top, gaps.get(spelling(top.name ?? "")));
    const gap = byTop.get(top);
    if (gap) for (const side of [namespace, namespace.singleton]) leaveGap(loader, side, gap);
  }
}

function constantNames(text: string): string[] {
  return [...new Set(text.match(/\p{Lu}[\p{L}\p{N}_]*/gu))];
}

/** The constants in the text outside methods that did not parse. */
export function namesInDamage(file: SourceFile): string[] {
  return constantNames(
    file.outline.damage
      .filter(({ start }) => file.unitAt(start) === 0)
      .map((region) => file.slice(region))
      .join(" "),
  );
}

/** Code that did not parse, or that we gave up on, may have changed any class that it names. */
function markNamed(loader: Loader, sources: readonly Namespace[]): void {
  const faulty = new Set(loader.faults.map(({ path }) => path));
  const suspects = [...loader.files.keys()].filter(
    (file) => file.damage.length > 0 || (faulty.size > 0 && faulty.has(file.path)),
  );
  if (suspects.length === 0) return;
  const wanted = suspects.flatMap((file) => (faulty.has(file.path) ? constantNames(file.text) : namesInDamage(file)));
  const byName = new Map(wanted.map((name) => [name, new Array<Namespace>()]));
  for (const namespace of wanted.length > 0 ? sources : []) byName.get(namespace.simpleName ?? "")?.push(namespace);
  const mark = (file: SourceFile, names: readonly string[], gap: Omit<Gap, "site">): void => {
    for (const name of names) {
      for (const namespace of byName.get(name) ?? [])
        leaveGap(loader, namespace, { ...gap, site: { file, node: file.unit(0) } });
    }
  };
  for (const file of suspects) {
    if (faulty.has(file.path))
      mark(file, constantNames(file.text), {
        reason: "limit",
        subject: file.path.slice(file.path.lastIndexOf("/") + 1),
      });
    mark(file, namesInDamage(file), { reason: "unparsed" });
  }
}

/** When loading has ended: leaves gaps wherever code that we did not see is likely to have a say. */
export function markUnseenCode(loader: Loader): void {
  const sources = loader.graph.namespaces.filter(({ origin, name }) => origin === "source" && name !== undefined);
  markReopened(loader, sources);
  markNative(loader, sources);
  markNamed(loader, sources);
}
