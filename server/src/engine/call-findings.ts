import type { Evidence, Finding, Fix, Severity } from "../evidence/finding";
import { judgeCall } from "../evidence/judge-call";
import { firstLineOf, nameOf } from "../evidence/locations";
import { chainGapsOf } from "../graph/ancestors";
import type { Method } from "../graph/method";
import { findEntry } from "../graph/method-lookup";
import { append } from "../graph/trace";
import { CALL_RULES } from "../rules/index";
import { code, named } from "../rules/wording";
import { type FailingCall, failuresOf, reachedFrom } from "../semantics/calls/failing-calls";
import { type Neighbourhood, neighbourhoodOf } from "../semantics/calls/neighbourhood";
import type { CallUse } from "../semantics/code/uses";
import { isInLibrary, originOf } from "../semantics/loading/origins";
import type { Program } from "../semantics/program";
import { type SourceFile, visibleSite } from "../syntax/source-file";

interface Diagnosis {
  readonly finding: Finding;
  readonly hint: Evidence | undefined;
}

/** A mixin may have thousands of hosts. If the first few do not explain a failure, the rest will not. */
const MAX_RECEIVERS = 12;

function trigger(program: Program, call: FailingCall): Evidence[] {
  const site = call.partial ? reachedFrom(program, call) : call.cause && originOf(call.use, call.cause);
  return site ? [{ at: firstLineOf(site), message: `This runs it for ${named(call.receiver)}` }] : [];
}

/** A call that is only suspect may work as it is, and one that fails for some receivers works for the others. */
function keepsWorkingCalls({ use: { file, node }, always }: FailingCall, severity: Severity, { edits }: Fix): boolean {
  return (
    severity === "error" &&
    (always || !edits.some((edit) => edit.file === file && edit.start <= node.nameStart && edit.end >= node.start))
  );
}

function caveat({ receiver }: FailingCall): string {
  const subject = chainGapsOf(receiver).find(
    ({ reason, site }) => reason === "unresolved" && site && !isInLibrary(site),
  )?.subject;
  return `Only ${subject ? `${code(subject)}, which was not read,` : "a library, in code that cannot be followed,"} could still supply the method.`;
}

function explain(program: Program, use: CallUse): Diagnosis | undefined {
  for (const call of failuresOf(program, use).slice(0, MAX_RECEIVERS)) {
    for (const rule of CALL_RULES) {
      const report = rule.explainCall?.(call, program);
      if (!report) continue;
      const severity = judgeCall(program, call, report.meant);
      if (!severity) break;
      const { related, hint } = report;
      const message = severity === "error" ? report.message : `${report.message} ${caveat(call)}`;
      const fixes =
        report.fixes &&
        ((): Fix[] =>
          report.fixes?.().map((fix) => (keepsWorkingCalls(call, severity, fix) ? fix : { ...fix, safe: false })) ??
          []);
      const at = nameOf(
        use.name === use.node.name || !use.node.args[0] || use.args === use.node.args
          ? use
          : { file: use.file, node: use.node.args[0] },
      );
      const extra = trigger(program, call).filter(
        (each) => !related.some((other) => other.at.file === each.at.file && other.at.start === each.at.start),
      );
      return {
        finding: {
          rule: rule.id,
          severity: report.causeIsReported ? "hint" : severity,
          at,
          message,
          related: [...related, ...extra],
          fixes,
        },
        hint,
      };
    }
  }
  return undefined;
}

/** What has been explained since the last edit. */
interface Explained {
  /** The calls whose diagnosis has a hint, by the file of that hint. */
  readonly hinting: Map<SourceFile, CallUse[]>;
  /** The files whose every call has been. */
  readonly files: Set<SourceFile>;
}

function explainedSoFar(): Explained {
  return { hinting: new Map(), files: new Set() };
}

function diagnose(program: Program, use: CallUse): Diagnosis | undefined {
  const diagnosis = explain(program, use);
  if (diagnosis?.hint && use.file.role === "project")
    append(program.memo(explainedSoFar, undefined).hinting, diagnosis.hint.at.file, use);
  return diagnosis;
}

