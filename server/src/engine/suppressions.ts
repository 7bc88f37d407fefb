import type { Finding } from "../evidence/finding";
import type { SourceFile } from "../syntax/source-file";
import { type Directive, parseDirectives, type Word } from "./suppressions-parse";

/** One rule in one comment, and the lines on which it is silenced. */
export interface Suppression {
  readonly directive: Directive;
  /** Undefined for every rule. */
  readonly rule: Word | undefined;
  readonly firstLine: number;
  lastLine: number;
  /** The `enable` that ends its region. */
  endedBy?: Directive;
  /** For a region of every rule: the rules that were enabled early, and on which line. */
  readonly enabledAt: Map<string, number>;
}

/** Other tools' comments, and blank lines, may stand between `disable-next-line` and its code. */
function nextCodeLine(file: SourceFile, line: number): number {
  let next = line + 1;
  while (next < file.lines.count && /^\s*(#(?![{@$])|$)/.test(file.lines.content(next))) next++;
  return next;
}

function linesOf(file: SourceFile, { verb, line, trailing }: Directive): [first: number, last: number] | undefined {
  switch (verb.text) {
    case "disable":
      return [line, trailing ? line : Infinity];
    case "disable-next-line":
      return [nextCodeLine(file, line), nextCodeLine(file, line)];
    case "disable-file":
      return [0, Infinity];
    default:
      return undefined;
  }
}

/** What the comments of one file silence. A finding counts as lying on the line where it starts. */
export class Suppressions {
  readonly directives: readonly Directive[];
  readonly all: Suppression[] = [];

  constructor(
    readonly file: SourceFile,
    ruleIds: readonly string[],
  ) {
    this.directives = parseDirectives(file, ruleIds);
    for (const directive of this.directives) {
      if (directive.verb.text === "enable") this.enable(directive);
      const lines = linesOf(file, directive);
      for (const rule of directive.rules.length > 0 ? directive.rules : [undefined]) {
        if (lines) this.all.push({ directive, rule, firstLine: lines[0], lastLine: lines[1], enabledAt: new Map() });
      }
    }
  }

  /** The suppressions that silence a rule at an offset. */
  covering(rule: string, offset: number): Suppression[] {
    if (this.all.length === 0) return [];
    const { line } = this.file.lines.position(offset);
    return this.all.filter(
      (each) =>
        (each.rule?.text ?? rule) === rule &&
        each.firstLine <= line &&
        line <= (each.enabledAt.get(rule) ?? each.lastLine),
    );
  }

  silences(finding: Pick<Finding, "rule" | "at">): boolean {
    return this.covering(finding.rule, finding.at.start).length > 0;
  }

  private enable(directive: Directive): void {
    const names = directive.rules.map((rule) => rule.text);
    for (const open of this.all.filter(
      (each) => each.directive.verb.text === "disable" && each.lastLine === Infinity,
    )) {
      if (names.length === 0 || (open.rule && names.includes(open.rule.text))) {
        open.lastLine = directive.line;
        open.endedBy = directive;
      } else if (!open.rule) {
        for (const name of names) if (!open.enabledAt.has(name)) open.enabledAt.set(name, directive.line);
      }
    }
  }
}
