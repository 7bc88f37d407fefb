import { posix } from "node:path";
import { exactText, NIL, string, TRUE, UNKNOWN } from "../../graph/value";
import { visibleSite } from "../../syntax/source-file";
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
    if (name === undefined || feature === undefined || parent.constant(name)) return NIL;
    loader.setAutoload(parent, name, { feature, site });
    return NIL;
  },
  gem: () => TRUE,
  __dir__: (_, { frame }) => string(posix.dirname(frame.file.path)),
};
