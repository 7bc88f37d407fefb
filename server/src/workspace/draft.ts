import type { Engine } from "../engine/engine";
import type { Draft } from "../engine/fix-all";
import type { Finding } from "../evidence/finding";
import type { Program } from "../semantics/program";
import type { Outline } from "../syntax/outline";

/** Reads from the workspace's own engine until the first change, and from a copy after that. */
export class WorkspaceDraft implements Draft {
  private copy: Engine | undefined;

  constructor(
    private readonly original: Engine,
    private readonly createEngine: () => Engine,
    readonly outline: (text: string) => Outline,
    private readonly findingsIn: (engine: Engine, path: string) => readonly Finding[],
  ) {}

  get program(): Program {
    return (this.copy ?? this.original).program;
  }

  findings(path: string): readonly Finding[] {
    return this.findingsIn(this.copy ?? this.original, path);
  }

  setFile(path: string, text: string, outline: Outline): void {
    if (!this.copy) {
      this.copy = this.createEngine();
      for (const file of this.original.files()) this.copy.setFile(file.path, file.text, file.outline);
    }
    this.copy.setFile(path, text, outline);
  }
}
