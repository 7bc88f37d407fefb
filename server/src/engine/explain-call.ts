import { doubtsAboutCall } from "../evidence/calls/call-doubts";
import type { Evidence, Finding, Fix, Withheld } from "../evidence/finding";
import { firstLineOf, nameOf } from "../evidence/locations";
import { isWithheld, verdict } from "../evidence/verdict";
import { CALL_RULES } from "../rules/index";
import type { Rule } from "../rules/rule";
import { named } from "../rules/wording";
import { type FailingCall, failuresOf, reachedFrom } from "../semantics/calls/failing-calls";
import { gatedLocal } from "../semantics/code/scope-gates";
import type { CallUse } from "../semantics/code/uses";
import { originOf } from "../semantics/loading/origins";
import type { Program } from "../semantics/program";
import { SEND_METHODS } from "../syntax/reshaping";

export interface Diagnosis {
  readonly outcome: Finding | Withheld;
  /** To be shown at the definition that the call was meant to reach. */
  readonly hint: Evidence | undefined;
}

/** A mixin may have thousands of hosts. If the first few do not explain a failure, the rest will not. */
const MAX_RECEIVERS = 12;

/** The place that makes the call run for this receiver, if the report does not show it already. */
function trigger(program: Program, call: FailingCall, related: readonly Evidence[]): Evidence[] {
  const site = call.partial ? reachedFrom(program, call) : call.cause && originOf(call.use, call.cause);
  const at = site && firstLineOf(site);
  if (!at || related.some((other) => other.at.file === at.file && other.at.start === at.start)) return [];
  return [{ at, message: `This runs it for ${named(call.receiver)}` }];
}

/** A call that fails for some receivers works for the others. One that is written as a symbol cannot be rewritten. */
function fitFixes({ use: { file, node, symbol }, always }: FailingCall, fixes: readonly Fix[]): Fix[] {
  return fixes.flatMap((fix) => {
    const editsCall = fix.edits.some(
      (edit) => edit.file === file && edit.start <= node.nameStart && edit.end >= node.start,
    );
    if (!editsCall) return fix;
    if (symbol && !SEND_METHODS.has(node.name)) return [];
    return always ? fix : { ...fix, safe: false };
  });
}

function diagnosisBy(rule: Rule, program: Program, call: FailingCall): Diagnosis | undefined {
  const report = rule.explainCall?.(call, program);
  if (!report) return undefined;
  const { use } = call;
  const { message, related, hint, fixes, meant, doubts = [] } = report;
  const outcome = verdict(rule.id, {
    claim: "raises",
    at: nameOf({ file: use.file, node: use.symbol ?? use.node }),
    message,
    related: [...related, ...trigger(program, call, related)],
    doubts: [...doubtsAboutCall(program, call, meant), ...doubts],
    fixes: fixes && (() => fitFixes(call, fixes())),
  });
  if (isWithheld(outcome)) return { outcome, hint: undefined };
  return { outcome: report.causeIsReported ? { ...outcome, severity: "hint" } : outcome, hint };
}

/** One cause gives one finding, from the most specific rule. */
function diagnosisOf(program: Program, call: FailingCall): Diagnosis | undefined {
  for (const rule of CALL_RULES) {
    const diagnosis = diagnosisBy(rule, program, call);
    if (diagnosis) return diagnosis;
  }
  return undefined;
}

/** Why a call fails, for the first of its receivers for which that is not withheld. */
export function explainCall(program: Program, use: CallUse): Diagnosis | undefined {
  let withheld: Diagnosis | undefined;
  for (const call of failuresOf(program, use).slice(0, MAX_RECEIVERS)) {
    const diagnosis = diagnosisOf(program, call);
    // A name that is a local variable outside the method is `local-behind-scope-gate`.
    if (diagnosis && gatedLocal(program, use)) return undefined;
    if (diagnosis && !isWithheld(diagnosis.outcome)) return diagnosis;
    withheld ??= diagnosis;
  }
  return withheld;
}
