import type { Finding, Notice, Withheld } from "../evidence/finding";
import { isWithheld, verdict } from "../evidence/verdict";
import { RULES } from "../rules/index";
import type { Program, Query } from "../semantics/program";
import type { SourceFile } from "../syntax/source-file";
import { callFindings } from "./call-findings";
import { definitionHints } from "./definition-hints";

export interface Checked {
  readonly findings: readonly Finding[];
  readonly withheld: readonly Withheld[];
  readonly notices: readonly Notice[];
}

const NOTHING: Checked = { findings: [], withheld: [], notices: [] };

/** A step that throws costs a notice, and its findings in that file. */
function runStep(what: string, file: SourceFile, run: () => readonly (Finding | Withheld)[]): Checked {
  try {
    const outcomes = run();
    if (outcomes.length === 0) return NOTHING;
    const findings = outcomes.filter((outcome): outcome is Finding => !isWithheld(outcome));
    return { findings, withheld: outcomes.filter(isWithheld), notices: [] };
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    const message = `${file.path} was not checked in full: ${what} failed: ${reason}`;
    return { ...NOTHING, notices: [{ path: file.path, message }] };
  }
}

/** Each is a fact of its own, so an edit reruns only the rules that have read what it changes. */
const RULE_STEPS: readonly Query<SourceFile, Checked>[] = [
  (program, file) => runStep("the check of its calls", file, () => callFindings(file, program)),
  ...RULES.filter((rule) => rule.check).map(
    (rule): Query<SourceFile, Checked> =>
      (program, file) =>
        runStep(`the rule ${rule.id}`, file, () =>
          Array.from(rule.check?.(file, program) ?? [], (report) => verdict(rule.id, report)),
        ),
  ),
];

function runSteps(program: Program, file: SourceFile): Checked[] {
  return RULE_STEPS.map((step) => program.part(step, file)).filter((checked) => checked !== NOTHING);
}

export function runRules(file: SourceFile, program: Program): readonly Checked[] {
  return program.memo(runSteps, file);
}

function hintsOf(program: Program, file: SourceFile, isAllChecked = false): Checked {
  return runStep("the search for calls of its methods", file, () => definitionHints(file, program, isAllChecked));
}

/** The hints at a file's definitions, which depend on the calls in every other file. */
export function findHints(file: SourceFile, program: Program, isAllChecked: boolean): Checked {
  return isAllChecked ? hintsOf(program, file, true) : program.memo(hintsOf, file);
}
