import { RULE_IDS } from "../engine/rule-ids";
import type { Notice } from "../evidence/finding";
import { BASELINE_FILE } from "./baseline/baseline-file";
import { Baselines } from "./baseline/baselines";
import { CONFIG_FILE, type ConfigProblem, describeProblem } from "./config/config";
import { Configs } from "./config/configs";
import type { RuleSelection } from "./config/rule-selection";
import { Discovery } from "./discovery/discovery";
import { GITIGNORE } from "./discovery/gitignore";
import { hasRubyName, isRubyFile } from "./discovery/ruby-files";
import { isFile, isFolder } from "./disk";
import { GEMFILE_NAMES } from "./library/gemfile";
import { settingPath } from "./library/layouts";
import { findSearchPath, type SearchPath } from "./library/search-path";
import type { Machine } from "./machine";
import { forEachPaced } from "./pace";
import { baseName, isInside, isWithin, parentPath } from "./paths";

export interface SurveyOptions {
  readonly roots: readonly string[];
  readonly named: readonly string[];
  readonly buffers: ReadonlyMap<string, string>;
  readonly rules: RuleSelection;
  readonly baseline: boolean;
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
    readonly baselines: Baselines | undefined,
    readonly searchPaths: readonly SearchPath[],
    private readonly libraryFolders: ReadonlySet<string>,
    private readonly discovery: Discovery,
  ) {}

  /** @param knownPaths The result of an earlier search for libraries, if it still holds. */
  static async take(options: SurveyOptions, knownPaths?: readonly SearchPath[]): Promise<Survey> {
    const { roots, machine, onNotice } = options;
    const configs = new Configs(RULE_IDS, options.rules, onNotice);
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
    const named = options.named.filter((path) => !options.buffers.has(path) || isFile(path));
    const discovery = new Discovery({ ...options, named, libraryFolders });
    await forEachPaced(discovery.run(), () => undefined);
    await configs.load(discovery.folders);
    for (const root of roots) configs.noticeMisspelt(root);
    const baselines = options.baseline ? new Baselines() : undefined;
    baselines?.load(discovery.folders);
    const survey = new Survey(options, configs, baselines, searchPaths, libraryFolders, discovery);
    for (const problem of survey.problems) onNotice({ path: problem.path, message: describeProblem(problem) });
    return survey;
  }

  /** The mistakes in the config files, and the baselines that cannot be used. */
  get problems(): ConfigProblem[] {
    return [...this.configs.problems, ...(this.baselines?.problems ?? [])];
  }

  get files(): ReadonlySet<string> {
    return this.discovery.files;
  }

  get folders(): ReadonlySet<string> {
    return this.discovery.folders;
  }

  get nestedProjects(): ReadonlySet<string> {
    return this.discovery.nestedProjects;
  }

  /** The version of Ruby that the project pins, if any. It has three numbers, as `RUBY_VERSION` has. */
  get rubyVersion(): string | undefined {
    return this.searchPaths.find((each) => each.rubyVersion)?.rubyVersion?.replace(/^\d+\.\d+$/, "$&.0");
  }

  isInRoots(path: string): boolean {
    return this.options.roots.some((root) => isInside(root, path));
  }

  /** Whether an open buffer is the project's code. A gem's file or an ignored one is not. */
  takesBuffer(path: string): boolean {
    if (this.options.buffers.has(path)) return true;
    return !this.discovery.passesOver(path) && (this.isInRoots(path) || !isWithin(this.libraryFolders, path));
  }

  impactOf(path: string): Impact {
    const [name, folder] = [baseName(path), parentPath(path) ?? path];
    if (this.locatesLibraries(path)) return "libraries";
    if (GEMFILE_NAMES.includes(name) && (this.discovery.looksIn(folder) || this.nestedProjects.has(folder)))
      return "files";
    if (this.files.has(path)) return hasRubyName(name) && isFile(path) ? "content" : "files";
    const isAboveRoot = this.options.roots.some((root) => isInside(folder, root));
    if (name === CONFIG_FILE && isAboveRoot) return "libraries";
    if (name === CONFIG_FILE || name === GITIGNORE || name === BASELINE_FILE)
      return isAboveRoot || this.discovery.looksIn(folder) ? "files" : "none";
    if (this.discovery.folders.has(path) || this.nestedProjects.has(path)) return "files";
    if (!this.discovery.looksIn(folder)) return "none";
    const isFound = isFolder(path)
      ? this.discovery.looksIn(path)
      : !this.discovery.passesOver(path) && isRubyFile(path);
    return isFound ? "files" : "none";
  }

  /** Whether a path is, or holds, one of the files that say which Ruby and which gems the project has. */
  private locatesLibraries(path: string): boolean {
    if (path.endsWith(".gemspec") && this.discovery.looksIn(parentPath(path) ?? path)) return true;
    return this.searchPaths.some(({ inputs }) => inputs.some((input) => isInside(path, input)));
  }
}
