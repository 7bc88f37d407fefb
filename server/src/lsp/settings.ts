/** The `mixinLens` settings. package.json describes each. */
export interface Settings {
  readonly scope: "workspace" | "openFiles";
  readonly codeLens: boolean;
  readonly gems: boolean;
  readonly libraryFolders: readonly string[];
}

export const DEFAULT_SETTINGS: Settings = { scope: "workspace", codeLens: true, gems: true, libraryFolders: [] };

/** The value under a dotted key, whether it is nested or written as one key. */
export function valueAt(section: unknown, key: string): unknown {
  const field = (object: unknown, name: string): unknown =>
    typeof object === "object" && object !== null ? Reflect.get(object, name) : undefined;
  return field(section, key) ?? key.split(".").reduce(field, section);
}

/** Reads what a client sent. What it leaves out comes from `base`, as does a value of the wrong type, with a complaint. */
export function readSettings(section: unknown, base: Settings, complain: (message: string) => void): Settings {
  function read<T>(key: string, fallback: T, expected: string, isValid: (value: unknown) => value is T): T {
    const value = valueAt(section, key);
    if (isValid(value)) return value;
    if (value !== undefined && value !== null)
      complain(`The setting mixinLens.${key} must be ${expected}, so ${JSON.stringify(value)} is ignored.`);
    return fallback;
  }
  const isBoolean = (value: unknown): value is boolean => typeof value === "boolean";
  return {
    scope: read(
      "diagnostics.scope",
      base.scope,
      '"workspace" or "openFiles"',
      (value) => value === "workspace" || value === "openFiles",
    ),
    codeLens: read("codeLens.enable", base.codeLens, "true or false", isBoolean),
    gems: read("gems.enable", base.gems, "true or false", isBoolean),
    libraryFolders: read(
      "libraryFolders",
      base.libraryFolders,
      "a list of paths",
      (value): value is string[] => Array.isArray(value) && value.every((item) => typeof item === "string"),
    ),
  };
}
