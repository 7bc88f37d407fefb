import type { Frame } from "../../graph/context";
import { asOf } from "../../graph/method-lookup";
import { attachedNamespace, type Mixing, type Namespace } from "../../graph/namespace";
import { listen } from "../../graph/questions";
import { bodyEditBetween } from "../../syntax/body-edit";
import type { Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { type BodyRun, evaluateAfter, type Seam, seamUntil } from "../bodies";
import type { Effect } from "../effects";
import { bearsOnSummary } from "../file-summary";
import { isolated } from "../files";
import type { Loader } from "../loader";
import { modulesBroughtBy, observedEffect, observedGap } from "./observers";
import { retract, settle } from "./records";

/** The namespaces on which a line of a body that does not parse leaves a gap. */
function sidesOf({ scope: { namespace } }: BodyRun): Namespace[] {
  return [namespace, attachedNamespace(namespace) ?? []].flat();
}

/** The effects of some statements that the graph has, if all were contained and nothing else depends on them. */
function separableEffects(
  loader: Loader,
  body: BodyRun,
  statements: readonly Node[],
  seams: readonly Seam[],
): Effect[] | undefined {
  const effects = statements.flatMap((_, index) => seams[index]?.effects);
  if (statements.some((node) => node.kind === "unparsed" && sidesOf(body).some((side) => observedGap(side, node))))
    return undefined;
  return effects.every((effect): effect is Effect => effect !== undefined && !observedEffect(loader, effect))
    ? effects
    : undefined;
}

/** Runs statements at even steps through the time that a seam leaves free. Returns the seams around them, or none if they do not fit or are not contained. */
function runInside(
  loader: Loader,
  file: SourceFile,
  { run, scope, locals }: BodyRun,
  free: Seam,
  statements: readonly Node[],
): Seam[] {
  const { from, to, defaults } = free;
  const frame: Frame = {
    self: scope.namespace,
    definee: scope.namespace,
    scope,
    file,
    activation: undefined,
    locals: { values: new Map(), outer: locals },
    defaults: { ...defaults },
  };
  const step = Math.floor((to - from) / (statements.length + 1));
  const seams: Seam[] = [];
  loader.clock = from;
  loader.run.steps = run.steps;
  for (const [index, node] of statements.entries()) {
    const seam = seamUntil(loader, frame, from + step * (index + 1));
    evaluateAfter(loader, seam, node, frame);
    if (!seam.effects || loader.clock >= seam.to + step) return [];
    seams.push(seam);
  }
  run.steps = loader.run.steps;
  return [...seams, { ...free, from: loader.clock }];
}

function mixingsAmong(effects: readonly Effect[]): Mixing[] {
  return effects.filter((effect) => "mixin" in effect);
}

/** A module that a chain has already is not moved by a later mixing, but it does decide where the rest of that mixing goes. */
function keepOrder(former: ReadonlyMap<Namespace, readonly Namespace[]>, changed: ReadonlySet<Namespace>): boolean {
  const others = (segment: readonly Namespace[]): Namespace[] => segment.filter((each) => !changed.has(each));
  return (
    changed.size === 0 ||
    [...former].every(([namespace, segment]) => {
      const [old, next] = [others(segment), others(namespace.segment)];
      return old.length === next.length && old.every((each, index) => each === next[index]);
    })
  );
}

/**
 * Brings a finished graph to what loading the next version of a file would build, without a replay. It takes the old
 * statements of one class body out, and runs the new ones against the chains and methods of that time. That is the
 * whole difference if all of them are contained, and no question that loading asked touches what they did.
 * False if not, and the graph is then spoilt.
 */
export function amend(loader: Loader, file: SourceFile, next: SourceFile): boolean {
  const edit = bodyEditBetween(file, next);
  const body = edit && loader.bodies.get(edit.node);
  if (!edit || !body || [...edit.removed, ...edit.added].some(bearsOnSummary)) return false;
  const { index, removed, added } = edit;
  const oldSeams = body.seams.slice(index, index + removed.length + 1);
  const free = { ...(oldSeams.at(-1) as Seam), from: (oldSeams[0] as Seam).from };
  const undone = separableEffects(loader, body, removed, oldSeams);
  if (!undone) return false;

  const gone = mixingsAmong(undone).flatMap(modulesBroughtBy);
  for (const effect of undone) retract(loader, effect);
  if (removed.some(({ kind }) => kind === "unparsed")) for (const { gaps } of sidesOf(body)) gaps.length = 0;
  file.amend(next, edit);
  let seams: Seam[] = [];
  const former = loader.graph.chains.revisit(free.from, mixingsAmong(undone), () =>
    isolated(
      loader,
      file,
      () => (seams = listen(() => asOf(free.to, () => runInside(loader, file, body, free, added)))),
    ),
  );
  const done = former && seams.length > 0 ? separableEffects(loader, body, added, seams) : undefined;
  if (!former || !done) return false;

  for (const effect of done) settle(loader, effect);
  body.seams = body.seams.toSpliced(index, oldSeams.length, ...seams);
  return keepOrder(former, new Set([...gone, ...mixingsAmong(done).flatMap(modulesBroughtBy)]));
}
