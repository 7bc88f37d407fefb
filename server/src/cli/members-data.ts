import { methodLabel } from "../graph/method";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import type { Site } from "../syntax/source-file";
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
  return {
    name: method.name,
    side,
    owner: (attachedNamespace(method.owner) ?? method.owner).label,
    from: from.label,
    ...placeData(site),
    visibility,
    macro: makerOf(member),
    overrides: overrides && methodLabel(overrides),
    overriddenBy: overriddenBy && methodLabel(overriddenBy),
  };
}

/** One class or module in the JSON of `mixin-lens members`. */
export function membersAsData(subject: Namespace, members: readonly ChainMember[]): object {
  const gaps = describeGaps(gapsInMembers(subject)).map((gap) => plainPhrase(gap, shownPlace));
  return {
    members: members.filter(({ overriddenBy }) => !overriddenBy).map(memberData),
    overridden: members.filter(({ overriddenBy }) => overriddenBy).map(memberData),
    callbacks: [],
    complete: gaps.length === 0,
    ...(gaps.length > 0 && { gaps }),
  };
}
