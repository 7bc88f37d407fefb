import type { Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { initializeSuperFixes } from "../../fixes/hooks/add-super";
import { type Method, methodLabel } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Mixing } from "../../graph/namespace";
import { mixingsWrittenIn } from "../../semantics/chains/written-mixings";
import { methodsWrittenIn } from "../../semantics/code/method-code";
import { isInLibrary } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { onePerPlace } from "../reports";
import type { Rule } from "../rule";
import { code } from "../wording";
import { lateSuperReport } from "./initialize-skips-mixin/late-super";
import { classesInitializedBy, endsChainOfInitializers, unsetStateIn } from "./initialize-skips-mixin/missing-super";
import { unreadMixinReport } from "./initialize-skips-mixin/unread-mixins";
import { initializersBehind } from "./initialize-skips-mixin/variables-set";

function* initializeReports(program: Program, method: Method): Iterable<Report | undefined> {
  if (!method.site) return;
  const hosts = classesInitializedBy(method);
  if (!endsChainOfInitializers(method)) return yield* hosts.map((host) => lateSuperReport(host, method));
  const at = nameOf(method.site);
  for (const host of hosts)
    for (const report of unsetStateIn(program, host, method))
      yield { ...report, at, fixes: () => initializeSuperFixes(method, host) };
  yield unreadMixinReport(program, method);
}

/** For the project's `include` of a gem's module, whose `initialize` cuts off one of the project. */
function* gemReports(program: Program, { host, mixin, site }: Mixing): Iterable<Report> {
  const method = findMethod(mixin, "initialize");
  if (!site || host.kind !== "class" || !method?.site || !isInLibrary(method.site)) return;
  const cutsOffProject = initializersBehind(host, method).some((each) => each.site && !isInLibrary(each.site));
  if (!cutsOffProject || !endsChainOfInitializers(method)) return;
  for (const report of unsetStateIn(program, host, method, code(methodLabel(method))))
    yield { ...report, at: firstLineOf(site) };
}

export const initializeSkipsMixin: Rule = {
  id: "initialize-skips-mixin",
  explanation: {
    summary: "`initialize` without `super` leaves a mixin's state unset",
    reports:
      "An `initialize` that does not call `super`, above a mixin whose own `initialize` sets an `@x` that its methods read. " +
      "Also a mixin's `initialize` that cuts off a class's in the same way (at the `include`, if the mixin is a gem's), " +
      "and a use of the mixin's state above the `super` that sets it up.",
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

  check: (file, program) =>
    onePerPlace([
      ...methodsWrittenIn(program, file)
        .flat()
        .filter(({ name }) => name === "initialize")
        .flatMap((method) => [...initializeReports(program, method)]),
      ...mixingsWrittenIn(program, file).flatMap((mixing) => [...gemReports(program, mixing)]),
    ]),
};
