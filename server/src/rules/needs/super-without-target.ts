import { methodsWrittenIn } from "../../semantics/code/method-code";
import { onePerPlace } from "../reports";
import type { Rule } from "../rule";
import { implicitArgumentReports } from "./super-without-target/implicit-arguments";
import { missingTargetReports } from "./super-without-target/missing-target";

export const superWithoutTarget: Rule = {
  id: "super-without-target",
  explanation: {
    summary: "`super` has nothing to call",
    reports:
      "A `super` where nothing later in a host's ancestors has the method, or where it hands arguments to the `initialize` of Object. " +
      "If other hosts of a mixin have a target, the code must show that the method runs for this one. " +
      "Also a bare `super` in a block that `define_method` makes into a method.",
    why:
      "`super` goes on along the ancestors of the receiver's class, so in a mixin it depends on the host. An included module stands behind " +
      "its host, and cannot reach the host's own method; a second `def` in one class replaces the first. " +
      "A block has no method parameters for a bare `super` to pass on, so Ruby refuses it there.",
    example: `module Retried
  def deliver
    super
  rescue IOError
    retry
  end
end

class Courier
  include Retried

  def send_off = :sent
end

Courier.new.deliver
`,
    useInstead: `module Retried
  def deliver
    super
  rescue IOError
    retry
  end
end

class Courier
  prepend Retried

  def deliver = :sent
end

Courier.new.deliver
`,
    leavesAlone:
      "A method that tests `defined?(super)` or rescues NoMethodError, a chain with an unread part or a `method_missing` after the method, " +
      "and a mixin without hosts.",
  },

  check: (file, program) =>
    onePerPlace([
      ...implicitArgumentReports(program, file),
      ...methodsWrittenIn(program, file).flatMap((methods) => [...missingTargetReports(program, methods)]),
    ]),
};
