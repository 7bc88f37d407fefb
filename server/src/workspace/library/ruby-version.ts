import { isRepositoryRoot } from "../discovery/gitignore";
import { textIfAny } from "../disk";
import { childPath, pathsUpFrom } from "../paths";
import type { Bundle } from "./bundler";

/** Each version manager's file, with where the version stands in it. `jruby-9.4.8` names no version of the language. */
const PINS: readonly (readonly [file: string, version: RegExp])[] = [
  [".ruby-version", /^\s*(?:ruby-)?(\d+\.\d+(?:\.\d+)?)/m],
  [".tool-versions", /^ruby\s+(?:ruby-)?(\d+\.\d+(?:\.\d+)?)/m],
  ["mise.toml", /^ruby\s*=\s*(?:\[\s*|\{\s*version\s*=\s*)?["'](\d+\.\d+(?:\.\d+)?)/m],
  [".mise.toml", /^ruby\s*=\s*(?:\[\s*|\{\s*version\s*=\s*)?["'](\d+\.\d+(?:\.\d+)?)/m],
];

/** `ruby "2.7.8"` or `ruby "~> 2.7.0"`. A bound such as `">= 2.7"` pins nothing. */
const GEMFILE_PIN = /^\s*ruby[ (]+["'](?:=|~>)? *(\d+\.\d+(?:\.\d+)?)["']/m;

/** A version manager looks in the folders above too. We stop at the repository's root, beyond which machines differ. */
function foldersThatMayPin(root: string): string[] {
  const folders = [...pathsUpFrom(root)];
  return folders.slice(0, Math.max(folders.findIndex(isRepositoryRoot), 0) + 1);
}

/** The files, present or not, in which a version manager looks for a project's Ruby. */
export function pinFiles(root: string): string[] {
  return foldersThatMayPin(root).flatMap((folder) => PINS.map(([file]) => childPath(folder, file)));
}

/** The version of Ruby that a project asks for, if it does: `3.4` or `3.4.1`. */
export function pinnedRubyVersion(bundle: Bundle): string | undefined {
  const versionIn = (folder: string): string[] =>
    PINS.flatMap(([file, version]) => version.exec(textIfAny(childPath(folder, file)) ?? "")?.[1] ?? []);
  const [own = [], ...above] = foldersThatMayPin(bundle.root).map(versionIn);
  const inGemfile = GEMFILE_PIN.exec(textIfAny(bundle.gemfile) ?? "")?.[1];
  return own[0] ?? bundle.lockfile?.rubyVersion ?? inGemfile ?? above.flat()[0];
}
