import { isFile, isFolder, namesIn, textIfAny } from "../disk";
import { baseName, childPath, resolvePath } from "../paths";
import { expand, newestFirst } from "./layouts";
import type { LockedGem } from "./lockfile";

export interface Gem {
  readonly name: string;
  readonly folder: string;
  /** What `require` searches. */
  readonly loadPaths: readonly string[];
}

interface Installed {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
  readonly gemspec: string;
}

/** `name-version`, perhaps with a platform. */
const FULL_NAME = /^(.+?)-(\d+(?:\.\w+)+|\d+$)(?:-[\w.-]+)?$/;

/** Reads `require_paths` from the text of a gemspec, which is never run. */
function requirePaths(gemspec: string): string[] {
  const text = textIfAny(gemspec) ?? "";
  const stub = /^# stub: \S+ \S+ \S+ (.+)/m.exec(text)?.[1];
  const [, operator, value = ""] = /^[^#\n]*\.require_paths?\s*(=|<<|\+=)\s*(\[[^\]]*\]|.*)/m.exec(text) ?? [];
  const listed =
    stub?.trim().split("\0") ??
    /^%w.(.*?)[\])}]/i.exec(value)?.[1]?.trim().split(/\s+/) ??
    [...value.matchAll(/["']([^"']+)["']/g)].map((match) => match[1] ?? "");
  return listed.length > 0 && (stub || operator === "=") ? listed : ["lib", ...listed];
}

function gemAt({ name, folder, gemspec }: Omit<Installed, "version">): Gem {
  return { name, folder, loadPaths: requirePaths(gemspec).map((path) => resolvePath(folder, path)) };
}

/** A checkout or a local folder may hold many gems, as Rails does. Bundler looks two folders deep for their gemspecs. */
export function gemInCheckout(name: string, checkout: string): Gem | undefined {
  if (!isFolder(checkout)) return undefined;
  const hasGemspec = (folder: string): boolean => isFile(childPath(folder, `${name}.gemspec`));
  const folder = hasGemspec(checkout)
    ? checkout
    : (expand(checkout, "*").find(hasGemspec) ?? expand(checkout, "*/*").find(hasGemspec) ?? checkout);
  return gemAt({ name, folder, gemspec: childPath(folder, `${name}.gemspec`) });
}

/** The gems in some gem homes, or in folders that hold `name-version` folders directly. An earlier home wins. */
export class GemHomes {
  private readonly byName = new Map<string, Installed[]>();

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

  find({ name, version, source }: LockedGem): Gem | undefined {
    if (source.kind === "git") {
      const checkout = `${baseName(source.remote.replace(/\/+$/, "").replaceAll(":", "/")).replace(/\.git$/, "")}-${source.revision.slice(0, 12)}`;
      const folder = this.homes.map((home) => childPath(home, `bundler/gems/${checkout}`)).find(isFolder);
      return folder === undefined ? undefined : gemInCheckout(name, folder);
    }
    // A default gem leaves an empty folder, which must not hide a full one in another home.
    const gems =
      this.byName
        .get(name)
        ?.filter((each) => each.version === version && isFolder(each.folder))
        .map((each) => this.load(each)) ?? [];
    return gems.find((gem) => gem.loadPaths.some(isFolder)) ?? gems[0];
  }

  /** Whether a gem comes with Ruby or with the distribution, which keep its gemspec here and its code on the load path. */
  isPreinstalled({ name, version }: LockedGem): boolean {
    return this.homes.some((home) =>
      ["specifications", "specifications/default"].some((folder) =>
        isFile(childPath(home, `${folder}/${name}-${version}.gemspec`)),
      ),
    );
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
