import type { NoteChange } from "../../dependencies";
import type { Graph } from "../../graph/graph";
import type { Roles } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import type { Mention } from "./file-names";
import { NameIndex } from "./name-index";

/** Where names occur in a program: in its files and libraries, and then in the strings that it evaluated. */
export class ProgramNames {
  private readonly evaluated = new NameIndex();
  private extraFiles: readonly SourceFile[] = [];

  /** @param written It outlives the graph. */
  constructor(
    private readonly graph: Graph,
    private readonly files: readonly SourceFile[],
    private readonly written: NameIndex,
  ) {
    this.takeExtraFiles();
  }

  mentions(name: string, roles: Roles): readonly Mention[] {
    const written = this.written.mentions(name, roles);
    const evaluated = this.evaluated.mentions(name, roles);
    return evaluated.length > 0 ? written.concat(evaluated) : written;
  }

  indexOf(file: SourceFile): NameIndex {
    return file.role === "eval" ? this.evaluated : this.written;
  }

  /** Takes on edits to some files, and what loading has made of them. */
  follow(edited: Iterable<SourceFile>, note: NoteChange): void {
    for (const file of edited) this.written.replace(file, note);
    const { extraFiles } = this.graph;
    const isSame =
      extraFiles.length === this.extraFiles.length && extraFiles.every((file, at) => file === this.extraFiles[at]);
    if (!isSame) this.takeExtraFiles(note);
  }

  private takeExtraFiles(note?: NoteChange): void {
    const known = new Set(this.extraFiles);
    this.extraFiles = this.graph.extraFiles.slice();
    this.written.update([...this.files, ...this.extraFiles.filter(({ role }) => role !== "eval")], note);
    // The strings that one file evaluates share a path, and stand in the order of loading. So they are added together.
    const strings = this.extraFiles.filter(({ role }) => role === "eval");
    const grown = new Set(strings.filter((file) => !known.has(file)).map(({ path }) => path));
    this.evaluated.update(
      strings.filter(({ path }) => !grown.has(path)),
      note,
    );
    this.evaluated.update(strings, note);
  }
}
