import { describe, it } from "vitest";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("a file that is evaluated in a class", () => {
  it("may call Ruby's macros at its top level", () =>
    checkWorking(`
    #- main.rb
    oven = Class.new
    oven.class_eval(File.read(File.join(__dir__, "ovens/stone.rb")))
    raise unless oven.new.tap(&:light).heat == 400
    #- ovens/stone.rb
    attr_reader :heat
    def light = @heat = 400
  `));

  it("may call a macro that the project gives to every class", () =>
    checkWorking(`
    #- main.rb
    require_relative "lib/notes"
    Class.new.class_eval(File.read(File.join(__dir__, "ovens/stone.rb")))
    #- lib/notes.rb
    module Notes
      def note(text) = text
    end
    class Module; include Notes; end
    #- ovens/stone.rb
    note "slow to heat"
    def light = 400
  `));

  it("may extend a module that is written for classes", () =>
    checkWorking(`
    #- main.rb
    require_relative "lib/fuels"
    class Oven
      def self.burns(fuel) = fuel
    end
    Class.new(Oven).class_eval(File.read(File.join(__dir__, "lib/ovens/stone.rb")))
    #- lib/fuels.rb
    module Fuels
      def parent_fuel = superclass.burns(:wood)
    end
    #- lib/ovens/stone.rb
    burns :coal
    extend Fuels
  `));

  it("may set a class variable, though it calls nothing", () =>
    checkWorking(`
    #- main.rb
    class Oven
      class_eval(File.read(File.join(__dir__, "ovens/stone.rb")))
    end
    raise unless Oven.new.heat == 400
    #- ovens/stone.rb
    @@heat = 400
    def heat = @@heat
  `));

  it("is not one that is required", () =>
    checkBroken(`
    #- main.rb
    require_relative "stone"
    #- stone.rb
    attr_reader :heat
    ^^^^^^^^^^^ error wrong-side-call
  `));

  it("is not a script that calls its own methods", () =>
    checkBroken(`
    #- main.rb
    require_relative "oven"
    attr_reader :heat
    ^^^^^^^^^^^ error wrong-side-call
    def light = @heat = 400
    light
    #- oven.rb
    class Oven; end
  `));

  it("is not the only file", () =>
    checkBroken(`
    attr_reader :heat
    ^^^^^^^^^^^ error wrong-side-call
  `));

  it("still misses the methods that no class body has", () =>
    checkBroken(`
    #- main.rb
    require_relative "fuels"
    include Fuels
    cheapest
    ^^^^^^^^ error singleton-method-not-mixed-in
    #- fuels.rb
    module Fuels
      def self.cheapest = :wood
    end
  `));
});
