import type { Evidence, Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { initializeSuperFixes } from "../../fixes/hooks/add-super";
import { type Method, methodLabel } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { mixinsIn } from "../../semantics/chains/sides";
import { methodsWrittenIn } from "../../semantics/code/method-code";
import type { Program } from "../../semantics/program";
import type { Rule } from "../rule";
import { atMixing, code, named } from "../wording";
import { stateSkippedBy, unpreparedLibraryCall } from "./skipped-state";

function atMixingOf(host: Namespace, mixin: Namespace): Evidence[] {
  return mixinsIn(host)
    .filter(({ namespace }) => namespace === mixin)
    .flatMap(({ mixing }) => atMixing(mixing));
}

function stateReport(program: Program, method: Method): Report | undefined {
  const state = stateSkippedBy(program, method);
  if (!state || !method.site) return undefined;
  const { host, skipped, variable, write, reader, read } = state;
  return {
    claim: "mistake",
    at: nameOf(method.site),
    message: `This \`initialize\` does not call \`super\`, so ${code(methodLabel(skipped))} never runs for ${named(host)}: ${code(variable)} is nil when ${code(reader.name)} reads it.`,
    related: [
      { at: firstLineOf(write), message: `${code(variable)} would be set here` },
      { at: nameOf(read), message: `${code(variable)} is read here` },
      ...atMixingOf(host, skipped.owner.kind === "module" ? skipped.owner : method.owner),
    ],
    fixes: () => initializeSuperFixes(method, host),
  };
}

function libraryReport(program: Program, method: Method): Report | undefined {
  const { mixin, call } = unpreparedLibraryCall(program, method) ?? {};
  return (
    mixin &&
    call &&
    method.site && {
      claim: "mistake",
      at: nameOf(method.site),
      message: `This \`initialize\` does not call \`super\`, so ${named(mixin)} never makes its lock for ${named(method.owner)}, and ${code(call.name)} raises NoMethodError.`,
      related: [{ at: nameOf(call), message: "This needs the lock" }, ...atMixingOf(method.owner, mixin)],
      fixes: () => initializeSuperFixes(method, method.owner),
    }
  );
}

export const initializeSkipsMixin: Rule = {
  id: "initialize-skips-mixin",
  explanation: {
    summary: "`initialize` without `super` leaves a mixin's state unset",
    reports:
      "An `initialize` that does not call `super`, above a mixin whose own `initialize` sets an `@x` that its methods read. " +
      "Also a mixin's `initialize` that cuts off a class's in the same way.",
    why:
      "`new` calls only the first `initialize` in the ancestors. The others run if each one calls `super`, and an `@x` that nothing has set is nil. " +
      "Ruby 2 warned of such a read under `-w`; Ruby 3 does not. A bare `super` passes on all arguments, and `super()` none.",
    example: `module Stocked
  def initialize
    @shelf = []
  end

  def stock(item) = @shelf << item
end

class Kitchen
  include Stocked

  def initialize(name)
    @name = name
  end
end

Kitchen.new("Galley").stock(:rice)
`,
    useInstead: `module Stocked
  def initialize
    @shelf = []
  end

  def stock(item) = @shelf << item
end

class Kitchen
  include Stocked

  def initialize(name)
    super()
    @name = name
  end
end

Kitchen.new("Galley").stock(:rice)
`,
    leavesAlone:
      "State that the class sets itself or through the mixin's own set-up method, and state that the mixin fills lazily with `||=`.",
    fix:
      "Calls `super` first, with the arguments that the next `initialize` takes; there is no fix if it needs one that is not at hand. " +
      "It is unsafe: the `initialize` that was skipped starts to run.",
  },

  *check(file, program) {
    for (const methods of methodsWrittenIn(program, file)) {
      const found =
        methods[0]?.name === "initialize"
          ? methods.map((method) => stateReport(program, method) ?? libraryReport(program, method)).find((each) => each)
          : undefined;
      if (found) yield found;
    }
  },
};
