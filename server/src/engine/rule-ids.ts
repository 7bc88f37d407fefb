import { RULES } from "../rules/index";
import { UNNEEDED_SUPPRESSION } from "./suppressions-hints";

/** All that can stand as the `rule` of a finding, in the config file or in a suppression comment. */
export const RULE_SUMMARIES: readonly { readonly id: string; readonly summary: string }[] = [
  ...RULES.map(({ id, explanation }) => ({ id, summary: explanation.summary })),
  UNNEEDED_SUPPRESSION,
];

export const RULE_IDS: readonly string[] = RULE_SUMMARIES.map(({ id }) => id);
