import { append } from "../../graph/trace";
import { namesIn } from "../disk";
import { childPath } from "../paths";
import type { Gem } from "./gemspecs";
import { expand } from "./layouts";
import type { SearchPath } from "./search-path";

/** The standard library's constants whose files are not named after them. */
const IRREGULAR_FEATURES: ReadonlyMap<string, string> = new Map([
  ["OpenStruct", "ostruct"],
  ["OptionParser", "optparse"],
  ["Delegator", "delegate"],
  ["SimpleDelegator", "delegate"],
  ["Observable", "observer"],
  ["DateTime", "date"],
  ["MonitorMixin", "monitor"],
  ["SingleForwardable", "forwardable"],
]);

/** One spelling for `HTTParty` and `httparty`, `ActiveRecord` and `active_record`. */
function squash(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

/** The entries of some folders, as paths by squashed name. A file keeps its `.rb`. */
type Listing = ReadonlyMap<string, readonly string[]>;

/** Maps the names in `require` and in constants to the paths that they may stand for. */
export class Features {
  private readonly listings = new Map<string, Listing>();
  /** The names of the gems, by their whole squashed name and by its first part. */
  private readonly families = new Map<string, string[]>();
  private readonly gems: readonly Gem[];
  private readonly loadPaths: readonly string[];
  private engineFolders: readonly string[] | undefined;

  constructor(searchPaths: readonly SearchPath[]) {
    this.gems = searchPaths.flatMap((each) => each.gems);
    this.loadPaths = [...new Set(searchPaths.flatMap((each) => each.loadPaths))];
    for (const { name } of this.gems)
      for (const key of new Set([name, name.split("-", 1)[0] ?? ""].map(squash))) append(this.families, key, name);
  }

  /** Where `require feature` would look, in order. Folders that cannot hold it are left out. */
  pathsOf(feature: string): string[] {
    const file = feature.endsWith(".rb") ? feature : `${feature}.rb`;
    const [first = ""] = file.split("/", 1);
    const entries = this.listing("load paths", this.loadPaths).get(squash(first)) ?? [];
    return entries.filter((path) => path.endsWith(`/${first}`)).map((path) => path + file.slice(first.length));
  }

  /**
   * The files that may define a constant, each with the part of the name that it must then hold. Outer names come
   * first: `active_record/base.rb` expects `active_record.rb` to have run.
   */
  *candidatesFor(constant: string): Generator<{ readonly path: string; readonly name: string }> {
    const names = constant.replace(/^::/, "").split("::");
    const top = this.autoloadPaths();
    let listing = top;
    for (const [depth, name] of names.entries()) {
      const joined = squash(names.slice(0, depth + 1).join(""));
      const paths = [
        ...(listing.get(`${squash(name)}.rb`) ?? []),
        ...(depth > 0 ? (top.get(`${joined}.rb`) ?? []) : this.entryFiles(name)),
      ];
      for (const path of new Set(paths)) yield { path, name };
      listing = this.listing(names.slice(0, depth + 1).join("::"), listing.get(squash(name)) ?? []);
    }
  }

  /** The folders that are named after a constant. */
  foldersFor(constant: string): readonly string[] {
    const names = constant.split("::");
    let folders = this.autoloadPaths().get(squash(names[0] ?? "")) ?? [];
    for (let depth = 1; depth < names.length; depth++)
      folders = this.listing(names.slice(0, depth).join("::"), folders).get(squash(names[depth] ?? "")) ?? [];
    return folders;
  }

  private autoloadPaths(): Listing {
    // A Rails engine keeps classes under app/, which is on no load path.
    this.engineFolders ??= this.gems.flatMap(({ folder }) => [
      ...expand(folder, "app/*"),
      ...expand(folder, "app/*/concerns"),
    ]);
    return this.listing("autoload paths", [...this.loadPaths, ...this.engineFolders]);
  }

  /** `RSpec` may come from the gem rspec-core, which Bundler loads as `rspec-core` or `rspec/core`. */
  private entryFiles(name: string): string[] {
    const irregular = IRREGULAR_FEATURES.get(name);
    if (irregular) return this.pathsOf(irregular);
    const family = this.families.get(squash(name)) ?? [];
    const rank = (gem: string): number => (gem.endsWith("-core") ? 0 : gem.length);
    return family
      .toSorted((a, b) => rank(a) - rank(b))
      .flatMap((gem) => [...this.pathsOf(gem), ...this.pathsOf(gem.replaceAll("-", "/"))]);
  }

  private listing(key: string, folders: readonly string[]): Listing {
    const known = this.listings.get(key);
    if (known) return known;
    const listing = new Map<string, string[]>();
    for (const folder of folders) {
      for (const name of namesIn(folder)) append(listing, squash(name), childPath(folder, name));
    }
    if (folders.length > 0) this.listings.set(key, listing);
    return listing;
  }
}
