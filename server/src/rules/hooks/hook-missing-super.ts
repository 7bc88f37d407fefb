import type { Report } from "../../evidence/finding";
import { definitionOf, nameOf } from "../../evidence/locations";
import { hookSuperFixes } from "../../fixes/hooks/add-super";
import { type Method, methodLabel } from "../../graph/method";
import { methodsWrittenIn } from "../../semantics/code/method-code";
import { CHAINED_HOOKS, type CutOff, cutBy } from "../../semantics/hooks/missing-super/cut-off";
import { verbOfHook } from "../../semantics/hooks/hooks";
import type { Rule } from "../rule";
import { atDefinition, code, named } from "../wording";

function describe({ name }: Method, cut: CutOff): Pick<Report, "message" | "related"> {
  const { subject } = cut;
  const lacks = `${code(name)} does not call \`super\`, so`;
  const whom = `${name === "inherited" ? "subclasses of " : verbOfHook(name) ? "hosts of " : ""}${named(subject)}`;
  const declared = subject.declarations
    .slice(0, 1)
    .map((site) => ({ at: nameOf(site), message: `${named(subject)} is declared here` }));
  switch (cut.kind) {
    case "hook":
      return {
        message: `${lacks} ${code(methodLabel(cut.next))} never runs for ${whom}.`,
        related: [...atDefinition(cut.next, "This hook is cut off"), ...declared],
      };
    case "framework":
      return { message: `${lacks} ${named(cut.base)} never sets up the ${whom}.`, related: declared };
    case "mixing":
      return {
        message: `${lacks} ${named(subject)} never joins the ancestors of its host: Ruby's own ${code(name)} is what puts it there.`,
        related: declared,
      };
    case "block":
      return {
        message:
          `${code(`self.${name}`)} overrides the Concern's own ${code(name)}, so the ${code(`${name} do`)} below calls this method instead, and ` +
          `${cut.raises ? "raises ArgumentError for want of a host" : "without `super` its block is lost"}.`,
        related: [{ at: nameOf(cut.call), message: "This block never reaches the Concern" }],
      };
  }
}

export const hookMissingSuper: Rule = {
  id: "hook-missing-super",
  explanation: {
    summary: "A hook without `super` cuts off another hook",
    reports:
      "An `inherited`, `included`, `extended`, `prepended` or `method_added` that does not call `super`, where an ancestor has a hook that would run next. " +
      "Also a `self.included` that takes the block of a Concern's `included do`, and an `append_features` that never mixes its module in.",
    why:
      "A hook is an ordinary method: Ruby calls the first one in the singleton class's ancestors, and no other. " +
      "The hooks of superclasses and of extended modules run only if each one passes the call on.",
    example: `class Model
  def self.models = (@models ||= [])

  def self.inherited(subclass)
    super
    Model.models << subclass
  end
end

class Paged < Model
  def self.inherited(subclass)
    subclass.const_set(:PAGE_SIZE, 20)
  end
end

class Album < Paged; end

raise "Album is not registered" unless Model.models.include?(Album)
`,
    useInstead: `class Model
  def self.models = (@models ||= [])

  def self.inherited(subclass)
    super
    Model.models << subclass
  end
end

class Paged < Model
  def self.inherited(subclass)
    super
    subclass.const_set(:PAGE_SIZE, 20)
  end
end

class Album < Paged; end

raise "Album is not registered" unless Model.models.include?(Album)
`,
    leavesAlone:
      "A hook with nothing to cut off, one that nothing sets off, one that calls the other through an alias or does its work again, an `inherited` that overwrites all that the other would set, and one that is empty or raises.",
    fix: "Calls `super` first in the hook. It is unsafe: the hook that was cut off starts to run.",
  },

  *check(file, program) {
    for (const methods of methodsWrittenIn(program, file)) {
      for (const method of CHAINED_HOOKS.test(methods[0]?.name ?? "") ? methods : []) {
        const cut = cutBy(program, method);
        const at = cut && definitionOf(method);
        if (!cut || !at) continue;
        const claim = cut.kind === "block" && cut.raises ? "raises" : "mistake";
        yield { claim, at, ...describe(method, cut), fixes: () => hookSuperFixes(method, cut) };
        break;
      }
    }
  },
};
