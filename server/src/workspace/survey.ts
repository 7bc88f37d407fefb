import { RULE_IDS } from "../engine/rule-ids";
import type { Notice } from "../evidence/finding";
import { CONFIG_FILE, describeProblem } from "./config/config";
import { Configs } from "./config/configs";
import { Discovery } from "./discovery/discovery";
import { GITIGNORE } from "./discovery/gitignore";
import { hasRubyName, isRubyFile } from "./discovery/ruby-files";
import { isFile, isFolder } from "./disk";
import { LAYOUT_FILES, settingPath } from "./library/layouts";
import { LOCKFILES } from "./library/lockfile";
import { findSearchPath, type SearchPath } from "./library/search-path";
import type { Machine } from "./machine";
import { forEachPaced } from "./pace";
import { baseName, childPath, isInside, isWithin, parentPath } from "./paths";

export interface SurveyOptions {
  readonly roots: readonly string[];
  readonly named: readonly string[];
  readonly gems: boolean;
  readonly libraryFolders: readonly string[];
  readonly machine: Machine;
  readonly onNotice: (notice: Notice) => void;
}

/** What a change on disk calls for: reading that file again, a new search for files, or a new search for gems too. */
export type Impact = "none" | "content" | "files" | "libraries";

/** What the disk holds at one time: a workspace's config, its Ruby files, and where its libraries lie. */
export class Survey {
  private constructor(
    private readonly options: SurveyOptions,
    readonly configs: Configs,
    readonly searchPaths: readonly SearchPath[],
    private readonly libraryFolders: ReadonlySet<string>,
    private readonly discovery: Discovery,
  ) {}

  /** @param knownPaths The result of an earlier search for libraries, if it still holds. */
  static async take(options: SurveyOptions, knownPaths?: readonly SearchPath[]): Promise<Survey> {
    const { roots, machine, onNotice } = options;
    const configs = new Configs(RULE_IDS, onNotice);
    await configs.load(roots);
    const searchPaths =
      knownPaths ??
      (roots.length > 0 ? roots : [undefined]).map((root) => {
        const config = root === undefined ? undefined : configs.at(root);
        const configured = config?.libraryFolders.map((path) => settingPath(config.folder, path, machine)) ?? [];
        return findSearchPath({
          ...options,
          root,
          libraryFolders: [
            ...configured,
            ...options.libraryFolders.map((path) => settingPath(root ?? ".", path, machine)),
          ],
        });
      });
    const libraryFolders = new Set(searchPaths.flatMap((each) => each.libraryFolders));
    const discovery = new Discovery({ ...options, libraryFolders });
    await forEachPaced(discovery.run(), () => undefined);
    await configs.load(discovery.folders);
    for (const root of roots) configs.noticeMisspelt(root);
    for (const problem of configs.problems) onNotice({ path: problem.path, message: describeProblem(problem) });
    return new Survey(options, configs, searchPaths, libraryFolders, discovery);
  }

  get files(): ReadonlySet<string> {
    return this.discovery.files;
  }

  isInRoots(path: string): boolean {
    return this.options.roots.some((root) => isInside(root, path));
  }

  /** Whether an open buffer is the project's code. A gem's file or an ignored one is not. */
  takesBuffer(path: string): boolean {
    return !this.discovery.passesOver(path) && (this.isInRoots(path) || !isWithin(this.libraryFolders, path));
  }

  impactOf(path: string): Impact {
    const [name, folder] = [baseName(path), parentPath(path) ?? path];
    const { roots } = this.options;
    if (this.files.has(path)) return hasRubyName(name) && isFile(path) ? "content" : "files";
    const isAboveRoot = roots.some((root) => isInside(folder, root));
    if (name === CONFIG_FILE && isAboveRoot) return "libraries";
    if (
      roots.some(
        (root) =>
          isInside(path, root) || [...LOCKFILES, ...LAYOUT_FILES].some((each) => path === childPath(root, each)),
      )
    )
      return "libraries";
    if (name === CONFIG_FILE || name === GITIGNORE)
      return isAboveRoot || this.discovery.looksIn(folder) ? "files" : "none";
    if (this.discovery.folders.has(path)) return "files";
    if (!this.discovery.looksIn(folder)) return "none";
    return (isFolder(path) ? this.discovery.looksIn(path) : !this.discovery.passesOver(path) && isRubyFile(path))
      ? "files"
      : "none";
  }
}
