import { type Dirent, readdirSync } from "node:fs";
import type { Notice } from "../../evidence/finding";
import { realPath, reasonOf, skippedNotice, statOf } from "../disk";
import { GEMFILE_NAMES } from "../library/gemfile";
import { baseName, childPath, isInside, isWithin, parentPath, pathsUpFrom } from "../paths";
import { bundleRootBetween, hasOwnBundle } from "./bundle-roots";
import { GitIgnore } from "./gitignore";
import { isRubyFile, mayBeRuby } from "./ruby-files";
import { TrackedFiles } from "./tracked-files";

export interface DiscoveryOptions {
  readonly roots: readonly string[];
  /** Files and folders that count even where the search would pass them over. */
  readonly named: readonly string[];
  readonly libraryFolders: ReadonlySet<string>;
  readonly onNotice: (notice: Notice) => void;
}

/** In `app/models/vendor`, the name is one of the project's own namespaces. */
const AUTOLOADED = /(?:^|\/)app\/[^/]+\/./;

function holdsNoProjectCode(root: string, folder: string): boolean {
  const name = baseName(folder);
  if (name === "vendor" || name === "tmp") return !AUTOLOADED.test(folder.slice(root.length));
  return name === "node_modules" || name.startsWith(".");
}

/** One search for a project's Ruby files. Each is found once, under its real path if that lies in the project. */
export class Discovery {
  readonly files = new Set<string>();
  readonly folders = new Set<string>();
  /** The roots of other projects that lie in this one. The search does not go into them. */
  readonly nestedProjects = new Set<string>();
  /** Links to what was found under another path. */
  private readonly duplicates = new Set<string>();
  private readonly realPaths = new Set<string>();
  private readonly links: { readonly root: string; readonly path: string }[] = [];
  private readonly ignoresByFolder = new Map<string, GitIgnore | undefined>();

  private readonly tracked: TrackedFiles;

  constructor(private readonly options: DiscoveryOptions) {
    this.tracked = new TrackedFiles(options.onNotice);
  }

  /** Searches, and yields after each folder. */
  *run(): Generator<void> {
    for (const path of [...this.options.roots.toSorted(), ...this.options.named.toSorted()])
      yield* this.enter(path, path);
    // Following a link may find more links.
    for (const { root, path } of this.links) yield* this.enter(root, path);
  }

  /** Whether a file lies where the search does not look. It need not exist, and it may lie outside the project. */
  passesOver(path: string): boolean {
    const above = [...pathsUpFrom(path)];
    if (this.files.has(path) || !above.some((each) => this.isStart(each))) return false;
    if (above.some((each) => this.duplicates.has(each) || this.nestedProjects.has(each))) return true;
    const ignores = this.ignoresIn(parentPath(path));
    return !ignores || this.isIgnoredFile(ignores, path);
  }

  /** Whether the search would go into a folder. */
  looksIn(folder: string): boolean {
    return this.ignoresIn(folder) !== undefined && !isWithin(this.nestedProjects, folder);
  }

  /** A path that was named may lie in a project that the search does not come to, such as one in `vendor`. */
  private liesInNestedProject(path: string): boolean {
    const { roots } = this.options;
    const folder = parentPath(path);
    if (folder === undefined || roots.includes(path) || !roots.some((root) => isInside(root, path))) return false;
    const nested = bundleRootBetween(roots, folder);
    if (nested !== undefined) this.nestedProjects.add(nested);
    return nested !== undefined;
  }

  private isStart(path: string): boolean {
    return this.options.roots.includes(path) || this.options.named.includes(path);
  }

  /** Undefined for a folder that is passed over. */
  private ignoresIn(folder: string | undefined): GitIgnore | undefined {
    if (folder === undefined) return undefined;
    if (!this.ignoresByFolder.has(folder)) this.ignoresByFolder.set(folder, this.findIgnoresIn(folder));
    return this.ignoresByFolder.get(folder);
  }

  private findIgnoresIn(folder: string): GitIgnore | undefined {
    const { roots, libraryFolders } = this.options;
    const root = roots.findLast((each) => isInside(each, folder)) ?? "";
    const isProjectCode = !holdsNoProjectCode(root, folder) && !libraryFolders.has(folder);
    const outer = isProjectCode ? this.ignoresIn(parentPath(folder)) : undefined;
    if (outer && !outer.ignores(folder, true)) return outer.enter(folder);
    if (this.isStart(folder)) return GitIgnore.at(folder);
    return outer && this.tracked.has(folder) ? GitIgnore.everything() : undefined;
  }

  private isIgnoredFile(ignores: GitIgnore, path: string): boolean {
    return ignores.ignores(path, false) && !this.tracked.has(path);
  }

  /** Takes a path that may be a link. */
  private *enter(root: string, path: string): Generator<void> {
    if (this.files.has(path) || this.folders.has(path) || this.liesInNestedProject(path)) return;
    const [real, stats] = [realPath(path), statOf(path)];
    if (real === undefined || !stats) {
      if (path === root || baseName(path).endsWith(".rb"))
        this.options.onNotice(skippedNotice(path, path === root ? "it does not exist" : "it is a broken link"));
    } else if (this.realPaths.has(real) || (path !== root && isInside(real, realPath(root) ?? root))) {
      this.duplicates.add(path);
    } else if (stats.isDirectory()) {
      yield* this.search(root, path, real);
    } else if (stats.isFile() && (path === root || !this.passesOver(path))) {
      this.consider(path, real);
    }
  }

  private *search(root: string, folder: string, realFolder: string): Generator<void> {
    const ignores = this.ignoresIn(folder);
    if (!ignores || this.realPaths.has(realFolder)) return;
    this.realPaths.add(realFolder);
    const entries = this.entriesOf(folder);
    const mayBeProject =
      !this.options.roots.includes(folder) && entries.some(({ name }) => GEMFILE_NAMES.includes(name));
    if (mayBeProject && hasOwnBundle(folder)) return void this.nestedProjects.add(folder);
    this.folders.add(folder);
    for (const entry of entries) {
      const path = childPath(folder, entry.name);
      if (entry.isSymbolicLink()) this.links.push({ root, path });
      else if (entry.isDirectory()) yield* this.search(root, path, childPath(realFolder, entry.name));
      else if (entry.isFile() && mayBeRuby(entry.name) && !this.isIgnoredFile(ignores, path))
        this.consider(path, childPath(realFolder, entry.name));
    }
    yield;
  }

  private consider(path: string, real: string): void {
    if (this.realPaths.has(real) || !isRubyFile(path)) return;
    this.realPaths.add(real);
    this.files.add(path);
  }

  private entriesOf(folder: string): Dirent[] {
    try {
      return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      this.options.onNotice(skippedNotice(folder, reasonOf(error)));
      return [];
    }
  }
}
