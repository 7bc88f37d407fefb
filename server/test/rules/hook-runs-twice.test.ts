import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

/** WebAssembly cannot recover from a real stack overflow, so the wrapper counts its own depth. */
const DEPTH = `(($depth = $depth.to_i + 1) > 20 and raise(SystemStackError))`;

describe("hook-runs-twice", () => {
  it("reports an alias chain that a subclass makes again", () =>
    checkBroken(`
    module Audited
      def self.included(base)
        base.alias_method :plain_save, :save
        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ related: This saves \`save\` each time
        base.alias_method :save, :audited_save
      end
      def audited_save = (${DEPTH}; plain_save)
          ^^^^^^^^^^^^ related: This calls \`plain_save\`
    end
    class Doc; def save = 1; include Audited; end
                             ^^^^^^^^^^^^^^^ related: This runs it too
    class Memo < Doc; include Audited; end
                      ^^^^^^^^^^^^^^^ error hook-runs-twice: \`save\` raises SystemStackError
    Memo.new.save
  `));

  it("leaves a chain alone that wraps a fresh method in each run, under computed names", () =>
    checkWorking(`
    class Record
      def self.tracked(name)
        attr_accessor name
        define_method("#{name}_tracked=") { |value| send("#{name}_plain=", value) if value != send(name) }
        alias_method "#{name}_plain=", "#{name}="
        alias_method "#{name}=", "#{name}_tracked="
      end
    end
    class Person < Record; tracked :email; end
    class Admin < Person; tracked :email; end
    raise unless Admin.new.tap { |admin| admin.email = 1 }.email == 1
  `));

  it("reports a chain in an evaluated string, where another mixin brings the module again", () =>
    checkBroken(`
    module Audited
      def self.included(base) = base.class_eval("alias plain_save save; def save = (${DEPTH}; plain_save)")
    end
    module Versioned; def self.included(base) = base.include(Audited); end
    class Doc
      def save = 1
      include Audited
      include Versioned
      ^^^^^^^^^^^^^^^^^ error hook-runs-twice: The hook of \`Audited\` runs a second time for \`Doc\`
    end
    Doc.new.save
  `));

  it("reports a macro that is called again", () =>
    checkBroken(`
    module Logging
      def logged
        alias_method :unlogged, :save
        define_method(:save) { ${DEPTH}; unlogged }
      end
    end
    class Doc; extend Logging; def save = 1; logged; end
    class Memo < Doc; logged; end
                      ^^^^^^ error hook-runs-twice: \`Logging#logged\` runs a second time
    Memo.new.save
  `));

  it("reports a list that was filled between the two runs", () =>
    checkBroken(`
    module Items
      def self.extended(base) = base.instance_variable_set(:@items, [])
      attr_reader :items
    end
    class Menu; extend Items; items << :soup; end
    class Menu; extend Items; end
                ^^^^^^^^^^^^ warning hook-runs-twice: resets \`@items\`
    raise if Menu.items.empty?
  `));

  it("reports a class_attribute that two mixins each bring along", () =>
    checkBroken(`
    module Fields; def self.included(base) = base.class_attribute(:fields, default: []); end
    module Stamped; def self.included(base) = (base.include(Fields); base.fields += [:at]); end
    module Owned; def self.included(base) = (base.include(Fields); base.fields += [:by]); end
    class Post
      include Stamped
      include Owned
      ^^^^^^^^^^^^^ warning hook-runs-twice: resets \`fields\`
    end
    raise unless Post.fields.size == 2
  `));

  it("reports an unguarded chain in a mixin that a gem leaves to its users", () => {
    checkFindings(`
      #- lib/kit.rb
      module Sharded
        def self.included(base) = base.alias_method_chain(:reload, :primary)
                                  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning hook-runs-twice: \`reload\` raises SystemStackError
        def reload_with_primary = reload_without_primary
      end
      module Captured
        def self.included(base) = (base.alias_method(:plain_capture, :capture); base.prepend(Wrapper))
                                   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ warning hook-runs-twice
        module Wrapper; def capture = plain_capture; end
      end
      module Guarded
        def self.included(base)
          return if base.method_defined?(:plain_save)
          base.class_eval { alias plain_save save; def save = plain_save }
        end
      end
      module Renamed
        def self.included(base) = base.class_eval { alias plain_inspect inspect; def inspect = "renamed" }
      end
    `);
  });

  it("leaves alone guarded hooks, Concerns, a run that loses nothing, and a subclass's own state", () =>
    checkWorking(`
    module Lazy; def self.included(base) = base.class_eval { @items ||= []; singleton_class.attr_reader :items }; end
    module Fresh; def self.included(base) = base.class_eval { @tags = []; singleton_class.attr_reader :tags }; end
    module Chained
      def self.included(base)
        return if base.method_defined?(:plain_inspect)
        base.class_eval { alias plain_inspect inspect; def inspect = plain_inspect }
      end
    end
    module Once
      extend ActiveSupport::Concern
      included { alias_method :plain_to_s, :to_s; def to_s = plain_to_s }
    end
    class Menu
      include Lazy, Fresh, Chained, Once
      items << 1
      include Lazy, Fresh, Chained, Once
      tags << 2
    end
    class Card < Menu; include Lazy, Fresh, Chained, Once; end
    raise if Menu.items.empty? || Menu.tags.empty?
    Card.new.to_s + Card.new.inspect
  `));
});
