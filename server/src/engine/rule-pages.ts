import { RULES } from "../rules/index";
import type { Rule } from "../rules/rule";
import { UNNEEDED_SUPPRESSION } from "./suppressions-hints";

export interface Section {
  readonly title: string;
  /** `prose` is Markdown. */
  readonly kind: "prose" | "ruby";
  readonly text: string;
}

/** What there is to read about one id. docs/rules/, `mixin-lens rules` and `mixin-lens explain` all show this. */
export interface RulePage {
  readonly id: string;
  readonly summary: string;
  readonly hasFix: boolean;
  readonly sections: readonly Section[];
}

function pageOf({ id, explanation }: Pick<Rule, "id" | "explanation">): RulePage {
  const { summary, reports, why, example, useInstead, leavesAlone, fix } = explanation;
  return {
    id,
    summary,
    hasFix: fix !== undefined,
    sections: [
      { title: "What it reports", kind: "prose", text: reports },
      { title: "Why", kind: "prose", text: why },
      { title: "Example", kind: "ruby", text: example.trimEnd() },
      { title: "Use instead", kind: "ruby", text: useInstead.trimEnd() },
      { title: "What it leaves alone", kind: "prose", text: leavesAlone },
      { title: "Fix", kind: "prose", text: fix ?? "This rule has no automatic fix." },
    ],
  };
}

/** A diagnostic links to the page of its id, so the hint on suppression comments has one too. */
const UNNEEDED_SUPPRESSION_PAGE = pageOf({
  id: UNNEEDED_SUPPRESSION.id,
  explanation: {
    summary: UNNEEDED_SUPPRESSION.summary,
    reports:
      "As a hint, a `# mixin-lens:disable` comment that covers no finding, or that misspells a rule or a directive.",
    why: "A comment that has outlived its finding hides the next one, and a misspelt one silences nothing.",
    example: "Order.rate # mixin-lens:disable wrong-side-call",
    useInstead: "Order.rate",
    leavesAlone: "Comments in a file that does not parse, whose findings may be gone for only a moment.",
    fix: "Removes the suppression, or corrects the name. Both are unsafe: on a machine with other gems the comment may still be needed.",
  },
});

export const RULE_PAGES: readonly RulePage[] = [...RULES.map(pageOf), UNNEEDED_SUPPRESSION_PAGE];
