import type { Finding, Fix, TextEdit } from "../evidence/finding";
import { anyOverlap } from "../fixes/editing/edits";
import { HOOKS } from "../graph/method";
import type { Namespace } from "../graph/namespace";
import type { Program } from "../semantics/program";

/** A fix for a finding. */
export interface Offer {
  readonly finding: Finding;
  readonly fix: Fix;
}

/** Information is about code that is probably as its author wants it, so its fixes are applied only one by one, in the editor. */
export function isFixedInBulk({ severity }: Finding): boolean {
  return severity === "error" || severity === "warning";
}

/** The class or module that an edit may reshape. An edit at the top level, or inside an ordinary method, reshapes none. */
function reshapedBy(program: Program, { file, start }: TextEdit): Namespace | undefined {
  const unit = file.unitAt(start);
  if (unit > 0 && !HOOKS.has(file.defOf(unit)?.name ?? "")) return undefined;
  let scope = program.regionAt(file, start)?.scopes[0];
  while (scope?.outer && (scope.namespace.kind === "singleton" || scope.namespace.simpleName === "ClassMethods"))
    scope = scope.outer;
  return scope?.outer && scope.namespace;
}

function identityOf({ edits }: Fix): string {
  return JSON.stringify(edits.map(({ file, start, end, text }) => [file.path, start, end, text]));
}

/**
 * The offers that can be applied together, and whether others must wait for the next pass. Two fixes of one module
 * need not overlap to clash: each may add its own `self.included`, and Ruby would keep only the second.
 */
export function chooseCompatible<T extends Pick<Offer, "fix">>(
  program: Program,
  offers: readonly T[],
): { chosen: T[]; deferred: boolean } {
  const chosen: T[] = [];
  const seen = new Set<string>();
  const reshaped = new Set<Namespace>();
  const edits: TextEdit[] = [];
  let deferred = false;
  for (const offer of offers) {
    const { fix } = offer;
    if (seen.has(identityOf(fix))) continue;
    const namespaces = fix.edits.flatMap((edit) => reshapedBy(program, edit) ?? []);
    const near = edits.filter(({ file }) => fix.edits.some((edit) => edit.file === file));
    const touches = fix.edits.some((edit) =>
      near.some(({ file, start, end }) => file === edit.file && (start === edit.end || end === edit.start)),
    );
    if (touches || anyOverlap([...near, ...fix.edits]) || namespaces.some((namespace) => reshaped.has(namespace))) {
      deferred = true;
      continue;
    }
    chosen.push(offer);
    seen.add(identityOf(fix));
    edits.push(...fix.edits);
    for (const namespace of namespaces) reshaped.add(namespace);
  }
  return { chosen, deferred };
}
