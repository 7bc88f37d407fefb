import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("super-without-target", () => {
  it("reports a mixin's super where no host has the method", () =>
    checkBroken(`
    module Cached
      def self.included(base) = base.extend(ClassMethods)
                                ^^^^^^^^^^^^^^^^^^^^^^^^^ related: \`Store\` extends
      module ClassMethods; def fetch(id) = super; end
                                           ^^^^^ error super-without-target: has a class method \`fetch\`
    end
    class Store; include Cached; end
    Store.fetch(1)
  `));

  it("reports the one host that lacks a target and gets there", () =>
    checkBroken(`
    module Logged; def save = [:log, super]; end
                                     ^^^^^ error super-without-target: NoMethodError for \`Note\`: nothing after \`Logged\`
    class Record; def save = 1; end
    class Order < Record; include Logged; end
    class Draft; include Logged; end
    class Note; include Logged; end
    Note.new.save
  `));

  it("reports a reopened class that means its own earlier method", () =>
    checkBroken(`
    class Price; def label = "1"; end
    class Price; def label = "$" + super; end
                                   ^^^^^ error super-without-target: replaces the earlier one
    Price.new.label
  `));

  it("reports arguments that end up at the initialize of Object", () =>
    checkBroken(`
    module Counted
      def initialize(*) = (super; @count = 0)
                           ^^^^^ error super-without-target: raises ArgumentError for \`Tally\`
    end
    class Tally; include Counted; def initialize(name) = super; end
    Tally.new("a")
  `));

  it("reports a bare super in define_method, whether or not the macro has run", () =>
    checkBroken(`
    module Wrapping
      def throttle(name) = prepend(Module.new { define_method(name) { |*| super } })
                                                                          ^^^^^ error super-without-target: RuntimeError
      def override(name, &body) = define_method(name, &body)
    end
    class Name
      extend Wrapping
      override(:to_s) { super.upcase }
                        ^^^^^ error super-without-target: RuntimeError
    end
    Name.new.to_s
  `));

  it("does not take the super of a method that a macro defines for the macro's own", () =>
    checkWorking(`
    module Wrapping; def shout(name) = prepend(Module.new { define_method(name) { super().upcase } }); end
    class Name; extend Wrapping; shout :to_s; end
    Name.new.to_s
  `));

  it("leaves alone guards, idle hosts, method_missing and Ruby's own classes", () =>
    checkWorking(`
    module Logged
      def save = defined?(super) ? super : 1
      def reload = (super rescue nil)
      def destroy = super
      def initialize(*) = super()
      define_method(:to_s) { super() }
    end
    class Record; def destroy = 1; end
    class Order < Record; include Logged; end
    class Note; include Logged; end
    class Ghost; def method_missing(name) = name; end
    class Spook < Ghost; def haunt = super; end
    class Failure < StandardError; def initialize(text) = super; end
    class Point < Struct.new(:x); def initialize(x) = super; def x = super; end
    [Order.new.destroy, Note.new.save, Note.new.reload, Note.new.to_s, Spook.new.haunt, Failure.new("a"), Point.new(1).x]
  `));

  it("leaves alone a chain with an unread part after the method, but not before it", () => {
    checkFindings(`
      module Logged; def publish = super; end
      class Order < Library::Base; include Logged; end
      class Note
        prepend Library::Tracing
        def archive = super
                      ^^^^^ error super-without-target
      end
    `);
  });
});
