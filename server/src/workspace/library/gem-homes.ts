import { isFile, isFolder, namesIn } from "../disk";
import { baseName, childPath } from "../paths";
import { type Gem, gemAt } from "./gemspecs";
import { newestFirst } from "./layouts";
import type { LockedGem } from "./lockfile";
import { meetsRequirement } from "./requirements";

interface Installed {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
  readonly gemspec: string;
}

/** `name-version`, perhaps with a platform. */
const FULL_NAME = /^(.+?)-(\d+(?:\.\w+)+|\d+$)(?:-[\w.-]+)?$/;

/** The gems in some gem homes, or in folders that hold `name-version` folders directly. An earlier home wins. */
export class GemHomes {
  private readonly byName = new Map<string, Installed[]>();
  /** The matches of `FULL_NAME` for the gemspecs in the homes. */
  private specified: (readonly string[])[] | undefined;

  constructor(
    private readonly homes: readonly string[],
    plainFolders: readonly string[],
  ) {
    for (const parent of [...plainFolders, ...homes.map((home) => childPath(home, "gems"))]) {
      for (const fullName of namesIn(parent)) {
        const [, name, version] = FULL_NAME.exec(fullName) ?? [];
        if (!name || !version) continue;
        const installed = {
          name,
          version,
          folder: childPath(parent, fullName),
          gemspec: `${parent}/../specifications/${fullName}.gemspec`,
        };
        this.byName.set(name, [...(this.byName.get(name) ?? []), installed]);
      }
    }
  }

  /** The folder in which Bundler has checked out a repository. */
  checkoutOf({ remote, revision }: { readonly remote: string; readonly revision: string }): string | undefined {
    const repository = baseName(remote.replace(/\/+$/, "").replaceAll(":", "/")).replace(/\.git$/, "");
    return this.homes
      .map((home) => childPath(home, `bundler/gems/${repository}-${revision.slice(0, 12)}`))
      .find(isFolder);
  }

  newestMeeting(name: string, requirements: readonly string[]): Gem | undefined {
    const [version] = (this.byName.get(name) ?? [])
      .map((each) => each.version)
      .filter((each) => requirements.every((requirement) => meetsRequirement(each, requirement)))
      .sort(newestFirst);
    return version === undefined ? undefined : this.find({ name, version });
  }

  find({ name, version }: Pick<LockedGem, "name" | "version">): Gem | undefined {
    // A default gem leaves an empty folder, which must not hide a full one in another home.
    const gems =
      this.byName
        .get(name)
        ?.filter((each) => each.version === version && isFolder(each.folder))
        .map((each) => this.load(each)) ?? [];
    return gems.find((gem) => gem.loadPaths.some(isFolder)) ?? gems[0];
  }

  /** Whether a gem comes with Ruby or with the distribution, which keep its gemspec here and its code on the load path. */
  isPreinstalled(name: string, version?: string): boolean {
    this.specified ??= this.homes
      .flatMap((home) => [childPath(home, "specifications"), childPath(home, "specifications/default")])
      .flatMap(namesIn)
      .map((file) => FULL_NAME.exec(file.replace(/\.gemspec$/, "")) ?? []);
    const hasOwnFolder = version === undefined && this.byName.has(name);
    return !hasOwnFolder && this.specified.some((each) => each[1] === name && each[2] === (version ?? each[2]));
  }

  /** The newest version of each gem. */
  all(): Gem[] {
    return [...this.byName.values()]
      .flatMap((versions) => versions.toSorted((a, b) => newestFirst(a.version, b.version)).slice(0, 1))
      .map((each) => this.load(each));
  }

  private load(installed: Installed): Gem {
    return gemAt(
      isFile(installed.gemspec)
        ? installed
        : { ...installed, gemspec: childPath(installed.folder, `${installed.name}.gemspec`) },
    );
  }
}
