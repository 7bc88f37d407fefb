import { delimiter } from "node:path";
import { isFile, isFolder, namesIn, realPath } from "../disk";
import { homeFolder, type Machine } from "../machine";
import { childPath, parentPath, resolvePath } from "../paths";

// Where the tools that install Ruby put it and its gems. A prefix holds bin/ruby and lib/ruby; a gem home holds gems/.

/** Compares the numbers in two names by their value, so that 3.10 is newer than 3.9. */
export function newestFirst(a: string, b: string): number {
  const [left, right] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(12, "0"))) as [
    string,
    string,
  ];
  return left < right ? 1 : left > right ? -1 : 0;
}

/** The folders below `base` that match a pattern, newest first. A segment may end in `*`. */
export function expand(base: string | undefined, pattern: string): string[] {
  let found = base ? [base] : [];
  for (const segment of pattern.split("/")) {
    const matches = (folder: string): string[] =>
      namesIn(folder)
        .filter((name) => name.startsWith(segment.slice(0, -1)))
        .sort(newestFirst);
    found = found.flatMap((folder) =>
      (segment.endsWith("*") ? matches(folder) : [segment]).map((name) => childPath(folder, name)),
    );
  }
  return found.filter(isFolder);
}

/** A folder as a setting gives it: `~` is the home folder, and a relative one starts at `base`. */
export function settingPath(base: string, path: string, { env }: Machine): string {
  return resolvePath(
    base,
    path.replace(/^~(?=$|[\\/])/, () => homeFolder(env)),
  );
}

function fromEnv(machine: Machine, name: string, inHome: string): string {
  return settingPath(homeFolder(machine.env), machine.env[name] || inHome, machine);
}

function systemFolders({ systemRoot }: Machine, ...patterns: string[]): string[] {
  return patterns.flatMap((pattern) => expand(systemRoot || (process.platform === "win32" ? "C:/" : "/"), pattern));
}

/** The prefix of each `ruby` on the PATH. A version manager's shim has no library beside it, and drops out later. */
function prefixesOnPath({ env }: Machine): string[] {
  return (env.PATH ?? env.Path ?? "")
    .split(delimiter)
    .filter(Boolean)
    .flatMap((folder) => {
      const program = childPath(folder, process.platform === "win32" ? "ruby.exe" : "ruby");
      const bin = isFile(program) ? parentPath(realPath(program) ?? "") : undefined;
      return (bin && parentPath(bin)) ?? [];
    });
}

/** Every prefix that may hold a Ruby, the likeliest first. */
export function rubyPrefixes(machine: Machine): string[] {
  const data = fromEnv(machine, "XDG_DATA_HOME", ".local/share");
  return [
    ...new Set([
      ...prefixesOnPath(machine),
      ...expand(fromEnv(machine, "RBENV_ROOT", ".rbenv"), "versions/*"),
      ...expand(fromEnv(machine, "ASDF_DATA_DIR", ".asdf"), "installs/ruby/*"),
      ...expand(fromEnv(machine, "MISE_DATA_DIR", `${data}/mise`), "installs/ruby/*"),
      ...expand(fromEnv(machine, "rvm_path", ".rvm"), "rubies/*"),
      ...expand(homeFolder(machine.env), ".rubies/*"),
      ...systemFolders(machine, "usr/local/rvm/rubies/*", "opt/rubies/*"),
      ...systemFolders(machine, "opt/homebrew/opt/ruby*", "usr/local/opt/ruby*", "home/linuxbrew/.linuxbrew/opt/ruby*"),
      ...systemFolders(machine, "Ruby*", "tools/ruby*"),
      ...systemFolders(machine, "usr/local", "usr", "System/Library/Frameworks/Ruby.framework/Versions/Current/usr"),
    ]),
  ];
}

/** A folder itself, and the homes that Bundler makes in it for each engine and version. */
export function gemHomesIn(folder: string): string[] {
  return [...["ruby", "jruby", "truffleruby"].flatMap((engine) => expand(folder, `${engine}/*`)), folder];
}

export function environmentHomes(machine: Machine): string[] {
  const { GEM_HOME: home = "", GEM_PATH: path = "" } = machine.env;
  return [home, ...path.split(delimiter)]
    .filter(Boolean)
    .map((folder) => settingPath(homeFolder(machine.env), folder, machine));
}

/** The gem homes of every Ruby on the machine. A gem of the locked version has the same source in each. */
export function installedHomes(prefixes: readonly string[], machine: Machine): string[] {
  return [
    ...prefixes.flatMap((prefix) => expand(prefix, "lib/ruby/gems/*")),
    ...expand(fromEnv(machine, "rvm_path", ".rvm"), "gems/*"),
    ...expand(homeFolder(machine.env), ".gem/ruby/*"),
    ...expand(fromEnv(machine, "XDG_DATA_HOME", ".local/share"), "gem/ruby/*"),
    ...systemFolders(
      machine,
      "usr/local/rvm/gems/*",
      "opt/homebrew/lib/ruby/gems/*",
      "home/linuxbrew/.linuxbrew/lib/ruby/gems/*",
      "Library/Ruby/Gems/*",
    ),
    ...systemFolders(
      machine,
      "var/lib/gems/*",
      "usr/share/rubygems-integration/*",
      "usr/local/share/gems",
      "usr/share/gems",
      "usr/local/bundle",
    ),
    ...["x86_64", "aarch64"].flatMap((processor) =>
      systemFolders(machine, `usr/lib/${processor}-linux-gnu/rubygems-integration/*`),
    ),
  ];
}

/** The standard library under a prefix, and the folders where a distribution puts further libraries. Empty if it has no Ruby. */
export function standardLibraryIn(prefix: string): string[] {
  const main = [
    ...expand(prefix, "lib/ruby/*").filter((folder) => /\/\d[^/]*$/.test(folder)),
    ...expand(prefix, "share/ruby"),
  ].find((folder) => isFile(childPath(folder, "forwardable.rb")));
  return main ? [main, ...expand(prefix, "lib/ruby/vendor_ruby")] : [];
}
