import type { Library } from "../../loader/library";
import type { SourceFile } from "../../syntax/source-file";
import { isFile, namesIn } from "../disk";
import { childPath, isWithin, normalizePath } from "../paths";
import { Features } from "./features";
import type { SearchPath } from "./search-path";

export interface LibraryOptions {
  readonly searchPaths: readonly SearchPath[];
  /** False for the project's own files, which the loader has already, and for what must not be read. */
  readonly serves: (path: string) => boolean;
  /** Reads and outlines a file, or gives a notice. */
  readonly load: (path: string) => SourceFile | undefined;
}

/** Gems, the standard library and the project's unchecked files, each read when the loader first asks for it. */
export class DiskLibrary implements Library {
  /** Holds the paths that were asked for in vain too: if one of them appears, the graph is out of date. */
  private readonly files = new Map<string, SourceFile | undefined>();
  private readonly features: Features;

  constructor(private readonly options: LibraryOptions) {
    this.features = new Features(options.searchPaths);
  }

  feature(feature: string): SourceFile | undefined {
    const path = this.features.pathsOf(feature).find((each) => this.file(each) ?? isFile(each));
    return path === undefined ? undefined : this.file(path);
  }

  file(given: string): SourceFile | undefined {
    const path = this.files.has(given) ? given : normalizePath(given);
    if (!this.options.serves(path)) return undefined;
    if (!this.files.has(path)) this.files.set(path, isFile(path) ? this.options.load(path) : undefined);
    return this.files.get(path);
  }

  *filesIn(folder: string): Iterable<SourceFile> {
    for (const name of this.options.serves(folder) ? namesIn(folder) : []) {
      const file = name.endsWith(".rb") ? this.file(childPath(folder, name)) : undefined;
      if (file) yield file;
    }
  }

  *filesFor(constant: string): Iterable<SourceFile> {
    for (const { path, name } of this.features.candidatesFor(constant)) {
      const file = this.file(path);
      // A file name can match by chance, as debug.rb does for `Debug`. One that holds no code of its own may lead on to the constant.
      if (file && (file.outline.strings.includes(name) || !/^\s*(class|module)\s/m.test(file.text))) yield file;
    }
  }

  fileBelow(constant: string): SourceFile | undefined {
    for (const folder of this.features.foldersFor(constant)) for (const file of this.filesIn(folder)) return file;
    return undefined;
  }

  /** The paths that were asked for and lie at or below one of some paths. */
  askedWithin(paths: ReadonlySet<string>): string[] {
    return [...this.files.keys()].filter((path) => isWithin(paths, path));
  }

  /** Drops a file unless it still has this text. True if a graph that was built so far is out of date. */
  forget(path: string, currentText: string | undefined): boolean {
    return this.files.get(path)?.text !== currentText && this.files.delete(path);
  }
}
