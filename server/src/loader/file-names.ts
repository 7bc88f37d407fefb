import { posix } from "node:path";
import type { SourceFile } from "../syntax/source-file";
import { spelling } from "./inflections";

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
export function isHomeOf(file: SourceFile, name: string, parent: string): boolean {
  if (!isNamedAfter(file, name)) return false;
  const folder = file.path.split("/").at(-2) ?? "";
  const namedAfterParent =
    spelling(folder) === spelling(name) && spelling(parent.slice(parent.lastIndexOf(":") + 1)) !== spelling(name);
  return !namedAfterParent || parent === "";
}

/** For `class Admin::User` in `admin/user.rb`: the namespaces that the folders imply. */
export function namespacesOfFolders(file: SourceFile, name: string, parent: string): string[] {
  if (!isNamedAfter(file, name)) return [];
  const parts = parent.split("::");
  const folders = file.path.split("/").slice(-parts.length - 1, -1);
  return parts.every((part, at) => spelling(part) === spelling(folders[at] ?? ""))
    ? parts.map((_, at) => parts.slice(0, at + 1).join("::"))
    : [];
}
