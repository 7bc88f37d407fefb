import ignore, { type Ignore } from "ignore";
import { statOf, textIfAny } from "../disk";
import { childPath, pathsUpFrom, relativePath } from "../paths";

export const GITIGNORE = ".gitignore";

interface Layer {
  readonly folder: string;
  readonly patterns: Ignore;
}

function patternList(): Ignore {
  return ignore({ ignorecase: process.platform !== "linux", allowRelativePaths: true });
}

export function isRepositoryRoot(folder: string): boolean {
  return statOf(childPath(folder, ".git")) !== undefined;
}

/** The root of the repository that a path lies in. */
export function repositoryAround(path: string): string | undefined {
  return [...pathsUpFrom(path)].find(isRepositoryRoot);
}

/** The ignore files that are in force in one folder. */
export class GitIgnore {
  /**
   * @param layers The innermost first: it has the last word.
   * @param ignoresAll True inside an ignored folder, where no pattern can let a file back in.
   */
  private constructor(
    private readonly layers: readonly Layer[],
    private readonly ignoresAll: boolean = false,
  ) {}

  /** The rules inside an ignored folder. */
  static everything(): GitIgnore {
    return new GitIgnore([], true);
  }

  /** What the repository says in a project's root. A project that it ignores as a whole is not its business. */
  static at(root: string): GitIgnore {
    const folders = [...pathsUpFrom(root)];
    const top = folders.findIndex(isRepositoryRoot);
    const repository = folders[top];
    let current = new GitIgnore([]);
    if (repository === undefined) return current.enter(root);
    current = current.adding(repository, ".git/info/exclude");
    for (const folder of folders.slice(0, top + 1).reverse()) {
      if (folder !== repository && current.ignores(folder, true)) return new GitIgnore([]).enter(root);
      current = current.enter(folder);
    }
    return current;
  }

  ignores(path: string, isFolder: boolean): boolean {
    for (const { folder, patterns } of this.layers) {
      const { ignored, unignored } = patterns.test(relativePath(folder, path) + (isFolder ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return this.ignoresAll;
  }

  /** The rules inside a folder that is not ignored. */
  enter(folder: string): GitIgnore {
    // An inner file may have let in a folder that an outer one ignores, and then the outer one must not hide its content.
    const layers = this.layers.map((layer) => {
      const name = relativePath(layer.folder, folder);
      if (!name || !layer.patterns.ignores(`${name}/`)) return layer;
      return {
        folder: layer.folder,
        patterns: patternList()
          .add(layer.patterns)
          .add(`!/${name.replace(/[\\*?[\]]/g, "\\$&")}/`),
      };
    });
    return new GitIgnore(layers).adding(folder, GITIGNORE);
  }

  private adding(folder: string, name: string): GitIgnore {
    const patterns = patternList();
    const lines = textIfAny(childPath(folder, name))?.split(/\r?\n/).filter(isUsable) ?? [];
    return lines.length > 0 ? new GitIgnore([{ folder, patterns: patterns.add(lines) }, ...this.layers]) : this;
  }
}

/** Git passes over a malformed pattern. Only brackets and backslashes can make one. */
function isUsable(line: string): boolean {
  try {
    if (/[[\\]/.test(line)) patternList().add(line).test("a");
    return true;
  } catch {
    return false;
  }
}
