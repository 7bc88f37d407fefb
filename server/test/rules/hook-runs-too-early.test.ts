import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("hook-runs-too-early", () => {
  it("leaves a call alone that a hook makes under a condition that cannot be decided", () =>
    checkWorking(`
    module Keyed
      def self.included(base) = (base.index(:id) if ENV["INDEX_KEYS"])
    end
    class Note
      include Keyed
      def self.index(name) = name
    end
  `));

  it("reports an alias chain over a method that stands further down, and nothing else", () =>
    checkBroken(`
    module Audited
      extend ActiveSupport::Concern
      included do
        alias_method :plain_save, :save
        ^^^^^^^^^^^^ related: This aliases \`save\`
        alias_method :save, :audited_save
      end
      def audited_save = plain_save
    end
    class Doc
      include Audited
      ^^^^^^^^^^^^^^^ error hook-runs-too-early: The hook of \`Audited\` aliases \`save\` before \`Doc\` gets it further down
      def save = true
          ^^^^ related: This comes too late
    end
  `));

  it("reports a macro above the method that it wraps", () =>
    checkBroken(`
    module Memo
      def memoize(name)
        original = instance_method(name)
        define_method(name) { @memo ||= original.bind(self).call }
      end
    end
    class Report
      extend Memo
      memoize :total
      ^^^^^^^^^^^^^^ error hook-runs-too-early: \`memoize\` calls \`instance_method\` for \`total\`
      def total = 1
    end
  `));

  it("reports an alias and a macro above the include that provides their method", () =>
    checkBroken(`
    module Cached
      def self.included(base) = base.define_singleton_method(:expire) { |time| time }
      def key = 1
    end
    class Page
      alias cache_key key
      ^^^^^^^^^^^^^^^^^^^ error hook-runs-too-early: This aliases \`key\`
      expire 60
      ^^^^^^^^^ error hook-runs-too-early: This calls \`Page.expire\`
      include Cached
    end
  `));

  it("reports lists of methods, in included and in inherited", () =>
    checkBroken(`
    module Logged
      def self.included(base) = base.const_set(:LOGGED, base.instance_methods - Object.instance_methods)
    end
    class Command
      def self.inherited(child) = child.const_set(:ACTIONS, child.public_instance_methods(false))
    end
    class Api
      include Logged
      ^^^^^^^^^^^^^^ warning hook-runs-too-early: the list lacks \`get\` and 1 more
      def get = 1
      def put = 2
    end
    class Deploy < Command
    ^^^^^^^^^^^^^^^^^^^^^^ warning hook-runs-too-early: before the body of \`Deploy\` has run
      def run = 1
    end
    raise if Api::LOGGED.empty? && Deploy::ACTIONS.empty?
  `));

  it("reports a constant and a class method that the host defines further down", () =>
    checkBroken(`
    module Enum; def self.included(base) = base::STATES.each { |state| base.attr_reader(state) }; end
    module Searchable; def self.included(base) = base.search_fields; end
    class Order
      include Enum
      ^^^^^^^^^^^^ error hook-runs-too-early: reads \`Order::STATES\`
      include Searchable
      ^^^^^^^^^^^^^^^^^^ error hook-runs-too-early: calls \`Order.search_fields\`
      STATES = %w[open].freeze
      def self.search_fields = []
    end
  `));

  it("reports a dependency whose block needs the block of the Concern that includes it", () =>
    checkBroken(`
    module Paged
      extend ActiveSupport::Concern
      included { self.options = { per_page: 10 } }
    end
    module Listed
      extend ActiveSupport::Concern
      include Paged
      ^^^^^^^^^^^^^ error hook-runs-too-early: from a later step
      included { class_attribute :options }
    end
    class Post; include Listed; end
  `));

  it("reports a test whose answer makes the hook skip its work, or raise", () =>
    checkBroken(`
    module Timed
      def self.included(base)
        return unless base.method_defined?(:perform)
        base.alias_method :untimed, :perform
      end
    end
    module Runnable
      def self.included(base) = (raise NotImplementedError unless base.instance_methods.include?(:perform))
    end
    class Job
      include Timed
      ^^^^^^^^^^^^^ warning hook-runs-too-early: skips what it would do with it
      include Runnable
      ^^^^^^^^^^^^^^^^ error hook-runs-too-early: it finds none, and raises
      def perform = 1
    end
  `));

  it("reports a setting that the hook has used by the time it is made", () =>
    checkBroken(`
    module Slugged
      extend ActiveSupport::Concern
      included do
        class_attribute :slug_column, default: :slug
        attr_accessor slug_column
      end
    end
    class Post
      include Slugged
      ^^^^^^^^^^^^^^^ warning hook-runs-too-early: reads \`slug_column\`
      self.slug_column = :handle
    end
    Post.new.handle
  `));

  it("reports a wrapper and a second name that get the inherited method", () =>
    checkBroken(`
    module Stamped
      def self.included(base)
        original = base.instance_method(:initialize)
        base.define_method(:initialize) { original.bind(self).call; @stamp = 1 }
      end
      attr_reader :stamp
    end
    module Shown; def self.included(base) = base.alias_method(:inspect, :to_s); end
    class Pass
      include Stamped
      ^^^^^^^^^^^^^^^ warning hook-runs-too-early: the later definition replaces the wrapper
      include Shown
      ^^^^^^^^^^^^^ warning hook-runs-too-early: \`inspect\` goes on running \`Kernel#to_s\`
      def initialize = @name = "pass"
      def to_s = @name
    end
    raise unless Pass.new.stamp || Pass.new.inspect == "pass"
  `));

  it("leaves alone defaults, checks for a clash, inherited methods and method_added", () =>
    checkWorking(`
    module Named
      def self.included(base)
        base.attr_reader :name unless base.method_defined?(:name)
        raise "clash" if base.method_defined?(:label)
        base.alias_method :plain_to_s, :to_s
        base.instance_variable_set(:@seen, base.instance_methods(false))
        base.define_singleton_method(:method_added) { |name| @seen << name }
      end
    end
    class Post
      include Named
      def name = 1
      def label = 2
      def to_s = plain_to_s
    end
  `));

  it("leaves alone a list below some of the methods, and a setting that is built on", () =>
    checkWorking(`
    module Exposed
      extend ActiveSupport::Concern
      included do
        const_set(:EXPOSED, instance_methods(false))
        class_attribute :level, default: 1
        self.level += 1
      end
    end
    class Api
      def get = 1
      include Exposed
      self.level = 5
      def helper = 2
    end
  `));

  it("leaves alone a read in a branch that the hook may not take", () =>
    checkWorking(`
    module Sized
      def size(value = nil) = value ? @size = value : @size
      def self.extended(base) = base.size(ENV.fetch("SIZE", nil).nil? ? 1 : nil)
    end
    class Box
      extend Sized
      size 5
    end
  `));

  it("leaves alone a macro that only clears the way for a redefinition", () =>
    checkWorking(`
    module Quiet
      def redefining(name)
        alias_method(name, name) if method_defined?(name)
      end
    end
    class Clock
      extend Quiet
      redefining :tick
      def tick = 1
    end
  `));

  it("takes an alias for a patch of an unread superclass, but warns of a macro above its method", () => {
    checkFindings(`
      module Memo; def memoize(name) = instance_method(name); end
      class Patched < Library::Base
        extend Memo
        alias plain_launch launch
        memoize :total
        ^^^^^^^^^^^^^^ warning hook-runs-too-early: unless \`Library::Base\`, which was not read
        def launch = 1
        def total = 2
      end
    `);
  });
});
