import type { Finding, Fix, TextEdit } from "../evidence/finding";
import type { Span } from "../syntax/nodes";
import type { SourceFile } from "../syntax/source-file";
import { nearestName } from "./nearest-name";
import type { Suppression, Suppressions } from "./suppressions";
import { type Directive, VERBS, type Word } from "./suppressions-parse";

/** The id of these hints. It is no rule of the catalogue, but the config file can set it like one. */
export const UNNEEDED_SUPPRESSION = {
  id: "unneeded-suppression",
  summary: "A suppression comment that silences nothing, or names no known rule",
} as const;

function removeComment(file: SourceFile, { start, end, line }: Directive): TextEdit {
  const before = file.text.slice(file.lines.start(line), start);
  const after = file.text.slice(end, file.lines.end(line));
  if (after.trim() !== "") return { file, start, end: end + after.length - after.trimStart().length, text: "" };
  if (before.trim() === "") return { file, start: file.lines.start(line), end: file.lines.start(line + 1), text: "" };
  return { file, start: file.lines.start(line) + before.trimEnd().length, end: file.lines.end(line), text: "" };
}

function removeRule(file: SourceFile, directive: Directive, rule: Word | undefined): TextEdit {
  const index = rule ? directive.rules.indexOf(rule) : -1;
  const [previous, next] = [directive.rules[index - 1], directive.rules[index + 1]];
  if (rule && next) return { file, start: rule.start, end: next.start, text: "" };
  return rule && previous ? { file, start: previous.end, end: rule.end, text: "" } : removeComment(file, directive);
}

/** Takes a suppression out, with the `enable` that served it alone. */
function removal({ file, all }: Suppressions, suppression: Suppression): TextEdit[] {
  const { directive, rule, endedBy } = suppression;
  const named = endedBy?.rules.find((each) => each.text === rule?.text);
  const stillNeeded = all.some(
    (other) => other !== suppression && other.endedBy === endedBy && (!named || other.rule?.text === named.text),
  );
  return [removeRule(file, directive, rule), ...(endedBy && !stillNeeded ? [removeRule(file, endedBy, named)] : [])];
}

/**
 * Hints on the comments that do nothing. Their fixes count as unsafe, so that no fix-all takes a comment away:
 * on a machine with other gems it may still be needed.
 *
 * @param findings All that the rules found in the file, silenced or not.
 */
export function suppressionHints(
  suppressions: Suppressions,
  findings: readonly Finding[],
  ruleIds: readonly string[],
): Finding[] {
  const { file } = suppressions;
  const hints: Finding[] = [];
  const hint = ({ start, end }: Span, message: string, ...fixes: Omit<Fix, "safe">[]): void => {
    hints.push({
      rule: UNNEEDED_SUPPRESSION.id,
      severity: "hint",
      at: { file, start, end },
      message,
      related: [],
      fixes: () => fixes.map((fix) => ({ ...fix, safe: false })),
    });
  };
  const unknown = (word: Word, what: string, valid: readonly string[], edits: TextEdit[]): void => {
    const nearest = nearestName(word.text, valid);
    hint(
      word,
      `There is no ${what} \`${word.text}\`, so this comment does not act on it. Did you mean \`${nearest}\`?`,
      { title: `Change to \`${nearest}\``, edits: [{ file, start: word.start, end: word.end, text: nearest }] },
      { title: "Remove the suppression", edits },
    );
  };

  for (const directive of suppressions.directives) {
    if (!(VERBS as readonly string[]).includes(directive.verb.text))
      unknown(directive.verb, "directive", VERBS, [removeComment(file, directive)]);
    for (const rule of directive.verb.text === "enable" ? directive.rules : []) {
      const endsRegion = suppressions.all.some((each) => each.endedBy === directive && each.rule?.text === rule.text);
      if (!ruleIds.includes(rule.text) && !endsRegion)
        unknown(rule, "rule", ruleIds, [removeRule(file, directive, rule)]);
    }
  }
  const used = new Set(findings.flatMap((finding) => suppressions.covering(finding.rule, finding.at.start)));
  for (const suppression of suppressions.all) {
    const { rule, directive } = suppression;
    if (rule && !ruleIds.includes(rule.text)) {
      unknown(rule, "rule", ruleIds, removal(suppressions, suppression));
    } else if (!used.has(suppression) && rule?.text !== UNNEEDED_SUPPRESSION.id && file.outline.damage.length === 0) {
      // While a file does not parse, its findings may be gone for only a moment.
      const message = `This suppression is not needed: ${rule ? `\`${rule.text}\` finds nothing` : "no rule finds anything"} here.`;
      hint(rule && directive.rules.length > 1 ? rule : directive, message, {
        title: "Remove the suppression",
        edits: removal(suppressions, suppression),
      });
    }
  }
  // A comment that silences every rule must not silence the hint about itself.
  return hints
    .filter((each) => !suppressions.covering(each.rule, each.at.start).some((by) => by.rule))
    .sort((a, b) => a.at.start - b.at.start);
}
