import { URI } from "vscode-uri";
import { normalizePath } from "../workspace/paths";

/**
 * The one path that every spelling of a URI stands for: `file:///c%3A/a%20b.rb` and `file:///C:/a b.rb` are both
 * `C:/a b.rb`. A buffer that has no file goes by its URI.
 */
export function pathOf(uri: string): string {
  if (!/^file:/i.test(uri)) return uri;
  const { authority, path } = URI.parse(uri);
  return normalizePath(authority && authority !== "localhost" ? `\\\\${authority}${path.replaceAll("/", "\\")}` : path);
}

export function isOnDisk(path: string): boolean {
  return /^(?:[A-Z]:)?\//.test(path);
}

export function uriOfPath(path: string): string {
  return isOnDisk(path) ? URI.file(path).toString() : path;
}
