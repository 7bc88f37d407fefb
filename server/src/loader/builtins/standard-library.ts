import type { LibraryModel } from "../library-model";
import { tableOf } from "./builtin";
import { FORWARDABLE, SINGLE_FORWARDABLE } from "./forwardable";

/** Classes and modules that the standard library defines once something requires them, as most frameworks do. */
export const STANDARD_LIBRARY_NAMES =
  /^(BigDecimal|CGI|CSV|Date|DateTime|Digest|ERB|FileUtils|IPAddr|JSON|Logger|Net|OpenSSL|OpenStruct|OptionParser|Psych|SecureRandom|Socket|StringIO|StringScanner|Tempfile|URI|YAML)$/;

/** The mixins of the standard library that make methods. */
export function standardLibraryModel(): LibraryModel {
  return {
    methods: {
      source: /\/forwardable\.rb$/,
      byOwner: new Map([
        ["Forwardable", tableOf(FORWARDABLE)],
        ["SingleForwardable", tableOf(SINGLE_FORWARDABLE)],
      ]),
    },
    modules: new Map([
      ["Forwardable", {}],
      ["SingleForwardable", {}],
      ["Singleton", { nested: "SingletonClassMethods" }],
      ["Singleton::SingletonClassMethods", {}],
    ]),
  };
}