/** The strings that each file evaluated. What fails in one is shown at the call that evaluated it. */
function evaluatedStrings({ graph }: Program): Map<SourceFile, SourceFile[]> {
  const byFile = new Map<SourceFile, SourceFile[]>();
  for (const file of graph.extraFiles) if (file.evaluatedAt) append(byFile, visibleSite(file.evaluatedAt).file, file);
  return byFile;
}

/** The failing calls in a file. `x.y ||= v` may fail twice, and is reported once. */
export function callFindings(file: SourceFile, program: Program): Finding[] {
  const findings = new Map<number, Finding>();
  const add = (use: CallUse): void => {
    const finding = program.memo(diagnose, use)?.finding;
    if (finding && !findings.has(finding.at.start)) findings.set(finding.at.start, finding);
  };
  for (let unit = 0; unit < file.unitCount; unit++) program.suspects.in(file, unit).forEach(add);
  program.memo(explainedSoFar, undefined).files.add(file);
  for (const string of program.graphMemo(evaluatedStrings, undefined).get(file) ?? []) {
    // The top level of a string sees the locals around the evaluation, so only its methods are checked.
    for (let unit = 1; unit < string.unitCount; unit++)
      program
        .uses(string, unit)
        .calls.filter((use) => failuresOf(program, use).length > 0)
        .forEach(add);
  }
  return [...findings.values()];
}

function methodsDefinedIn(program: Program, file: SourceFile): Method[] {
  const { definitions } = program.graph.trace;
  const methods: Method[] = [];
  for (let unit = 0; unit < file.unitCount; unit++) {
    const nodes = file.reshapes(unit) ? program.uses(file, unit).calls.map(({ node }) => node) : [];
    for (const node of [file.defOf(unit), ...nodes])
      for (const method of (node && definitions.get(node)) ?? []) methods.push(method);
  }
  return methods;
}

/** The failing calls, in any file, that were meant to reach a definition in this one. */
function callsMeantFor(program: Program, file: SourceFile): CallUse[] {
  const { hinting, files } = program.memo(explainedSoFar, undefined);
  const allExplained = files.size === program.files.length;
  if (allExplained && !hinting.has(file)) return [];
  const methods = methodsDefinedIn(program, file);
  // What every object has, such as `to_s`, is mentioned all over the project, and is never meant for the other side.
  const names = new Set(methods.map(({ name }) => name).filter((name) => !findEntry(program.graph.object, name)));
  let neighbourhood: Neighbourhood | undefined;
  const isNear: Neighbourhood = (ref) =>
    (neighbourhood ??= neighbourhoodOf(
      program,
      methods.map(({ owner }) => owner),
    ))(ref);
  for (const name of allExplained ? [] : names)
    for (const use of program.suspects.named(name, isNear)) program.memo(diagnose, use);
  return (hinting.get(file) ?? [])
    .filter((use) => names.has(use.name) && isNear(use))
    .sort((a, b) =>
      a.file === b.file
        ? a.node.nameStart - b.node.nameStart || (a.name < b.name ? -1 : 1)
        : a.file.path < b.file.path
          ? -1
          : 1,
    );
}

/** A hint at each definition in a file that a failing call, in any file, was meant to reach. */
export function definitionHints(file: SourceFile, program: Program): Finding[] {
  const hints = new Map<number, Finding>();
  for (const use of callsMeantFor(program, file)) {
    const { finding, hint } = program.memo(diagnose, use) ?? {};
    if (!finding || !hint) continue;
    const { rule, fixes } = finding;
    const earlier = hints.get(hint.at.start) ?? {
      rule,
      severity: "hint",
      at: hint.at,
      message: hint.message,
      related: [],
      fixes,
    };
    hints.set(hint.at.start, {
      ...earlier,
      related: [...earlier.related, { at: finding.at, message: "This call fails" }],
    });
  }
  return [...hints.values()];
}
