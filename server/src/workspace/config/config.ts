import type { Severity } from "../../evidence/finding";

export const CONFIG_FILE = ".mixin-lens.yml";

export const RULE_SETTINGS = ["error", "warning", "information", "hint", "off"] as const satisfies readonly (
  Severity | "off"
)[];
export type RuleSetting = (typeof RULE_SETTINGS)[number];

/** A mistake in a config file. Lines and columns count from 1. */
export interface ConfigProblem {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
  readonly message: string;
}

/** What a config file says, without the entries that are mistaken. */
export interface Config {
  /** The folder of the file: its globs and relative paths start there. */
  readonly folder: string;
  readonly rules: ReadonlyMap<string, RuleSetting>;
  readonly excludes: (path: string) => boolean;
  readonly libraryFolders: readonly string[];
  readonly problems: readonly ConfigProblem[];
}

export function describeProblem({ path, line, column, message }: ConfigProblem): string {
  return `${path}:${line}:${column}: ${message}`;
}
