import { forwardingDoubts } from "../../../evidence/calls/forwarding";
import { doubtOfGap } from "../../../evidence/calls/gaps";
import { libraryDoubt } from "../../../evidence/calls/library-names";
import type { Doubt } from "../../../evidence/doubts";
import type { Claim } from "../../../evidence/finding";
import type { Method } from "../../../graph/method";
import { definitionsInChain, gapsFor } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { mixingOf, subjectOf } from "../../../semantics/chains/sides";
import { callAt } from "../../../semantics/code/call-at";
import type { LoadStep } from "../../../semantics/loading/fixed-order";
import { originOf } from "../../../semantics/loading/origins";
import type { Program } from "../../../semantics/program";
import { liesWithin } from "../../../syntax/containment";
import type { Site } from "../../../syntax/source-file";
import { code } from "../../wording";

/** A step of loading whose code we can point at. */
export interface PlacedStep extends LoadStep {
  readonly site: Site;
}

/** Code that wanted something of a class before the class had it. */
export interface EarlyUse {
  readonly host: Namespace;
  readonly use: PlacedStep;
  /** What would have had to come first, oldest first. */
  readonly needed: readonly [PlacedStep, ...PlacedStep[]];
  readonly claim: Claim;
  /** What the code does, as a verb and its object: "aliases `bake`". */
  readonly action: string;
  /** What comes of it, as a clause: "this raises NameError". */
  readonly outcome: string;
  readonly doubts: readonly Doubt[];
}

/** The calls that led to a step, from the statement in a class body down to the step's own code. */
function pathTo({ site, cause }: PlacedStep): Site[] {
  const path = [site];
  for (let each = cause; each; each = each.outer) if (each.site.node !== path[0]?.node) path.unshift(each.site);
  return path;
}

/** Where the ways to two steps part: the statement that leads to each, and whether a hook runs both of these. */
export function forkOf(use: PlacedStep, needed: PlacedStep): { early: Site; late: Site; inHook: boolean } | undefined {
  const [toUse, toNeeded] = [pathTo(use), pathTo(needed)];
  const depth = toUse.findIndex(({ node }, index) => node !== toNeeded[index]?.node);
  const [early, late] = [toUse[depth], toNeeded[depth]];
  return early && late && { early, late, inHook: depth > 0 };
}

/** Whether one statement in a class body set off both steps. */
export function haveOneTrigger(a: PlacedStep, b: PlacedStep): boolean {
  return originOf(a.site, a.cause).node === originOf(b.site, b.cause).node;
}

/** Whether the code itself puts a step after a use: both come from one body of the host, and not from two files. */
export function followsInBody(host: Namespace, use: PlacedStep, needed: PlacedStep): boolean {
  if (needed.time < use.time) return false;
  const origins = [use, needed].map(({ site, cause }) => originOf(site, cause));
  return subjectOf(host).declarations.some((body) => origins.every((origin) => liesWithin(origin, body)));
}

export function hasSite<T extends LoadStep>(step: T): step is T & PlacedStep {
  return step.site !== undefined;
}

/** Each definition that a class has had for a name, oldest first. */
function historyOf(method: Method | undefined): Method[] {
  return method ? [...historyOf(method.replaced), method] : [];
}

/** The methods of a name that `holder` got after a use, each with the `def` or the `include` that gave it. */
export function laterMethods(holder: Namespace, name: string, use: PlacedStep): { method: Method; step: PlacedStep }[] {
  return definitionsInChain(holder, name)
    .flatMap(historyOf)
    .filter(({ body }) => body.kind !== "undefined")
    .flatMap((method) => {
      const step = method.owner === holder ? method : mixingOf(holder, method.owner);
      return step && hasSite(step) && followsInBody(holder, use, step) ? { method, step } : [];
    })
    .sort((a, b) => a.step.time - b.step.time);
}

/** What speaks against the claim that `holder` had no such method before `later` came. */
export function doubtsAboutEarlierMethod(program: Program, holder: Namespace, use: PlacedStep, later: Method): Doubt[] {
  const { name } = later;
  const own = new Set(laterMethods(holder, name, use).map(({ method }) => method));
  const other = definitionsInChain(holder, name)
    .flatMap(historyOf)
    .find((method) => !own.has(method));
  const sentence = `another ${code(name)} may be loaded first`;
  return [
    ...(other ? [{ kind: "load-order", site: other.site, sentence } as const] : []),
    ...(callAt(program, use.site)?.guarded ? [guardedUse(use.site)] : []),
    ...[libraryDoubt(program, holder, name) ?? []].flat(),
    ...forwardingDoubts(holder),
    ...gapsFor(holder, name).flatMap((gap) => doubtOfGap(gap, name) ?? []),
  ];
}

function guardedUse(site: Site): Doubt {
  return { kind: "guarded", site, sentence: "the code is ready for that" };
}
