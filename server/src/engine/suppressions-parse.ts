import type { Span } from "../syntax/nodes";
import type { SourceFile } from "../syntax/source-file";

export const VERBS = ["disable", "disable-next-line", "disable-file", "enable"] as const;

export interface Word extends Readonly<Span> {
  readonly text: string;
}

/** One `# mixin-lens:` comment. */
export interface Directive extends Readonly<Span> {
  /** It may be none of `VERBS`. */
  readonly verb: Word;
  /** None stands for every rule. */
  readonly rules: readonly Word[];
  readonly line: number;
  /** Whether code stands before it on its line. */
  readonly trailing: boolean;
}

const VERB = /^(#\s*mixin-lens:\s*)([\w-]*):?/;
const RULE = /(\s*,\s*|\s+)(\w[\w/-]*)/y;
/** Another tool's comment may follow on the same line. */
const NEXT_COMMENT = /\s+#\s*[\w-]+\s*:\s*(?:disable|enable|todo|ignore)\b.*/;

/**
 * The rules are separated by commas, and whatever follows them is the reason. A space separates them too, if a
 * rule's id comes next.
 */
export function parseDirectives(file: SourceFile, ruleIds: readonly string[]): Directive[] {
  return file.outline.directives.flatMap(({ start, text: comment }) => {
    const text = comment.replace(NEXT_COMMENT, "").trimEnd();
    const [head = "", prefix = "", verb = ""] = VERB.exec(text) ?? [];
    const { line } = file.lines.position(start);
    const before = file.text.slice(file.lines.start(line), start).trim();
    // Prose that quotes a directive is none.
    if (/^#.*[`"']$/.test(before)) return [];
    const wordBefore = (end: number, word: string): Word => ({
      start: start + end - word.length,
      end: start + end,
      text: word,
    });
    const rules: Word[] = [];
    RULE.lastIndex = head.length;
    for (let match = RULE.exec(text); match; match = RULE.exec(text)) {
      const [, separator = "", id = ""] = match;
      if (rules.length > 0 && !separator.includes(",") && !ruleIds.includes(id)) break;
      rules.push(wordBefore(RULE.lastIndex, id));
    }
    const trailing = before !== "" && !before.startsWith("#");
    return [
      { start, end: start + text.length, verb: wordBefore(prefix.length + verb.length, verb), rules, line, trailing },
    ];
  });
}
