import { noteRead } from "../graph/journal/recording";
import { append } from "../graph/trace";
import type { SourceFile } from "../syntax/source-file";
import { besideFile, isAbsolute, withExtension } from "./file-names";
import { type Declaration, summaryOf } from "./file-summary";

/** A file whose path ends in a feature. */
interface Candidate {
  readonly file: SourceFile;
  /** Whether the folder that it would be found in is on every file's load path. */
  readonly everywhere: boolean;
  readonly testFolder: string | undefined;
}

function sharedPrefix(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

/** What the journal takes for the holder of the declarations, by the name of their constant. */
export const DECLARERS = {};

/** Finds the project's files by what they declare and by what `require` calls them. */
export class ProjectIndex {
  private readonly byPath = new Map<string, SourceFile>();
  /** By the last segment of the path, and by the last two. */
  private readonly byTail = new Map<string, SourceFile[]>();
  private readonly candidates = new Map<string, readonly Candidate[]>();
  /** By a constant's own name, and then by the full name of its parent. */
  private readonly declarers = new Map<string, Map<string, Declaration[]>>();
  /** Namespaces that exist only as the folder of `admin/user.rb`, which declares `Admin::User`. */
  private readonly folders = new Set<string>();

  constructor(
    readonly files: readonly SourceFile[],
    private readonly roots: readonly string[],
  ) {
    for (const file of files) {
      this.byPath.set(file.path, file);
      const last = file.path.lastIndexOf("/");
      append(this.byTail, file.path.slice(last + 1), file);
      append(this.byTail, file.path.slice(file.path.lastIndexOf("/", last - 1) + 1), file);
      const { declarations, impliedModules } = summaryOf(file);
      for (const declaration of declarations) this.add(declaration);
      for (const name of impliedModules) this.folders.add(name);
    }
  }

  private add(declaration: Declaration): void {
    let byParent = this.declarers.get(declaration.name);
    if (!byParent) this.declarers.set(declaration.name, (byParent = new Map()));
    append(byParent, declaration.parent, declaration);
  }

  /** The declarations of constants with this name, by the full name of their parent. */
  declarersOf(name: string): ReadonlyMap<string, readonly Declaration[]> | undefined {
    noteRead(DECLARERS, name);
    return this.declarers.get(name);
  }

  impliesModule(fullName: string): boolean {
    return this.folders.has(fullName);
  }

  impliesTheSameAs({ folders }: ProjectIndex): boolean {
    return folders.size === this.folders.size && [...folders].every((name) => this.folders.has(name));
  }

  at(path: string): SourceFile | undefined {
    return this.byPath.get(path);
  }

  /** The files in a folder and its subfolders. */
  below(folder: string): SourceFile[] {
    const prefix = `${folder}/`;
    return this.files.filter(({ path }) => path.startsWith(prefix));
  }

  /** The path below the project's folder, with a slash in front. */
  localPath({ path }: SourceFile): string {
    const root = this.roots.find((each) => path.startsWith(each.endsWith("/") ? each : `${each}/`));
    return root === undefined ? path.slice(path.lastIndexOf("/")) : path.slice(root.replace(/\/$/, "").length);
  }

  /**
   * The file that `require feature` loads. We do not know `$LOAD_PATH`, so it is taken to hold every lib/, the
   * project's folder, the folder of a library's main file, and the test folder of the file that asks. `loosely` tries any folder.
   */
  feature(feature: string, from: SourceFile, loosely = false): SourceFile | undefined {
    if (isAbsolute(feature) || feature.startsWith(".")) return this.at(besideFile(from, feature));
    let best: SourceFile | undefined;
    for (const { file, everywhere, testFolder } of this.candidatesFor(feature)) {
      const onLoadPath = everywhere || loosely || (testFolder !== undefined && from.path.startsWith(testFolder));
      if (
        file !== from &&
        onLoadPath &&
        (!best || sharedPrefix(file.path, from.path) > sharedPrefix(best.path, from.path))
      )
        best = file;
    }
    return best;
  }

  /** `vendor/shop.rb` can only `require "shop/cart"`, which is `vendor/shop/cart.rb`, if its folder is on the load path. */
  private requiresOwnParts(file: SourceFile, feature: string, folder: string): boolean {
    return summaryOf(file).requirements.some(
      (part) => part.startsWith(`${feature}/`) && this.byPath.has(`${folder}/${withExtension(part)}`),
    );
  }

  private candidatesFor(feature: string): readonly Candidate[] {
    let candidates = this.candidates.get(feature);
    if (candidates) return candidates;
    const suffix = `/${withExtension(feature)}`;
    const tail = suffix.slice(suffix.lastIndexOf("/", suffix.lastIndexOf("/") - 1) + 1);
    candidates = (this.byTail.get(tail) ?? [])
      .filter(({ path }) => path.endsWith(suffix))
      .map((file) => {
        const folder = file.path.slice(0, -suffix.length);
        return {
          file,
          everywhere:
            folder.endsWith("/lib") || this.roots.includes(folder) || this.requiresOwnParts(file, feature, folder),
          testFolder: /\/(test|spec)$/.test(folder) ? `${folder}/` : undefined,
        };
      });
    this.candidates.set(feature, candidates);
    return candidates;
  }
}
