import { bestFix } from "../engine/fix-all";
import type { Notice, Withheld } from "../evidence/finding";
import type { Library } from "../loader/library";
import type { SourceFile } from "../syntax/source-file";
import type { Config } from "./config/config";
import { answer, type Question, type QuestionLog } from "./library/question-log";
import { contentKey } from "./outlines/cache";
import type { Outlines } from "./outlines/outlines";
import type { ShownFinding } from "./shown-findings";

/** The findings of some files, each with its best fix alone, and what went wrong on the way to them. */
export interface CheckResult {
  readonly findings: readonly ShownFinding[];
  readonly withheld: readonly Withheld[];
  readonly notices: readonly Notice[];
}

/** All that the findings depend on, beside the build of the tool, which has a cache of its own. */
export interface CheckInputs {
  readonly files: readonly SourceFile[];
  readonly checked: readonly SourceFile[];
  readonly configAt: (path: string) => Config | undefined;
  readonly library: Library;
  readonly rubyVersion: string | undefined;
}

/** A result as JSON: each `file` is its path, and each `fixes` is a list. */
interface Stored {
  readonly questions: readonly Question[];
  readonly answers: string;
  readonly result: string;
}

/** Keeps the result of a check in the cache, so that checking again when nothing has changed builds no graph. */
export class EarlierCheck {
  private readonly key: string;

  constructor(
    private readonly outlines: Outlines,
    private readonly inputs: CheckInputs,
  ) {
    const { files, checked, configAt, rubyVersion } = inputs;
    const configs = [...new Set(files.map(({ path }) => configAt(path)))].map((config) => [
      config?.folder,
      [...(config?.rules ?? [])],
    ]);
    const states = files.map((file) => `${this.stateOf(file)} ${configAt(file.path)?.excludes(file.path)}`);
    this.key = contentKey(JSON.stringify([states, configs, rubyVersion, checked.map(({ path }) => path)]));
  }

  recall(): CheckResult | undefined {
    const stored = this.outlines.recallNote(this.key) as Stored | undefined;
    if (!stored || this.answersTo(stored.questions) !== stored.answers) return undefined;
    const libraryFiles = stored.questions.flatMap((question) => answer(this.inputs.library, question));
    const files = new Map([...this.inputs.files, ...libraryFiles].map((file) => [file?.path, file]));
    return JSON.parse(stored.result, (key, value: unknown) =>
      key === "file" ? files.get(value as string) : key === "fixes" ? () => value : value,
    ) as CheckResult;
  }

  /** Returns the result as `recall` will, with each fix worked out once. */
  remember({ findings, withheld, notices }: CheckResult, { questions }: QuestionLog): CheckResult {
    const offers = findings.map((finding) => ({ ...finding, fixes: [bestFix(finding) ?? []].flat() }));
    const result = JSON.stringify({ findings: offers, withheld, notices }, (key, value: unknown) =>
      key === "file" ? (value as SourceFile).path : value,
    );
    this.outlines.keepNote(this.key, { questions, answers: this.answersTo(questions), result } satisfies Stored);
    return { findings: offers.map((offer) => ({ ...offer, fixes: () => offer.fixes })), withheld, notices };
  }

  private stateOf(file: SourceFile | undefined): string {
    return file ? `${file.path} ${this.outlines.keyOf(file)}` : "";
  }

  private answersTo(questions: readonly Question[]): string {
    return contentKey(
      JSON.stringify(
        questions.map((question) => answer(this.inputs.library, question).map((file) => this.stateOf(file))),
      ),
    );
  }
}
