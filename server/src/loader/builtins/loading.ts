import { posix } from "node:path";
import { array, exactText, NIL, string, TRUE, UNKNOWN } from "../../graph/value";
import { visibleSite } from "../../syntax/source-file";
import { derive } from "../call";
import { dispatch } from "../dispatch";
import { isAbsolute } from "../file-names";
import { requireFeature } from "../files";
import type { Builtins } from "./builtin";

export const LOADING: Builtins = {
  "require require_relative require_dependency load": (loader, { name, args, site }) => {
    const feature = exactText(args[0]);
    // A gem tries the C part that was built for this Ruby, and names the plain one in a `rescue`.
    const mayBeNative =
      feature !== undefined && /(_c|_ext|\.so)$|^(\w+)\/\2$/.test(feature) && !loader.index.feature(feature, site.file);
    if (feature === undefined || (loader.run.unlikely > 0 && !mayBeNative)) return UNKNOWN;
    requireFeature(loader, feature, visibleSite(site), name === "require_relative");
    return TRUE;
  },
  autoload: (loader, { receiver, args, site, frame }) => {
    const [name, feature] = args.map(exactText);
    const parent = receiver.type === "namespace" ? receiver : frame.scope.namespace;
    if (name === undefined || feature === undefined || parent.constants.has(name)) return NIL;
    loader.autoloads.set(name, (loader.autoloads.get(name) ?? new Map()).set(parent, { feature, site }));
    return NIL;
  },
  gem: () => TRUE,
  __dir__: (_, { frame }) => string(posix.dirname(frame.file.path)),
};

/** `Dir["/path/*.rb"]`, as in the loops that require a whole folder. */
export const FOLDERS: Builtins = {
  "[] glob": (loader, call) => {
    const [, folder, deep] = /^([^*?{[]+?)\/(\*\*\/)?\*\.rb$/.exec(exactText(call.args[0]) ?? "") ?? [];
    if (folder === undefined || !isAbsolute(folder) || call.args.length > 1) return undefined;
    const inLibrary = visibleSite(call.site).file.role === "library";
    if (inLibrary && deep) return undefined;
    const files = inLibrary
      ? [...(loader.options.library?.filesIn(posix.normalize(folder)) ?? [])]
      : loader.index.below(posix.normalize(folder), deep !== undefined);
    const paths = array(files.map(({ path }) => string(path)));
    return call.block ? dispatch(loader, derive(call, paths, "each", [], call.block)) : paths;
  },
};

export const FILE_PATHS: Builtins = {
  "join dirname expand_path": (_, { name, args }) => {
    const parts = args.map(exactText);
    if (!parts.every((part) => part !== undefined)) return undefined;
    const [path = "", base] = parts;
    if (name === "join") return string(posix.join(...parts));
    if (name === "dirname") return string(posix.dirname(path));
    return isAbsolute(path)
      ? string(posix.normalize(path))
      : base === undefined
        ? undefined
        : string(posix.join(base, path));
  },
};
