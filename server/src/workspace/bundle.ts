import { join } from "node:path";

// The build replaces these two names. Run from the sources, as in tests, they are not defined.
declare const BUNDLE_FOLDER: string | undefined;
declare const BUILD_HASH: string | undefined;

/** A file that the build puts beside the bundles. Run from the sources, it is the one in dist/. */
export function bundledFile(name: string): string {
  return typeof BUNDLE_FOLDER === "string" ? join(BUNDLE_FOLDER, name) : join(__dirname, "../../../dist", name);
}

export const isBundled = typeof BUNDLE_FOLDER === "string";

/** A hash of the server's code. Without one, there is no cache on disk. */
export const buildHash = typeof BUILD_HASH === "string" ? BUILD_HASH : undefined;
