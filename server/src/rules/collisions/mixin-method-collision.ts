import type { Report } from "../../evidence/finding";
import { definitionOf, firstLineOf } from "../../evidence/locations";
import type { Method } from "../../graph/method";
import type { Mixing, Namespace } from "../../graph/namespace";
import { railsHelperNamed } from "../../libraries/rails/helpers";
import { isInRails } from "../../libraries/rails/source";
import { mixingsWrittenIn } from "../../semantics/chains/written-mixings";
import { type Hiding, hidingsOf, mixinMethodsIn } from "../../semantics/collisions/hidden-methods";
import { libraryOf } from "../../semantics/collisions/related-mixins";
import type { Program } from "../../semantics/program";
import { onePerPlace } from "../reports";
import type { Rule } from "../rule";
import { railsHelperReport } from "./mixin-method-collision/rails-helper";
import { collisionReport } from "./mixin-method-collision/two-mixins";

/** A collision is reported at the method that wins, or else at the one that is hidden if a library has the winner. */
function methodReports(program: Program, method: Method): (Report | undefined)[] {
  const collisions = hidingsOf(program, method)
    .filter(({ winner }) => winner === method || libraryOf(winner.owner) !== undefined)
    .filter(({ loser }) => !railsHelperNamed(loser.name) || !isInRails(loser.site))
    .map((hiding) => collisionReport(program, hiding, definitionOf(method)));
  return [...collisions, railsHelperReport(program, method)];
}

/** Two gems that collide in a class of the project are reported at the `include` that brings the winner. */
function gemReports(program: Program, { mixin, host, site }: Mixing): (Report | undefined)[] {
  if (!site || libraryOf(mixin) === undefined) return [];
  return program
    .memo(hidingsBetweenGems, mixin)
    .filter((hiding) => hiding.host === host)
    .map((hiding) => collisionReport(program, hiding, firstLineOf(site)));
}

function hidingsBetweenGems(program: Program, mixin: Namespace): Hiding[] {
  const isOtherGem = ({ owner }: Method): boolean => ![undefined, libraryOf(mixin)].includes(libraryOf(owner));
  return [...mixin.methods.values()].flatMap((method) =>
    hidingsOf(program, method).filter(({ winner, loser }) => winner === method && isOtherGem(loser)),
  );
}

export const mixinMethodCollision: Rule = {
  id: "mixin-method-collision",
  explanation: {
    summary: "Two unrelated mixins define one name, so that one gets the other's method",
    reports:
      "A mixin's method that hides the method of an unrelated mixin in one host, where the hidden method's own module calls it. " +
      "Two modules of `app/helpers` that define one name and share a view, whoever calls it. " +
      "A helper with the name of one of Rails' own and other parameters. " +
      "If a gem has the method that wins, the hidden method is reported; if gems have both, the `include`.",
    why:
      "An object has one method for each name: the first in its ancestors. A module's call on `self` is looked up there like any other, " +
      "and `private` gives a method no scope of its own. Rails mixes all of `app/helpers` into every view, in alphabetical order and in front of its own helpers.",
    example: `module Weighed
  def weight_line = "Weight: #{unit(2)}"
  private def unit(number) = "#{number} kg"
end

module Measured
  def length_line = "Length: #{unit(40)}"
  private def unit(number) = "#{number} cm"
end

class Parcel
  include Weighed
  include Measured
end

raise "weighed in centimetres" unless Parcel.new.weight_line == "Weight: 2 kg"
`,
    useInstead: `module Weighed
  def weight_line = "Weight: #{kilograms(2)}"
  private def kilograms(number) = "#{number} kg"
end

module Measured
  def length_line = "Length: #{centimetres(40)}"
  private def centimetres(number) = "#{number} cm"
end

class Parcel
  include Weighed
  include Measured
end

raise "weighed in centimetres" unless Parcel.new.weight_line == "Weight: 2 kg"
`,
    leavesAlone:
      "A method that calls `super`, two equal methods, an abstract method, and a module that includes the other or is declared inside it. " +
      "Also a default that another mixin supplies, as long as the arguments fit: that mixin is prepended, uses other methods of the first or does nothing but override, " +
      "or it does not call the name itself and the default is a mere literal or is overridden by a class too. Hosts that exist only in tests.",
  },

  check: (file, program) =>
    onePerPlace([
      ...mixinMethodsIn(program, file).flatMap((method) => methodReports(program, method)),
      ...mixingsWrittenIn(program, file).flatMap((mixing) => gemReports(program, mixing)),
    ]),
};
