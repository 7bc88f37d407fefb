import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("hook-on-intermediate-module", () => {
  it("reports the include, two modules away from the call", () =>
    checkBroken(`
    module Traceable
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods; def trace(name) = name; end
    end
    module Billing
      include Traceable
      ^^^^^^^^^^^^^^^^^ error hook-on-intermediate-module: runs once, for \`Billing\`, and not for \`Till\`: \`Till.trace\` raises
    end
    module Shop; include Billing; end
    class Till
      include Shop
      trace :charge
      ^^^^^ hint hook-on-intermediate-module
    end
  `));

  it("reports a Concern's class methods", () =>
    checkBroken(`
    module Searchable
      extend ActiveSupport::Concern
      class_methods { def search = [] }
    end
    module Content; end
    Content.send(:include, Searchable)
    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error hook-on-intermediate-module: \`Content\` is no Concern
    class Post; include Content; end
    Post.search
  `));

  it("reports a Concern's block that calls a macro of classes", () =>
    checkBroken(`
    module Sized
      extend ActiveSupport::Concern
      included { class_attribute :size }
    end
    module Boxed; include Sized; end
                  ^^^^^^^^^^^^^ error hook-on-intermediate-module: It calls \`class_attribute\`
    class Crate; include Boxed; end
  `));

  it("reports a macro that the final class has", () =>
    checkBroken(`
    class Model; def self.validates(name) = name; end
    module Named
      def self.included(base)
        base.class_eval { validates :name }
      end
    end
    module Person; include Named; end
                   ^^^^^^^^^^^^^ error hook-on-intermediate-module: It calls \`validates\`
    class User < Model; include Person; end
  `));

  it("warns of a macro from a library that was not read", () => {
    checkFindings(`
      module Tagged
        extend ActiveSupport::Concern
        included { has_many :tags }
      end
      module Content; include Tagged; end
                      ^^^^^^^^^^^^^^ warning hook-on-intermediate-module: It calls \`has_many\`
      class Post < ApplicationRecord; include Content; end
    `);
  });

  it("reports class-level state that stays on the module", () =>
    checkBroken(`
    module Counted
      def self.included(base) = base.instance_variable_set(:@count, 0)
      def count = self.class.instance_variable_get(:@count)
    end
    module Stock; include Counted; end
                  ^^^^^^^^^^^^^^^ warning hook-on-intermediate-module: \`@count\` is set on the module
    class Shelf; include Stock; end
    Shelf.new.count + 1
  `));

  it("reports a list of hosts that gets the module", () =>
    checkBroken(`
    module Plugin
      def self.all = (@all ||= [])
      def self.included(base) = all << base
    end
    module Exporter; include Plugin; end
                     ^^^^^^^^^^^^^^ warning hook-on-intermediate-module: its list of hosts
    class Csv; include Exporter; end
    raise unless Plugin.all.include?(Csv)
  `));

  it("reports a plain hook inside a Concern, whose class method was to override another", () =>
    checkBroken(`
    module Archived
      def self.included(base) = base.extend(Naming)
      module Naming; def table = "archive"; end
    end
    module Stored; extend ActiveSupport::Concern; include Archived; end
                                                  ^^^^^^^^^^^^^^^^ warning hook-on-intermediate-module: \`table\` is still the superclass's
    class Model; def self.table = "live"; end
    class Post < Model; include Stored; end
    raise unless Post.table == "archive"
  `));

  it("reports an alias of a method that only the class has", () =>
    checkBroken(`
    module Logged; def self.included(base) = base.alias_method(:plain_run, :run); end
    module Tools; include Logged; end
                  ^^^^^^^^^^^^^^ error hook-on-intermediate-module: an alias of \`run\`
    class Job; def run = 1; include Tools; end
  `));

  it("leaves alone a hook that arms itself again, and effects that the module uses", () =>
    checkWorking(`
    module Traceable
      module Arming
        def included(base)
          base.extend(base.is_a?(Class) ? ClassMethods : Arming)
        end
      end
      extend Arming
      module ClassMethods; def trace = 1; end
    end
    module Macros
      def self.included(base) = base.define_singleton_method(:flag) { |name| attr_accessor(name) }
    end
    module Billing; include Traceable, Macros; flag :paid; end
    class Till; include Billing; trace; end
    Till.new.paid
  `));

  it("reports a library's module that needs on its hosts what the hook gave to itself", () => {
    checkFindings(`
      #- lib/kit.rb
      module Options
        def self.included(base) = base.extend(ClassMethods)
        def all = self.class.settings
        module ClassMethods; def settings = {}; end
      end
      module Worker
        include Options
        ^^^^^^^^^^^^^^^ warning hook-on-intermediate-module: \`self.class.settings\` raises
        def queue = self.class.settings[:queue]
      end
      module Boot; include Options; settings; end
    `);
  });
});
