import { isFile, textIfAny } from "../disk";
import { childPath } from "../paths";

/** A gem that a Gemfile or a gemspec asks for. */
export interface Dependency {
  readonly name: string;
  /** Such as `~> 7.1`. Undefined if they are computed, so that we cannot tell which version is meant. */
  readonly requirements: readonly string[] | undefined;
  /** True if only tests and tools need it. */
  readonly forDevelopment: boolean;
}

export const GEMFILE_NAMES = ["Gemfile", "gems.rb"];

const GEM_LINE = /^[ \t]*gem[ (]+["']([\w.-]+)["'](.*)/gm;
const GEMSPEC_LINE = /^[ \t]*gemspec\b(.*)/gm;
/** RubyGems writes `%q<name>` in the gemspecs that it installs. */
const DEPENDENCY_LINE = /^[^#\n]*\.add_(runtime_|development_)?dependency[ (]+(?:["']|%q<)([\w.-]+)["'>](.*)/gm;
const REQUIREMENT = /["']\s*((?:~>|[<>!]?=|[<>])?\s*\d[\w.]*)\s*["']/g;
const PATH_OPTION = /\b(?:path:|path\s*=>)\s*["']([^"'#]+)["']/;
const PATH_BLOCK = /^[ \t]*path[ (]+["']([^"'#]+)["']/gm;

/** The Gemfile in a folder. A `gems.rb` may be ordinary code, such as a command that lists gems. */
export function gemfileIn(folder: string): string | undefined {
  const [modern, classic] = [childPath(folder, "gems.rb"), childPath(folder, "Gemfile")];
  if (/^(?:source|gemspec|gem)\b/m.test(textIfAny(modern) ?? "")) return modern;
  return isFile(classic) ? classic : undefined;
}

/** @param rest What follows the gem's name on its line. */
function requirementsIn(rest: string): string[] | undefined {
  const [positional = ""] = rest.split(/\w+:\s|:\w+\s*=>|\s(?:if|unless)\s|\s#/, 1);
  const isComputed = /\w/.test(positional.replace(REQUIREMENT, "").replaceAll(".freeze", ""));
  return isComputed ? undefined : [...positional.matchAll(REQUIREMENT)].map(([, requirement = ""]) => requirement);
}

/** Read from the text, which is never run. In a gem's own Gemfile, the `gem` lines serve its development. */
export function gemfileDependencies(text: string, forDevelopment: boolean): Dependency[] {
  return [...text.matchAll(GEM_LINE)].map(([, name = "", rest = ""]) => ({
    name,
    // No installed release can stand in for a branch.
    requirements: /\b(?:git|github)(?::|\s*=>)/.test(rest) ? undefined : requirementsIn(rest),
    forDevelopment,
  }));
}

export function gemspecDependencies(text: string): Dependency[] {
  const lines = [...text.matchAll(DEPENDENCY_LINE)];
  // An older installed gemspec lists each again with a plain `add_dependency`, for versions of RubyGems that have no other.
  const development = new Set(lines.flatMap(([, kind, name]) => (kind === "development_" ? name : [])));
  return lines.map(([, kind, name = "", rest = ""]) => ({
    name,
    requirements: requirementsIn(rest),
    forDevelopment: kind !== "runtime_" && development.has(name),
  }));
}

/** The folders that a Gemfile takes gems from, as they are written: `path:` options, `path` blocks and `gemspec path:`. */
export function localFoldersIn(text: string): string[] {
  const withOptions = [...text.matchAll(GEM_LINE), ...text.matchAll(GEMSPEC_LINE)];
  return [
    ...withOptions.flatMap(([line]) => PATH_OPTION.exec(line)?.[1] ?? []),
    ...[...text.matchAll(PATH_BLOCK)].map(([, path = ""]) => path),
  ];
}
