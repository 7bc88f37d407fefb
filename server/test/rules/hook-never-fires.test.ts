import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("hook-never-fires", () => {
  it("reports a hook without self., and leaves the failing call a hint", () =>
    checkBroken(`
    #- shop/stamped.rb
    module Shop
      module Stamped
        def included(base) = base.extend(ClassMethods)
            ^^^^^^^^ warning hook-never-fires: an ordinary method that \`Shop::Stamped\` passes on to \`Passport\`
        module ClassMethods; def stamp = 1; end
      end
    end
    #- main.rb
    require_relative "shop/stamped"
    class Passport; include Shop::Stamped; end
    Passport.stamp
             ^^^^^ hint hook-never-fires: \`stamp\` comes from the \`included\` hook
  `));

  it("reports extended and prepended without self.", () =>
    checkBroken(`
    LOG = []
    module A; def extended(thing) = LOG << thing; end
                  ^^^^^^^^ warning hook-never-fires
    module B; def prepended(klass) = LOG << klass; end
                  ^^^^^^^^^ warning hook-never-fires
    class Host; extend A; prepend B; end
    raise if LOG.empty?
  `));

  it("reports a hook for a verb that is never used", () =>
    checkBroken(`
    module Timed
      class << self
        def included(base) = base.extend(ClassMethods)
            ^^^^^^^^ warning hook-never-fires: only ever prepended, by \`Job\`
      end
      module ClassMethods; def retries = 3; end
    end
    module Listed
      def self.extended(base) = base.attr_accessor(:list)
               ^^^^^^^^ warning hook-never-fires: only ever included
    end
    class Job; prepend Timed; include Listed; end
    Job.retries
  `));

  it("reports a Concern's block when the Concern is extended", () =>
    checkBroken(`
    module Sized
      extend ActiveSupport::Concern
      included { class_attribute :size }
      ^^^^^^^^ warning hook-never-fires: The \`included\` block never runs
    end
    class Box; extend Sized; end
    Box.size
  `));

  it("reports the mixing or the call where the hook fires for other hosts", () =>
    checkBroken(`
    module Timed
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods; def retries = 3; end
    end
    class Task; include Timed; end
    class Job; prepend Timed; end
               ^^^^^^^^^^^^^ warning hook-never-fires: \`Job\` goes without what it sets up
    class Step; extend Timed; end
    Task.retries + Job.retries + Step.retries
                                      ^^^^^^^ error hook-never-fires: does not run for \`extend\`
  `));

  it("reports a hook that is misnamed, too deep, too late or replaced", () =>
    checkBroken(`
    module Extra; def extra = 1; end
    module A; def self.include(base) = base.extend(Extra); end
                       ^^^^^^^ warning hook-never-fires: is named \`self.included\`
    module B; class << self; def self.included(base) = base.extend(Extra); end; end
                                      ^^^^^^^^ warning hook-never-fires: inside \`class << self\`
    module C; end
    module D
      def self.included(base) = base.extend(Extra)
               ^^^^^^^^ warning hook-never-fires: a later definition
      def self.included(base) = base.attr_reader(:other)
    end
    class Host; include A, B, C, D; end
    module C; def self.included(base) = base.extend(Extra); end
                       ^^^^^^^^ warning hook-never-fires: defined after
    Host.extra
  `));

  it("reports inherited on the wrong side", () =>
    checkBroken(`
    SEEN = []
    module Tracked; def self.inherited(child) = SEEN << child; end
                             ^^^^^^^^^ warning hook-never-fires: this one is on \`Tracked\` itself
    module Watched; def inherited(child) = SEEN << child; end
                        ^^^^^^^^^ warning hook-never-fires: a method of instances
    class Base
      include Tracked, Watched
      def inherited(subclass) = SEEN << subclass
          ^^^^^^^^^ warning hook-never-fires: as a class method of \`Base\`
    end
    class Child < Base; end
    raise if SEEN.empty?
  `));

  it("reports a block in a module that is no Concern", () =>
    checkBroken(`
    module Sized
      included do
      ^^^^^^^^ error hook-never-fires: does not \`extend ActiveSupport::Concern\`
        attr_accessor :size
      end
    end
  `));

  it("reports a class's included, and a module that is extended with one that lacks self.", () =>
    checkBroken(`
    SEEN = []
    module Listed; def included(base) = SEEN << base; end
                       ^^^^^^^^ warning hook-never-fires: without \`self.\`
    class Base
      extend Listed
      def self.included(base) = SEEN << base
               ^^^^^^^^ warning hook-never-fires: The hook for a subclass is \`inherited\`
    end
    class Child < Base; end
    raise if SEEN.empty?
  `));

  it("leaves alone a block where an unknown module may take it", () => {
    checkFindings("module Sized; extend Library::Concern; included { attr_accessor :size }; end");
  });

  it("leaves alone hooks for other modules", () =>
    checkWorking(`
    module Wiring; def included(base) = base.extend(self::ClassMethods); end
    module Sized; extend Wiring; module ClassMethods; def size = 1; end; end
    class Named < Module; def included(base) = base.attr_reader(:label); end
    class Box; include Sized, Named.new; end
    Box.size && Box.new.label
  `));

  it("leaves alone ordinary methods of those names", () =>
    checkWorking(`
    module Loan
      def extended(days) = days + 1
      def included(item) = [item]
    end
    class Book; include Loan; extend Loan; end
    Book.new.included(1) && Book.extended(2)
  `));

  it("leaves alone modules that are ready for several verbs, or refuse one", () =>
    checkWorking(`
    module Both
      def self.included(base) = base.extend(self)
      def both = 1
    end
    module Strict
      def self.included(base) = raise("prepend me")
    end
    module Either
      def self.included(base) = base.attr_reader(:a)
      def self.prepended(base) = base.attr_reader(:b)
    end
    module Later
      def self.included(base) = base.attr_reader(:c)
      def self.install(host) = host.include(self)
    end
    class Host; extend Both; prepend Strict, Either; extend Later; end
    [Class.new].shuffle.each { Later.install(_1) }
  `));

  it("reports a class's included hook, whatever its parameter is called", () =>
    checkBroken(`
    class Plugin
      ALL = []
      def self.included(k) = ALL << k
               ^^^^^^^^ warning hook-never-fires: The hook for a subclass is \`inherited\`
    end
    class Zip < Plugin; end
    raise unless Plugin::ALL == [Zip]
  `));

  it("reports a library's hooks that can fire for no host", () => {
    checkFindings(`
      #- lib/paged.rb
      module Paged
        def included(base) = base.extend(ClassMethods)
            ^^^^^^^^ warning hook-never-fires: passes on to its hosts
        module ClassMethods
          def self.inherited(child) = child.const_set(:SIZE, 1)
                   ^^^^^^^^^ warning hook-never-fires: on \`Paged::ClassMethods\` itself
        end
      end
      module Wiring; def included(base) = base.extend(self::ClassMethods); end
    `);
  });

  it("reports a hook without self. beside its twin, in a module that modules extend too", () =>
    checkBroken(`
    module Limits; MAX = 1; end
    module Limited
      def self.extended(base) = base.singleton_class.include(Limits)
      def included(base) = base.include(Limits)
          ^^^^^^^^ warning hook-never-fires: passes on to \`Field\`
    end
    module Interface; extend Limited; end
    class Field; include Limited; end
    Field::MAX
  `));

  it("reports a mixin's method_added that has no method of its own to see", () =>
    checkBroken(`
    SEEN = []
    module Traced; def self.method_added(name) = SEEN << name; end
                            ^^^^^^^^^^^^ warning hook-never-fires: on \`Traced\` itself
    module Counted; def self.method_added(name) = name; def count = 1; end
    class Job; include Traced, Counted; def run = 1; end
    raise if SEEN.empty?
  `));

  it("reports class_methods in a module that is no Concern, whatever a script includes at its top level", () => {
    checkFindings(`
      #- db/seeds.rb
      include Faker::Helpers
      #- app/models/finder.rb
      module Finder
        class_methods { def lookup = 1 }
        ^^^^^^^^^^^^^ error hook-never-fires: raises NoMethodError
        included { attr_reader :found }
      end
    `);
  });

  it("reports a Concern's block that is given after the last include", () =>
    checkBroken(`
    module Sized; extend ActiveSupport::Concern; end
    class Box; include Sized; end
    module Sized; included { attr_reader :size }; end
                  ^^^^^^^^ warning hook-never-fires: defined after
    Box.new.size
  `));

  it("does not let a test's include excuse the application's hook", () => {
    checkFindings(`
      #- app/models/job.rb
      module Timed; def self.included(base) = base.attr_accessor(:started); end
                             ^^^^^^^^ warning hook-never-fires: only ever prepended
      class Job; prepend Timed; end
      #- test/timed_test.rb
      class TimedTest; def test_it = Class.new { include Timed }; end
    `);
  });
});
