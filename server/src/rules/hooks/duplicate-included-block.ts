import { doubtsAboutConditions } from "../../evidence/load-doubts";
import { nameOf } from "../../evidence/locations";
import { secondBlockError } from "../../libraries/concern";
import { callAt } from "../../semantics/code/call-at";
import { refusalsIn } from "../../semantics/loading/load-errors";
import type { Rule } from "../rule";
import { code, named } from "../wording";

export const duplicateIncludedBlock: Rule = {
  id: "duplicate-included-block",
  explanation: {
    summary: "A Concern has a second `included` or `prepended` block",
    reports:
      "A second `included do` or `prepended do` for one ActiveSupport::Concern, in the same body, in a reopening, or called on it from outside.",
    why:
      "A Concern keeps one block for each verb, and raises `MultipleIncludedBlocks` or `MultiplePrependBlocks` when it is given another. " +
      "Old versions of Rails let the second replace the first without a word. Merge the two, or put the second into a Concern of its own.",
    example: `require "active_support/all"

module Rated
  extend ActiveSupport::Concern

  included do
    class_attribute :top_score, default: 5
  end

  included do
    attr_accessor :score
  end
end
`,
    useInstead: `require "active_support/all"

module Rated
  extend ActiveSupport::Concern

  included do
    class_attribute :top_score, default: 5
    attr_accessor :score
  end
end
`,
    leavesAlone: "One `included` block beside one `prepended` block, and blocks in different branches of a condition.",
  },

  *check(file, program) {
    for (const refusal of refusalsIn(program, file)) {
      if (refusal.kind !== "second-block" || !program.graph.loadTogether(refusal.first.file, file)) continue;
      const { hook, subject, site, first } = refusal;
      const isFirstCertain = !callAt(program, first)?.conditional;
      yield {
        claim: "raises",
        at: nameOf(site),
        message: `This raises ${secondBlockError(hook)}: ${named(subject)} already has its ${code(hook)} block, and a Concern takes only one.`,
        related: [{ at: nameOf(first), message: `The first ${code(hook)} block` }],
        doubts: doubtsAboutConditions({ ...refusal, site: first, certain: isFirstCertain || refusal.certain }, refusal),
      };
    }
  },
};
