import type { Gap } from "../../graph/gap";
import { attachedNamespace } from "../../graph/namespace";
import { inProject } from "../../semantics/loading/origins";
import { describeGaps } from "../causes";
import type { ChainMember } from "../members/members";
import { memberLabel } from "../members/method-rows";
import { type Block, code, count, linkTo, paragraph, say, series, strong } from "../prose";

// Lines that several hovers have.

const MOST_OVERRIDES = 3;
/** Up to this many are given with the modules on both ends. */
const MOST_IN_FULL = 2;

/** "**Overrides** `Order#save` over `Billing`": where one of the project's definitions comes before another. */
export function describeOverrides(members: readonly ChainMember[]): Block[] {
  const pairs = members.flatMap((member) => {
    const { overrides } = member;
    return overrides && inProject(overrides.site) && overrides.body.kind !== "generated" ? [{ member, overrides }] : [];
  });
  const items = pairs.map(({ member, overrides: { owner, site } }) => {
    if (pairs.length > MOST_IN_FULL) return linkTo(member.method.name, member.site);
    const loser = attachedNamespace(owner) ?? owner;
    return say`${code(member.from.label + memberLabel(member), member.site)} over ${code(loser.label, site)}`;
  });
  return items.length > 0 ? [paragraph(say`${strong("Overrides")} ${series(items, MOST_OVERRIDES)}`)] : [];
}

/** The first reason why something may be missing, and how many more there are. */
export function incompleteness(gaps: readonly Gap[]): Block[] {
  const [first, ...others] = describeGaps(gaps);
  if (!first) return [];
  const more = others.length > 0 ? ` (and ${count(others.length, "more reason")})` : "";
  return [paragraph(say`${strong("May be incomplete")} ${first}${more}`)];
}
