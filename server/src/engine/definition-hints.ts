import type { Finding } from "../evidence/finding";
import { isWithheld } from "../evidence/verdict";
import type { Method } from "../graph/method";
import { findEntry } from "../graph/method-lookup";
import { type Neighbourhood, neighbourhoodOf } from "../semantics/calls/neighbourhood";
import type { CallUse } from "../semantics/code/uses";
import type { Program } from "../semantics/program";
import type { SourceFile } from "../syntax/source-file";
import { diagnose, explainedSoFar } from "./call-findings";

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
    const { outcome: finding, hint } = program.memo(diagnose, use) ?? {};
    if (!finding || !hint || isWithheld(finding)) continue;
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
