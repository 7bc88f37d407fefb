import type { Finding, Notice, Withheld } from "../evidence/finding";
import { isWithheld, verdict } from "../evidence/verdict";
import { RULES } from "../rules/index";
import type { Program } from "../semantics/program";
import type { SourceFile } from "../syntax/source-file";
import { callFindings } from "./call-findings";
import { definitionHints } from "./definition-hints";

export interface Checked {
  readonly findings: readonly Finding[];
  readonly withheld: readonly Withheld[];
  readonly notices: readonly Notice[];
}

interface Step {
  readonly what: string;
  readonly run: (file: SourceFile, program: Program) => (Finding | Withheld)[];
}

const RULE_STEPS: readonly Step[] = [
  { what: "the check of its calls", run: callFindings },
  ...RULES.filter((rule) => rule.check).map((rule): Step => ({
    what: `the rule ${rule.id}`,
    run: (file, program) => Array.from(rule.check?.(file, program) ?? [], (report) => verdict(rule.id, report)),
  })),
];

/** A step that throws costs a notice, and its findings in that file. */
function runSteps(steps: readonly Step[], file: SourceFile, program: Program): Checked {
  const findings: Finding[] = [];
  const withheld: Withheld[] = [];
  const notices: Notice[] = [];
  for (const step of steps) {
    try {
      for (const outcome of step.run(file, program)) {
        if (isWithheld(outcome)) withheld.push(outcome);
        else findings.push(outcome);
      }
    } catch (error) {
      notices.push({
        path: file.path,
        message: `${file.path} was not checked in full: ${step.what} failed: ${error instanceof Error ? error.message : String(error)}`,
      });
    }
  }
  return { findings, withheld, notices };
}

export function runRules(file: SourceFile, program: Program): Checked {
  return runSteps(RULE_STEPS, file, program);
}

/** The hints at a file's definitions, which depend on the calls in every other file. */
export function findHints(file: SourceFile, program: Program): Checked {
  return runSteps([{ what: "the search for calls of its methods", run: definitionHints }], file, program);
}
