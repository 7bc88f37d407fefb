import type { Doubt } from "../../../evidence/doubts";
import type { Evidence, Report } from "../../../evidence/finding";
import { doubtsAboutMethodObjects, doubtsAboutOrder } from "../../../evidence/load-doubts";
import { firstLineOf, nameOf } from "../../../evidence/locations";
import { chainGapsOf, hasAncestor } from "../../../graph/ancestors";
import { type Method, originalOf } from "../../../graph/method";
import type { Namespace } from "../../../graph/namespace";
import { successorOf } from "../../../semantics/chains/shadowing";
import { subjectOf } from "../../../semantics/chains/sides";
import { superCallsIn, superFindsNothing } from "../../../semantics/chains/super-target";
import {
  callsSuper,
  codeContains,
  codeOf,
  onlyRaises,
  repeats,
  survivesAsAlias,
} from "../../../semantics/code/method-code";
import { hookRunsAround, hookThatDefined, mixinThatDefined } from "../../../semantics/hooks/hook-runs";
import { originOf } from "../../../semantics/loading/origins";
import type { Program } from "../../../semantics/program";
import { liesWithin } from "../../../syntax/containment";
import type { Site } from "../../../syntax/source-file";
import { superKeyword } from "../../reports";
import { atDefinition, code, named } from "../../wording";

function atHookRun({ site, cause, owner }: Method): Evidence[] {
  return site && cause
    ? [{ at: firstLineOf(originOf(site, cause)), message: `This defines it on ${named(owner)}` }]
    : [];
}

function textOf(method: Method): string | undefined {
  const body = codeOf(method);
  return body?.file.slice(body.node).replace(/\s+/g, " ");
}

/** Whether the method that `winner` overwrote is gone, with nothing like it in its place. */
function isLostTo(winner: Method, lost: Method): boolean {
  if (!lost.site || lost.site.node === winner.site?.node) return false;
  if (lost.body.kind === "undefined" || lost.body.kind === "inherited") return false;
  const isSameText = textOf(lost) !== undefined && textOf(lost) === textOf(winner);
  if ((isSameText && !callsSuper(winner)) || survivesAsAlias(lost, winner.owner)) return false;
  return !codeContains(winner, (node) => node.kind === "call" && /^(bind|bind_call|call)$/.test(node.name));
}

function doubtsAboutLoss(program: Program, winner: Method, lost: Method): Doubt[] {
  return [
    ...doubtsAboutOrder(program, lost, winner, subjectOf(winner.owner)),
    ...doubtsAboutMethodObjects(program, lost, winner.owner),
  ];
}

/** A mixin's method that lies on its host itself, where one that calls `super` has taken its place. */
export function replacedSuperTarget(method: Method): { lost: Method; mixin: Namespace } | undefined {
  const lost = method.replaced;
  const mixin = lost && callsSuper(method) ? mixinThatDefined(lost) : undefined;
  return lost && mixin && isLostTo(method, lost) ? { lost, mixin } : undefined;
}

/** For `super` in a method that took the place of the one which it means to call. */
export function brokenSuperReport(program: Program, method: Method): Report | undefined {
  const { lost, mixin } = replacedSuperTarget(method) ?? {};
  const [call] = lost ? superCallsIn(method) : [];
  if (!lost || !mixin || !call) return undefined;
  const raises = superFindsNothing(method.owner, method);
  // What an accessor or a macro defined may have a counterpart further up, which this means to call.
  if (!raises && !(codeOf(lost) && hookThatDefined(lost))) return undefined;
  // Nothing is lost with a method that only passes the call on, or whose work this one does again.
  if (!raises && repeats(method, lost)) return undefined;
  const outcome = raises ? "raises NoMethodError" : `skips the ${code(lost.name)} of ${named(mixin)}`;
  return {
    claim: raises ? "raises" : "mistake",
    at: superKeyword(call),
    message:
      `\`super\` ${outcome}: ${named(mixin)} defined ${code(lost.name)} on ${named(method.owner)} itself, ` +
      "so this definition replaces it. Only a method in a module stays behind to be overridden.",
    related: [...atDefinition(lost, "This definition is replaced"), ...atHookRun(lost)],
    doubts: doubtsAboutLoss(program, method, lost),
  };
}

