import type { Finding, Notice } from "../analysis/finding";
import type { Program } from "../analysis/program";
import { RULES } from "../rules/index";
import type { SourceFile } from "../syntax/source-file";
import { callFindings, definitionHints } from "./call-findings";

/** Runs every rule on one file. A rule that throws costs a notice, and its findings in that file. */
export function checkFile(file: SourceFile, program: Program): { findings: Finding[]; notices: Notice[] } {
  const findings: Finding[] = [];
  const notices: Notice[] = [];
  const attempt = (what: string, work: () => Iterable<Finding>): void => {
    try {
      for (const finding of work()) findings.push(finding);
    } catch (error) {
      notices.push({ path: file.path, message: `${file.path} was not checked in full: ${what} failed: ${error instanceof Error ? error.message : String(error)}` });
    }
  };
  attempt("the check of its calls", () => [...callFindings(file, program), ...definitionHints(file, program)]);
  for (const rule of RULES) {
    if (rule.check) attempt(`the rule ${rule.id}`, () => Array.from(rule.check?.(file, program) ?? [], (report) => ({ ...report, rule: rule.id })));
  }
  return { findings: findings.sort((a, b) => a.at.start - b.at.start || a.rule.localeCompare(b.rule)), notices };
}
