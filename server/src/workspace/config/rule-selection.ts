import type { Config } from "./config";

/** The rules that one run is narrowed to. */
export interface RuleSelection {
  /** If given, these alone run, even where the config file turns them off. */
  readonly only?: readonly string[];
  readonly except?: readonly string[];
}

const NO_CONFIG: Config = { folder: "", rules: new Map(), excludes: () => false, libraryFolders: [], problems: [] };

export function isSelected({ only, except }: RuleSelection, rule: string): boolean {
  return (only?.includes(rule) ?? true) && !except?.includes(rule);
}

/** A config with the rules outside the selection turned off. */
export function narrowedConfig(
  config: Config | undefined,
  selection: RuleSelection,
  ruleIds: readonly string[],
): Config | undefined {
  if (!selection.only && !selection.except) return config;
  const rules = new Map(config?.rules);
  for (const id of ruleIds) {
    if (!isSelected(selection, id)) rules.set(id, "off");
    else if (selection.only && rules.get(id) === "off") rules.delete(id);
  }
  return { ...(config ?? NO_CONFIG), rules };
}
