import type { Library } from "../../loader/library";
import type { SourceFile } from "../../syntax/source-file";

/** What the loader asked. For a list, `count` is how many of the answers it looked at, the end of the list included. */
export type Question = readonly [kind: keyof Library, subject: string, count: number];

export function answer(library: Library, [kind, subject, count]: Question): (SourceFile | undefined)[] {
  if (kind === "feature" || kind === "file" || kind === "fileBelow") return [library[kind](subject)];
  const files = library[kind](subject)[Symbol.iterator]();
  return Array.from({ length: count }, () => files.next().value as SourceFile | undefined);
}

/** Notes what is asked of a library. While the answers stay the same, so does all that was worked out from them. */
export class QuestionLog implements Library {
  private readonly asked = new Map<string, Question>();

  constructor(private readonly library: Library) {}

  get questions(): Question[] {
    return [...this.asked.values()];
  }

  feature(feature: string): SourceFile | undefined {
    this.note("feature", feature, 1);
    return this.library.feature(feature);
  }

  file(path: string): SourceFile | undefined {
    this.note("file", path, 1);
    return this.library.file(path);
  }

  filesIn(folder: string): Iterable<SourceFile> {
    return this.list("filesIn", folder);
  }

  filesFor(constant: string): Iterable<SourceFile> {
    return this.list("filesFor", constant);
  }

  fileBelow(constant: string): SourceFile | undefined {
    this.note("fileBelow", constant, 1);
    return this.library.fileBelow(constant);
  }

  private *list(kind: "filesIn" | "filesFor", subject: string): Iterable<SourceFile> {
    let count = 0;
    for (const file of this.library[kind](subject)) {
      this.note(kind, subject, ++count);
      yield file;
    }
    this.note(kind, subject, count + 1);
  }

  private note(kind: keyof Library, subject: string, count: number): void {
    const key = `${kind} ${subject}`;
    if (count > (this.asked.get(key)?.[2] ?? 0)) this.asked.set(key, [kind, subject, count]);
  }
}
