import { posix } from "node:path";
import picomatch from "picomatch";
import { array, boolean, exactText, string, type Value } from "../../graph/value";
import { type SourceFile, visibleSite } from "../../syntax/source-file";
import { derive } from "../call";
import { dispatch } from "../dispatch";
import { isAbsolute } from "../file-names";
import type { Loader } from "../loader";
import type { Builtins } from "./builtin";

/** The strings that `File.read` gave for a file of the project. */
const contents = new WeakMap<Value, SourceFile>();

/** The file whose whole text a value is, as in `eval(File.read(path))`. */
export function fileReadInto(value: Value | undefined): SourceFile | undefined {
  return value && contents.get(value);
}

/** What a pattern matches among the project's Ruby files and the folders that hold them. */
function matchesInProject({ index }: Loader, pattern: string): string[] {
  const { base } = picomatch.scan(pattern);
  const matches = picomatch(pattern, { windows: false, noextglob: true });
  const paths = new Set<string>();
  for (const file of index.below(base))
    for (let path = file.path; path.length > base.length; path = posix.dirname(path)) paths.add(path);
  return [...paths].filter((path) => matches(path)).sort();
}

function matchesInLibrary({ options }: Loader, pattern: string): string[] | undefined {
  const folder = /^([^*?{[]+)\/\*\.rb$/.exec(pattern)?.[1];
  return folder === undefined ? undefined : [...(options.library?.filesIn(folder) ?? [])].map(({ path }) => path);
}

/** `Dir["/path/*.rb"]`, as in the loops that require a whole folder. */
export const FOLDERS: Builtins = {
  "[] glob": (loader, call) => {
    const written = exactText(call.args[0]) ?? "";
    if (!isAbsolute(written) || !/\*(.*\.rb)?$/.test(written) || call.args.length > 1) return undefined;
    const pattern = posix.normalize(written);
    const inLibrary = visibleSite(call.site).file.role === "library";
    const found = inLibrary ? matchesInLibrary(loader, pattern) : matchesInProject(loader, pattern);
    if (!found) return undefined;
    // Any other pattern also matches files that we do not know of.
    const paths = array(found.map(string), !pattern.endsWith(".rb"));
    return call.block ? dispatch(loader, derive(call, paths, "each", [], call.block)) : paths;
  },
};

export const FILES: Builtins = {
  "join dirname expand_path": (_, { name, args }) => {
    const parts = args.map(exactText);
    if (!parts.every((part) => part !== undefined)) return undefined;
    const [path = "", base] = parts;
    if (name === "join") return string(posix.join(...parts));
    if (name === "dirname") return string(posix.dirname(path));
    if (isAbsolute(path)) return string(posix.normalize(path));
    return base === undefined ? undefined : string(posix.join(base, path));
  },
  "file? exist? directory?": ({ index }, { name, args }) => {
    const path = exactText(args[0]);
    if (path === undefined || !isAbsolute(path)) return undefined;
    if (index.at(path)) return boolean(name !== "directory?");
    return index.below(path).length > 0 ? boolean(name !== "file?") : undefined;
  },
  read: ({ index }, { args }) => {
    const file = index.at(exactText(args[0]) ?? "");
    if (!file) return undefined;
    const text: Value = { type: "unknown" };
    contents.set(text, file);
    return text;
  },
};
