import { isFile, textIfAny } from "../disk";
import { homeFolder, type Machine } from "../machine";
import { childPath, parentPath, pathsUpFrom } from "../paths";
import { gemfileIn } from "./gemfile";
import { gemHomesIn, settingPath } from "./layouts";
import { type Lockfile, lockfilesOf, readLockfile } from "./lockfile";

/** What Bundler would go by in a project. */
export interface Bundle {
  readonly root: string;
  /** It need not exist. Relative paths in it and in its lockfile start at its folder. */
  readonly gemfile: string;
  readonly folder: string;
  readonly lockfile: Lockfile | undefined;
  /** The gem homes that Bundler installs into, or was told to. */
  readonly homes: readonly string[];
  /** The files, present or not, that all this was read from. */
  readonly inputs: readonly string[];
  /** The folder that `bundle config local.NAME` puts in place of a git gem's checkout. */
  localOverride(name: string): string | undefined;
}

function configFiles(folder: string, machine: Machine): { readonly project: string; readonly user: string } {
  const { BUNDLE_APP_CONFIG, BUNDLE_CONFIG, BUNDLE_USER_CONFIG, BUNDLE_USER_HOME } = machine.env;
  const user = BUNDLE_CONFIG || BUNDLE_USER_CONFIG || `${BUNDLE_USER_HOME || ".bundle"}/config`;
  return {
    project: childPath(settingPath(folder, BUNDLE_APP_CONFIG || ".bundle", machine), "config"),
    user: settingPath(homeFolder(machine.env), user, machine),
  };
}

/** Bundler's settings: the project's own win over the environment's, and those over the user's. */
class BundlerSettings {
  readonly files: readonly string[];
  private readonly texts: readonly string[];

  constructor(
    folder: string,
    private readonly machine: Machine,
    mayRead: (path: string) => boolean,
  ) {
    const { project, user } = configFiles(folder, machine);
    const isIgnored = Boolean(machine.env.BUNDLE_IGNORE_CONFIG);
    this.files = [project, user];
    this.texts = this.files.map((path) => (mayRead(path) && !isIgnored ? (textIfAny(path) ?? "") : ""));
  }

  /** Every value that a setting is given, the one that wins first. */
  values(key: string): string[] {
    const line = new RegExp(`^${key}: *["']?(.+?)["']?\\s*$`, "m");
    const [project, user] = this.texts.map((text) => line.exec(text)?.[1]);
    return [project, this.machine.env[key], user].filter((value): value is string => Boolean(value));
  }
}

/** One `BUNDLE_GEMFILE` is in the environment of all projects of a repository, and holds for the one that it lies in. */
function belongsTo(root: string, gemfile: string): boolean {
  if (gemfileIn(root) === undefined) return true;
  const owner = [...pathsUpFrom(gemfile)].find((folder) => gemfileIn(folder) !== undefined);
  return owner === undefined || owner === root;
}

export function findBundle(root: string, machine: Machine, mayRead: (path: string) => boolean): Bundle {
  const atRoot = new BundlerSettings(root, machine, mayRead);
  const chosen = atRoot
    .values("BUNDLE_GEMFILE")
    .map((path) => settingPath(root, path, machine))
    .find((path) => mayRead(path) && isFile(path) && belongsTo(root, path));
  const gemfile = chosen ?? gemfileIn(root) ?? childPath(root, "Gemfile");
  const folder = parentPath(gemfile) ?? root;
  const settings = folder === root ? atRoot : new BundlerSettings(folder, machine, mayRead);
  const lockfiles = [
    ...settings.values("BUNDLE_LOCKFILE").map((path) => settingPath(root, path, machine)),
    ...lockfilesOf(gemfile),
  ].filter(mayRead);
  const installed = [...settings.values("BUNDLE_PATH"), ...atRoot.values("BUNDLE_PATH"), "vendor/bundle", ".bundle"];
  const homes = [folder, root].flatMap((base) => installed.map((path) => settingPath(base, path, machine)));
  return {
    root,
    gemfile,
    folder,
    lockfile: readLockfile(lockfiles),
    homes: [...new Set(homes)].filter(mayRead).flatMap(gemHomesIn),
    inputs: [gemfile, childPath(root, "gems.rb"), ...lockfiles, ...atRoot.files, ...settings.files],
    localOverride(name) {
      const [path] = settings.values(
        `BUNDLE_LOCAL__${name.replaceAll(".", "__").replaceAll("-", "___").toUpperCase()}`,
      );
      return path && settingPath(folder, path, machine);
    },
  };
}
