import { textIfAny } from "../disk";
import { baseName, childPath, parentPath } from "../paths";

/** `glob` says where in a checkout or a folder the gemspecs are. */
export type GemSource =
  | { readonly kind: "registry" }
  | { readonly kind: "git"; readonly remote: string; readonly revision: string; readonly glob?: string }
  | { readonly kind: "path"; readonly remote: string; readonly glob?: string };

export interface LockedGem {
  readonly name: string;
  /** Without the platform: `1.16.0` for `1.16.0-x86_64-linux`. */
  readonly version: string;
  readonly source: GemSource;
}

export interface Lockfile {
  readonly path: string;
  readonly gems: readonly LockedGem[];
  readonly rubyVersion: string | undefined;
}

function sourceOf(section: string): GemSource | undefined {
  const field = (name: string): string => new RegExp(`^  ${name}: (.+)`, "m").exec(section)?.[1]?.trim() ?? "";
  switch (/^\S+/.exec(section)?.[0]) {
    case "GEM":
      return { kind: "registry" };
    case "GIT":
      return { kind: "git", remote: field("remote"), revision: field("revision"), glob: field("glob") || undefined };
    case "PATH":
      return { kind: "path", remote: field("remote"), glob: field("glob") || undefined };
    default:
      return undefined;
  }
}

/** What it does not understand, such as the markers of a merge conflict, it passes over. */
export function parseLockfile(path: string, text: string): Lockfile {
  const gems = new Map<string, LockedGem>();
  for (const section of text.split(/^(?=[A-Z])/m)) {
    const source = sourceOf(section);
    // A gem stands at four spaces, once for each platform; its dependencies stand at six.
    for (const [, name, version] of section.matchAll(/^ {4}([\w.-]+) \((\d[\w.]*)[\w.-]*\)/gm)) {
      if (source && name && version) gems.set(name, { name, version, source });
    }
  }
  return { path, gems: [...gems.values()], rubyVersion: /^RUBY VERSION\s+ruby (\d+\.\d+\.\d+)/m.exec(text)?.[1] };
}

/** Where the lockfile of a Gemfile may be, the likeliest first. */
export function lockfilesOf(gemfile: string): string[] {
  const beside = (name: string): string => childPath(parentPath(gemfile) ?? gemfile, name);
  if (baseName(gemfile) === "gems.rb") return [beside("gems.locked"), beside("Gemfile.lock")];
  return baseName(gemfile) === "Gemfile" ? [`${gemfile}.lock`, beside("gems.locked")] : [`${gemfile}.lock`];
}

/** The first of some lockfiles that exists. */
export function readLockfile(paths: readonly string[]): Lockfile | undefined {
  for (const path of paths) {
    const text = textIfAny(path);
    if (text !== undefined) return parseLockfile(path, text);
  }
  return undefined;
}
