import { hasStrayBytes } from "../encoding";

// Teams commit this file, so every later release must read what this one writes. docs/baseline.md has the format.

export const BASELINE_FILE = ".mixin-lens-baseline.json";

/** It rises only if an older release would misread the file. A new field that one can ignore leaves it as it is. */
const VERSION = 1;
const CONFLICT_MARKER = /^(?:<{7}|={7}|>{7})(?:\s|$)/m;

/** What tells a finding from the others in its file. It holds no line, message or severity, since those change. */
export interface FindingIdentity {
  readonly rule: string;
  /** The class and method around it, as they are written: `Billing::Order#total`. */
  readonly scope: string;
  /** The code that it marks. */
  readonly code: string;
}

export interface BaselineEntry extends FindingIdentity {
  /** Relative to the baseline's folder, with forward slashes. */
  readonly path: string;
  /** How many such findings there are. */
  readonly count: number;
}

/** The message completes "This baseline ...". */
export class BaselineError extends Error {
  constructor(
    message: string,
    readonly line: number = 1,
  ) {
    super(message);
  }
}

function damaged(reason: string, line?: number): BaselineError {
  return new BaselineError(`is damaged: ${reason}. Restore it, or delete it and run \`check --write-baseline\``, line);
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const conflict = CONFLICT_MARKER.exec(text);
    if (conflict) throw damaged("it holds a merge conflict", lineAt(text, conflict.index));
    if (text.trim() === "") throw damaged("it is empty");
    const position = /at position (\d+)/.exec(String(error))?.[1];
    throw damaged("it is not valid JSON", lineAt(text, Number(position ?? 0)));
  }
}

function fieldsOf(value: unknown): Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) > 0;
}

function parseEntry(value: unknown, index: number): BaselineEntry {
  const fields = fieldsOf(value);
  const text = (name: string): string => {
    const field = fields[name];
    if (typeof field !== "string") throw damaged(`entry ${index + 1} needs a string for \`${name}\``);
    if (hasStrayBytes(field)) throw damaged(`entry ${index + 1} is not valid UTF-8`);
    return field.normalize("NFC");
  };
  const { count = 1 } = fields;
  if (!isCount(count)) throw damaged(`entry ${index + 1} needs a whole number above 0 for \`count\``);
  return { path: text("path"), rule: text("rule"), scope: text("scope"), code: text("code"), count };
}

/** Throws a `BaselineError` for a file that is damaged, or that a newer release wrote. */
export function parseBaseline(text: string): BaselineEntry[] {
  const { version, findings } = fieldsOf(parseJson(text));
  if (!isCount(version)) throw damaged("it has no `version` number");
  if (version > VERSION)
    throw new BaselineError(`has version ${version}, and this release reads up to ${VERSION}. Upgrade Mixin Lens`);
  if (!Array.isArray(findings)) throw damaged("it has no list of `findings`");
  return findings.map(parseEntry);
}

/** Equal entries become one. They are sorted by code units, which no locale changes. */
function mergedAndSorted(entries: readonly BaselineEntry[]): BaselineEntry[] {
  const byKey = new Map<string, BaselineEntry>();
  for (const entry of entries) {
    const key = [entry.path, entry.rule, entry.scope, entry.code].join("\0");
    byKey.set(key, { ...entry, count: entry.count + (byKey.get(key)?.count ?? 0) });
  }
  return [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry);
}

/** One entry a line, so that a diff shows each that comes or goes, and branches merge. */
export function formatBaseline(entries: readonly BaselineEntry[]): string {
  const lines = mergedAndSorted(entries).map(({ path, rule, scope, code, count }) => {
    const fields = Object.entries({ path, rule, scope, code, ...(count > 1 && { count }) });
    return `    { ${fields.map(([name, value]) => `"${name}": ${JSON.stringify(value)}`).join(", ")} }`;
  });
  const list = lines.length > 0 ? `[\n${lines.join(",\n")}\n  ]` : "[]";
  return `{\n  "version": ${VERSION},\n  "findings": ${list}\n}\n`;
}
