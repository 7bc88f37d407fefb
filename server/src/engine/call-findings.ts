import type { Finding, Withheld } from "../evidence/finding";
import { isWithheld } from "../evidence/verdict";
import { append } from "../graph/trace";
import { failuresOf } from "../semantics/calls/failing-calls";
import { suspectCallsIn } from "../semantics/calls/suspect-calls";
import type { CallUse } from "../semantics/code/uses";
import type { Program } from "../semantics/program";
import { failingCallsOnRecords } from "../semantics/records/calls-on-records";
import { type SourceFile, visibleSite } from "../syntax/source-file";
import { explainCall } from "./explain-call";

/** The strings that each file evaluated. What fails in one is shown at the call that evaluated it. */
function evaluatedStrings({ graph }: Program): Map<SourceFile, SourceFile[]> {
  const byFile = new Map<SourceFile, SourceFile[]>();
  for (const file of graph.extraFiles) if (file.evaluatedAt) append(byFile, visibleSite(file.evaluatedAt).file, file);
  return byFile;
}

/** The class of a receiver that the code does not name is inferred, and no fix that rests on that is safe. */
function withUnsafeFixes(outcome: Finding | Withheld): Finding | Withheld {
  if (isWithheld(outcome) || !outcome.fixes) return outcome;
  const { fixes } = outcome;
  return { ...outcome, fixes: () => fixes().map((fix) => ({ ...fix, safe: false })) };
}

/** The failing calls in a file. `x.y ||= v` may fail twice, and is reported once. */
export function callFindings(file: SourceFile, program: Program): (Finding | Withheld)[] {
  const findings = new Map<number, Finding | Withheld>();
  const add = (use: CallUse): void => {
    const finding = program.memo(explainCall, use)?.outcome;
    if (finding && !findings.has(finding.at.start)) findings.set(finding.at.start, finding);
  };
  for (let unit = 0; unit < file.unitCount; unit++) suspectCallsIn(program, file, unit).forEach(add);
  for (const use of failingCallsOnRecords(program, file)) {
    const finding = explainCall(program, use)?.outcome;
    if (finding) findings.set(finding.at.start, withUnsafeFixes(finding));
  }
  for (const string of program.memo(evaluatedStrings, undefined).get(file) ?? []) {
    // The top level of a string sees the locals around the evaluation, so only its methods are checked.
    for (let unit = 1; unit < string.unitCount; unit++)
      program
        .uses(string, unit)
        .calls.filter((use) => failuresOf(program, use).length > 0)
        .forEach(add);
  }
  return [...findings.values()];
}
