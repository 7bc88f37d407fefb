import { expect, test } from "vitest";
import { hasImaginedHosts, imaginedLandingsOf, landingsOf } from "../../src/semantics/chains/imagined-hosts";
import { purposeOf } from "../../src/semantics/loading/file-purposes";
import { engineFor, relativePath } from "../support/project";

const programOf = (fixture) => engineFor(fixture).program;
const shown = (landings) => landings.map(({ mixin, module, side }) => `${mixin.name}: ${module.name} ${side}`);

test("a file is a gem's, a test's or a program's by the nearest gemspec or application", () => {
  const purposes = {
    "config/application.rb": "program",
    "lib/billing.rb": "program",
    "test/support/doubles.rb": "test",
    "engines/shop/shop.gemspec": "program",
    "engines/shop/lib/shop/test/helper.rb": "gem",
    "engines/shop/app/models/cart.rb": "gem",
    "engines/shop/spec/dummy/lib/seeds.rb": "test",
  };
  const program = programOf(Object.fromEntries(Object.keys(purposes).map((path) => [path, ""])));
  const found = program.files.map((file) => [relativePath(file), purposeOf(program, file)]);
  expect(Object.fromEntries(found)).toEqual(purposes);
});

test("an application's mixin has imagined hosts only until it has a real one", () => {
  const program = programOf(`
    #- config/application.rb
    module Used; end
    module Tested; end
    class Order; include Used; end
    #- test/tested_test.rb
    class Double; include Tested; end
  `);
  const isImagined = (name) => hasImaginedHosts(program, program.graph.namespaceNamed(name));
  expect([isImagined("Used"), isImagined("Tested")]).toEqual([false, true]);
});

test("companions land on the side that a hook, its helper or a Concern gives them", () => {
  const program = programOf(`
    #- lib/tunable.rb
    module Plain; end
    module Tunable
      module Macros; end
      def self.equip(target) = target.instance_exec { extend Macros }
      def self.included(host) = equip(host)
    end
    module Playable
      extend ActiveSupport::Concern
      module ClassMethods; end
      included { include Tunable }
    end
  `);
  const named = (name) => program.graph.namespaceNamed(name);
  expect(shown(landingsOf(program, named("Playable")))).toEqual([
    "Playable: Playable instance",
    "Playable: Tunable instance",
    "Playable: Playable::ClassMethods class",
    "Playable: Tunable::Macros class",
  ]);
  expect(shown(imaginedLandingsOf(program, named("Tunable::Macros")))).toEqual(["Tunable: Tunable::Macros class"]);
  expect(shown(imaginedLandingsOf(program, named("Plain")))).toEqual(["Plain: Plain undefined"]);
});
