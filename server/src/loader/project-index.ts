import { posix } from "node:path";
import { append } from "../graph/trace";
import type { SourceFile } from "../syntax/source-file";
import { type Declaration, summaryOf } from "./file-summary";
import { spelling } from "./inflections";

export interface Declarer {
  readonly file: SourceFile;
  readonly declaration: Declaration;
}

function sharedPrefix(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

export function withExtension(path: string): string {
  return path.endsWith(".rb") ? path : `${path}.rb`;
}

/** Where `require_relative` in a file leads. */
export function besideFile(from: SourceFile, feature: string): string {
  return withExtension(isAbsolute(feature) ? posix.normalize(feature) : posix.join(posix.dirname(from.path), feature));
}

export function isAbsolute(path: string): boolean {
  return /^([A-Za-z]:)?\//.test(path);
}

/** Whether a file is named after a constant, as Zeitwerk and nearly every gem have it. */
export function isNamedAfter(file: SourceFile, name: string): boolean {
  const stem = file.path.slice(file.path.lastIndexOf("/") + 1, -".rb".length);
  return stem.charAt(0).toLowerCase() === name.charAt(0).toLowerCase() && spelling(stem) === spelling(name);
}

/** Whether a file is the one for a constant that it declares. `shop/cart/cart.rb` is for `Shop::Cart::Cart`, not for `Shop::Cart`. */
export function isHomeOf(file: SourceFile, { name, parent }: Declaration): boolean {
  if (!isNamedAfter(file, name)) return false;
  const folder = file.path.split("/").at(-2) ?? "";
  const namedAfterParent = spelling(folder) === spelling(name) && spelling(parent.slice(parent.lastIndexOf(":") + 1)) !== spelling(name);
  return !namedAfterParent || parent === "";
}

/** Finds the project's files by what they declare and by what `require` calls them. */
export class ProjectIndex {
  private readonly byPath = new Map<string, SourceFile>();
  /** By the last segment of the path, and by the last two. */
  private readonly byTail = new Map<string, SourceFile[]>();
  /** By a constant's own name, and then by the full name of its parent. */
  private readonly declarers = new Map<string, Map<string, Declarer[]>>();
  /** Namespaces that exist only as the folder of `admin/user.rb`, which declares `Admin::User`. */
  private readonly folders = new Set<string>();

  constructor(readonly files: readonly SourceFile[], private readonly roots: readonly string[]) {
    for (const file of files) {
      this.byPath.set(file.path, file);
      const last = file.path.lastIndexOf("/");
      append(this.byTail, file.path.slice(last + 1), file);
      append(this.byTail, file.path.slice(file.path.lastIndexOf("/", last - 1) + 1), file);
      for (const declaration of summaryOf(file).declarations) this.addDeclarer({ file, declaration });
    }
  }

  private addDeclarer(declarer: Declarer): void {
    const { name, parent, node } = declarer.declaration;
    let byParent = this.declarers.get(name);
    if (!byParent) this.declarers.set(name, (byParent = new Map()));
    append(byParent, parent, declarer);
    const compact = (node.kind === "class" || node.kind === "module") && node.subject.kind === "constant" && node.subject.scope;
    if (!compact || !isNamedAfter(declarer.file, name)) return;
    const parts = parent.split("::");
    const folders = declarer.file.path.split("/").slice(-parts.length - 1, -1);
    if (parts.every((part, at) => spelling(part) === spelling(folders[at] ?? ""))) parts.forEach((_, at) => this.folders.add(parts.slice(0, at + 1).join("::")));
  }

  /** The declarations of constants with this name, by the full name of their parent. */
  declarersOf(name: string): ReadonlyMap<string, readonly Declarer[]> | undefined {
    return this.declarers.get(name);
  }

  impliesModule(fullName: string): boolean {
    return this.folders.has(fullName);
  }

  at(path: string): SourceFile | undefined {
    return this.byPath.get(path);
  }

  /** The .rb files in a folder; with `deep`, in its subfolders too. */
  below(folder: string, deep: boolean): SourceFile[] {
    return this.files.filter(({ path }) => path.startsWith(`${folder}/`) && path.endsWith(".rb") && (deep || !path.includes("/", folder.length + 1)));
  }

  /** The path below the project's folder, with a slash in front. */
  localPath({ path }: SourceFile): string {
    const root = this.roots.find((each) => path.startsWith(each.endsWith("/") ? each : `${each}/`));
    return root === undefined ? path.slice(path.lastIndexOf("/")) : path.slice(root.replace(/\/$/, "").length);
  }

  /**
   * The file that `require feature` loads. We do not know `$LOAD_PATH`, so it is taken to hold every lib/, the
   * project's folder, and the test folder of the file that asks. `loosely` tries any folder.
   */
  feature(feature: string, from: SourceFile, loosely = false): SourceFile | undefined {
    if (isAbsolute(feature) || feature.startsWith(".")) return this.at(besideFile(from, feature));
    const suffix = `/${withExtension(feature)}`;
    const tail = suffix.slice(suffix.lastIndexOf("/", suffix.lastIndexOf("/") - 1) + 1);
    let best: SourceFile | undefined;
    for (const file of this.byTail.get(tail) ?? []) {
      if (file === from || !file.path.endsWith(suffix)) continue;
      const folder = file.path.slice(0, -suffix.length);
      const onLoadPath = folder.endsWith("/lib") || this.roots.includes(folder) || (/\/(test|spec)$/.test(folder) && from.path.startsWith(`${folder}/`));
      if ((onLoadPath || loosely) && (!best || sharedPrefix(file.path, from.path) > sharedPrefix(best.path, from.path))) best = file;
    }
    return best;
  }
}