/** The aliases that a class has made of one of its names. */
function aliasesOf({ owner, name }: Method): Method[] {
  return [...owner.methods.values()].filter(({ body }) => body.kind === "alias" && body.originalName === name);
}

/** An alias chain that found nothing to wrap has run too early, and is reported as that. */
function isAliasChain(method: Method): boolean {
  const mayHaveOriginal = (alias: Method): boolean =>
    originalOf(alias) !== alias || chainGapsOf(alias.owner).length > 0;
  return method.body.kind === "alias" && aliasesOf(method).some(mayHaveOriginal);
}

/** For a wrapper that a hook put on the host, by `def` or by an alias chain, and that the host's own `def` replaces. */
export function lostWrapperReport(program: Program, method: Method): Report | undefined {
  const [lost, winner] = method.cause ? [method, successorOf(method)] : [method.replaced, method];
  if (!lost?.site || !winner || winner.cause || !method.site) return undefined;
  const mixin = hookThatDefined(lost);
  if (!mixin || callsSuper(winner) || onlyRaises(winner) || !isLostTo(winner, lost)) return undefined;
  // A wrapper is reported where it is written. An alias has no code of its own, so there the host's `def` is.
  if (method === lost ? !callsSuper(lost) : !isAliasChain(lost)) return undefined;
  const other =
    method === lost
      ? atDefinition(winner, "This definition replaces it")
      : atDefinition(lost, "This wrapper is replaced");
  return {
    claim: "mistake",
    at: nameOf(method.site),
    message:
      `The ${code(lost.name)} of ${named(mixin)} never runs for ${named(lost.owner)}: its hook puts that wrapper on ` +
      `the class itself, where the later ${code(`def ${lost.name}`)} replaces it.`,
    related: [...other, ...atHookRun(lost)],
    doubts: doubtsAboutLoss(program, winner, lost),
  };
}

/** A mixin may override what it has brought in itself. */
function buildsOn(rival: Namespace, mixin: Namespace, lost: Method): boolean {
  return hasAncestor(rival, mixin) || hookRunsAround(lost.cause).some(({ receiver }) => receiver === rival);
}

/** A `def` above the `include` in one body was meant to stay. A patch from outside is meant to replace. */
function standsAboveMixing(lost: Method, trigger: Site): boolean {
  const { site, cause, owner } = lost;
  if (!site || cause) return false;
  return subjectOf(owner).declarations.some((body) => liesWithin(site, body) && liesWithin(trigger, body));
}

/** For a host's method, or another hook's, that a hook overwrites. */
export function replacedByHookReport(program: Program, lost: Method): Report | undefined {
  const winner = successorOf(lost);
  const rival = winner && hookThatDefined(winner);
  if (!winner?.site || !rival || !lost.site || !codeOf(winner) || !isLostTo(winner, lost)) return undefined;
  // An alias chain means to keep the old method. Where that fails, a `prepend` or a second run is at fault.
  if (aliasesOf(lost).some(({ time }) => time > lost.time)) return undefined;
  const mixin = hookThatDefined(lost);
  // A winner that calls `super` is reported there.
  if (mixin && (buildsOn(rival, mixin, lost) || callsSuper(winner))) return undefined;
  if (!mixin && !standsAboveMixing(lost, originOf(winner.site, winner.cause))) return undefined;
  return {
    claim: "mistake",
    at: nameOf(lost.site),
    message:
      `This ${code(lost.name)} is lost in ${named(lost.owner)}: the hook of ${named(rival)} later defines ` +
      `${code(lost.name)} on the host itself, which replaces ${mixin ? `the one from ${named(mixin)}` : "it"}.`,
    related: [...atDefinition(winner, "This definition replaces it"), ...atHookRun(winner)],
    doubts: doubtsAboutLoss(program, winner, lost),
  };
}
