import type { Notice } from "../../evidence/finding";
import { isRepositoryRoot } from "../discovery/gitignore";
import { isFile, readText, reasonOf } from "../disk";
import { childPath, parentPath, pathsUpFrom } from "../paths";
import { type Config, CONFIG_FILE, type ConfigProblem } from "./config";
import { narrowedConfig, type RuleSelection } from "./rule-selection";

const MISSPELT_FILES = [".mixin-lens.yaml", "mixin-lens.yml", ".mixin_lens.yml"];

/** The config files of a workspace. The nearest one above a file, up to the repository's root, is the one that counts. */
export class Configs {
  private readonly byFolder = new Map<string, Config | undefined>();
  private readonly narrowed = new Map<Config | undefined, Config | undefined>();

  constructor(
    private readonly ruleIds: readonly string[],
    private readonly selection: RuleSelection,
    private readonly onNotice: (notice: Notice) => void,
  ) {}

  /** Reads the config files that count in some folders. */
  async load(folders: Iterable<string>): Promise<void> {
    for (const folder of folders) if (!this.byFolder.has(folder)) await this.find(folder);
  }

  /** Says so if a project's config file has a name that is nearly right. */
  noticeMisspelt(root: string): void {
    for (const path of MISSPELT_FILES.map((name) => childPath(root, name)).filter(isFile)) {
      this.onNotice({ path, message: `${path} is not read: the config file is named ${CONFIG_FILE}.` });
    }
  }

  /** The config for a file or folder, with the rules that this run leaves out turned off. */
  at(path: string): Config | undefined {
    const config = this.writtenAt(path);
    if (!this.narrowed.has(config)) this.narrowed.set(config, narrowedConfig(config, this.selection, this.ruleIds));
    return this.narrowed.get(config);
  }

  get problems(): ConfigProblem[] {
    return [...new Set(this.byFolder.values())].flatMap((config) => config?.problems ?? []);
  }

  private writtenAt(path: string): Config | undefined {
    for (const folder of pathsUpFrom(path)) if (this.byFolder.has(folder)) return this.byFolder.get(folder);
    return undefined;
  }

  private async find(folder: string): Promise<Config | undefined> {
    if (!this.byFolder.has(folder)) {
      const [path, parent] = [childPath(folder, CONFIG_FILE), parentPath(folder)];
      if (isFile(path)) this.byFolder.set(folder, await this.read(path, folder));
      else
        this.byFolder.set(
          folder,
          parent === undefined || isRepositoryRoot(folder) ? undefined : await this.find(parent),
        );
    }
    return this.byFolder.get(folder);
  }

  private async read(path: string, folder: string): Promise<Config> {
    // A project with no config file does not pay for loading a YAML parser.
    const { parseConfig } = await import("./parse-config");
    try {
      return parseConfig(path, readText(path), this.ruleIds);
    } catch (error) {
      const problems = [
        { path, line: 1, column: 1, endColumn: 1, message: `This file cannot be read: ${reasonOf(error)}.` },
      ];
      return { folder, rules: new Map(), excludes: () => false, libraryFolders: [], problems };
    }
  }
}
