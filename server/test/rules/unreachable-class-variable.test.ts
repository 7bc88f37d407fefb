import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("unreachable-class-variable", () => {
  it("reports a variable that only the includer sets", () =>
    checkBroken(`
    module Greeting
      def greet = @@word + @@word
                  ^^^^^^ error unreachable-class-variable: it is looked up in \`Greeting\`, whose body it is written in, and its ancestors, but only \`Host\` sets one
    end
    class Host
      include Greeting
      @@word = "hi"
      ^^^^^^ related: belongs to \`Host\`
    end
    Host.new.greet
  `));

  it("reports a parent that reads its subclass's variable, and a cattr of the host", () =>
    checkBroken(`
    require "active_support/all"
    module Queued
      extend ActiveSupport::Concern
      included { cattr_accessor :queue }
      def route = @@queue
                  ^^^^^^^ error unreachable-class-variable: only \`Job\`
    end
    class Job; include Queued; def tries = @@tries; end
                                           ^^^^^^^ error unreachable-class-variable: only \`Export\`
    class Export < Job; @@tries = 2; end
    Export.new.tries
  `));

  it("reports an update and a reflective read of what is never set", () =>
    checkBroken(`
    class Counter
      def bump = @@count += 1
                 ^^^^^^^ error unreachable-class-variable: none of them sets it
      def self.total = class_variable_get(:@@total)
                       ^^^^^^^^^^^^^^^^^^ error unreachable-class-variable
    end
    Counter.new.bump
  `));

  it("suggests a near name, from an ancestor too", () =>
    checkBroken(`
    class Base; @@registry = {}; end
    class Child < Base
      def find = @@regsitry
                 ^^^^^^^^^^ error unreachable-class-variable: Did you mean \`@@registry\`?
    end
    Child.new.find
  `));

  it("reports the top level once, also in Class.new", () =>
    checkBroken(`
    Widget = Class.new do
      @@made = 0
      ^^^^^^ error unreachable-class-variable: running the code on \`Widget\` does not
      def made = @@made
    end
  `));

  it("reports an eval block inside another module", () =>
    checkBroken(`
    class Lamp; @@watts = 40; end
    module Probe
      def self.watts = Lamp.class_eval { @@watts }
                                         ^^^^^^^ error unreachable-class-variable: only \`Lamp\`
    end
    Probe.watts
  `));

  it("leaves alone what is tested, defaulted, rescued or set in some other way", () =>
    checkWorking(`
    require "active_support/all"
    class Store
      mattr_accessor :a
      def self.setup(name) = class_variable_set("@@b_#{name}", 1)
      def self.later = class_eval("@@c = 1")
      def read = [@@a, @@b_x, @@c, (@@d if defined?(@@d)), @@e ||= 1, (@@f rescue nil)]
    end
    Store.class_eval "def g = @@a"
  `));

  it("is only a warning with an unseen superclass, and silent without evidence", () =>
    void checkFindings(`
    class Order < Vendor::Record
      @@statuses = []
      def a = @@statusses
              ^^^^^^^^^^^ warning unreachable-class-variable
      def b = @@logger
    end
  `));

  it("is silent around a syntax error", () =>
    void checkFindings(`
    class Order
      def a = @@rate
      def b(
        @@rate = 1
    end
  `));

  it("reports a variable that the module around it sets under a misspelt name", () =>
    checkBroken(`
    module Stocked
      @@ingredents = []
      module ClassMethods
        def stocks(name) = @@ingredients << name
                           ^^^^^^^^^^^^^ error unreachable-class-variable: only \`Stocked\` sets one like it
      end
    end
    class Pantry; extend Stocked::ClassMethods; stocks :rice; end
  `));
});
