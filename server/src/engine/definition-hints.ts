import type { Finding } from "../evidence/finding";
import { isWithheld } from "../evidence/verdict";
import type { Method } from "../graph/method";
import { findEntry } from "../graph/method-lookup";
import type { Namespace } from "../graph/namespace";
import { append } from "../graph/trace";
import { type Neighbourhood, neighbourhoodOf } from "../semantics/calls/neighbourhood";
import { suspectCallsIn } from "../semantics/calls/suspect-calls";
import { mentionsAsCall } from "../semantics/code/macro-arguments";
import type { CallUse } from "../semantics/code/uses";
import type { Program } from "../semantics/program";
import type { SourceFile, UnitRef } from "../syntax/source-file";
import { explainCall } from "./explain-call";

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

/** What every object has, such as `to_s`, is mentioned all over the project, and is never meant for the other side. */
function namesDefinedIn(program: Program, file: SourceFile): string[] {
  const names = new Set(program.memo(methodsDefinedIn, file).map(({ name }) => name));
  return [...names].filter((name) => !findEntry(program.graph.object, name));
}

function ownersIn(program: Program, file: SourceFile): Namespace[] {
  return [...new Set(program.memo(methodsDefinedIn, file).map(({ owner }) => owner))];
}

function findNeighbourhood(program: Program, file: SourceFile): Neighbourhood {
  return neighbourhoodOf(program, program.memo(ownersIn, file));
}

function isNear(program: Program, file: SourceFile, ref: UnitRef): boolean {
  return program.memo(findNeighbourhood, file)(ref);
}

function hintedFileOf(program: Program, use: CallUse): SourceFile | undefined {
  return program.memo(explainCall, use)?.hint?.at.file;
}

/** The calls of one name that were meant to reach a definition in a file. */
function searchByName(program: Program, [file, name]: readonly [SourceFile, string]): CallUse[] {
  return mentionsAsCall(program, name)
    .filter((ref) => ref.file.role === "project" && isNear(program, file, ref))
    .flatMap((ref) => suspectCallsIn(program, ref.file, ref.unit))
    .filter((use) => use.name === name && hintedFileOf(program, use) === file);
}

/** Every failing call of the project, by the file of the definition that it was meant to reach. */
function searchEverywhere(program: Program): Map<SourceFile | undefined, CallUse[]> {
  const found = new Map<SourceFile | undefined, CallUse[]>();
  for (const file of program.files) {
    for (let unit = 0; unit < file.unitCount; unit++)
      for (const use of suspectCallsIn(program, file, unit)) append(found, hintedFileOf(program, use), use);
  }
  return found;
}

/** The failing calls, in any file, that were meant to reach a definition in this one. */
function callsMeantFor(program: Program, file: SourceFile, isAllChecked: boolean): CallUse[] {
  if (!isAllChecked)
    return program.memo(namesDefinedIn, file).flatMap((name) => program.memoOfPair(searchByName, file, name));
  const calls = program.memo(searchEverywhere, undefined).get(file) ?? [];
  return calls.filter((use) => program.memo(namesDefinedIn, file).includes(use.name) && isNear(program, file, use));
}

function inProjectOrder(a: CallUse, b: CallUse): number {
  if (a.file !== b.file) return a.file.path < b.file.path ? -1 : 1;
  return a.node.nameStart - b.node.nameStart || (a.name < b.name ? -1 : 1);
}

/**
 * A hint at each definition in a file that a failing call, in any file, was meant to reach.
 *
 * @param isAllChecked Whether every file's calls have been explained already, which makes a search by name needless.
 */
export function definitionHints(file: SourceFile, program: Program, isAllChecked: boolean): Finding[] {
  const hints = new Map<number, Finding>();
  for (const use of callsMeantFor(program, file, isAllChecked).sort(inProjectOrder)) {
    const { outcome: finding, hint } = program.memo(explainCall, use) ?? {};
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
