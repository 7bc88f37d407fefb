import { methodLabel, originalOf } from "../graph/method";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import type { Callback, Condition } from "../libraries/rails/callbacks/callback";
import type { DroppedCallback } from "../libraries/rails/callbacks/chain";
import type { Stage } from "../libraries/rails/callbacks/run-order";
import { inProject } from "../semantics/loading/origins";
import type { Site } from "../syntax/source-file";
import { authorOf, siteOfCall } from "../views/callbacks/stages";
import { callbackLabel, conditionValues } from "../views/callbacks/wording";
import { describeGaps } from "../views/causes";
import { type ChainMember, gapsInMembers, makerOf } from "../views/members/members";
import { lineOf } from "../views/places";
import { plainPhrase } from "../views/plain-text";
import { shownFile, shownPlace } from "./shown-places";

function placeData(site: Site | undefined): { path?: string; line?: number } {
  return site ? { path: shownFile(site), line: lineOf(site) } : {};
}

function memberData(member: ChainMember): object {
  const { method, side, from, site, visibility, overrides, overriddenBy } = member;
  // As for `source_location`, an alias lies where its code does.
  const original = originalOf(method);
  const isAlias = original !== method;
  return {
    name: method.name,
    side,
    owner: (attachedNamespace(method.owner) ?? method.owner).label,
    from: from.label,
    ...placeData(isAlias && inProject(original.site) ? original.site : site),
    visibility,
    aliasOf: isAlias ? methodLabel(original) : undefined,
    macro: makerOf(member),
    overrides: overrides && methodLabel(overrides),
    overriddenBy: overriddenBy && methodLabel(overriddenBy),
  };
}

function conditionData(condition: Condition): object {
  const { option, skip } = condition;
  return { option, values: conditionValues(condition), skippedAt: skip && placeData(siteOfCall(skip)) };
}

function callbackData(callback: Callback): object {
  const { event, kind, name, conditions, call } = callback;
  return {
    event,
    kind,
    name,
    ...placeData(siteOfCall(call)),
    label: callbackLabel(callback),
    macro: call.name,
    from: authorOf(call).label,
    conditions: conditions.map(conditionData),
  };
}

function droppedData({ callback, reason, by }: DroppedCallback): object {
  return { ...callbackData(callback), reason, droppedAt: placeData(siteOfCall(by)) };
}

/** One class or module in the JSON of `mixin-lens members`. */
export function membersAsData(subject: Namespace, members: readonly ChainMember[], stages: readonly Stage[]): object {
  const gaps = describeGaps(gapsInMembers(subject)).map((gap) => plainPhrase(gap, shownPlace));
  return {
    members: members.filter(({ overriddenBy }) => !overriddenBy).map(memberData),
    overridden: members.filter(({ overriddenBy }) => overriddenBy).map(memberData),
    callbacks: stages.flatMap(({ callbacks }) => callbacks.map(callbackData)),
    droppedCallbacks: stages.flatMap(({ dropped }) => dropped.map(droppedData)),
    complete: gaps.length === 0,
    ...(gaps.length > 0 && { gaps }),
  };
}
