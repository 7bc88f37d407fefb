import { describe, expect, it } from "vitest";
import { SourceFile } from "../../src/syntax/source-file";
import { allFindings, engineFor, outliner } from "../support/project";
import { runRuby } from "../support/ruby";
import { checkFindings } from "../support/findings";
import { checkWorking } from "../support/verdicts";

/** The library alone draws the findings that it marks, and its user's program fails in Ruby. */
async function checkLibrary(library, user) {
  const files = checkFindings(library.replace(/^\n( *)/, "\n$1#- lib/kit.rb\n$1"));
  const { error } = await runRuby({ ...files, "main.rb": `require_relative "lib/kit"\n${user}` });
  expect(error).toMatch(/^(RuntimeError|NoMethodError)/);
}

/** The findings of a program that requires a gem, as "rule: the text reported". The program must fail in Ruby. */
async function findingsWithGem(gem, user) {
  const file = new SourceFile("/gems/kit/lib/kit.rb", gem, outliner.outline(gem), "library");
  const library = {
    feature: (name) => (name === "kit" ? file : undefined),
    file: () => undefined,
    filesIn: () => [],
    filesFor: () => [],
    fileBelow: () => undefined,
  };
  expect((await runRuby({ "main.rb": `${gem}\n${user}` })).error).toMatch(/^(RuntimeError|NoMethodError)/);
  return allFindings(engineFor({ "main.rb": `require "kit"\n${user}` }, { library })).map(
    ({ rule, at }) => `${rule}: ${at.file.slice(at)}`,
  );
}

describe("a library's mixin without hosts in view", () => {
  it("has a macro that stores its argument in the module", () =>
    checkLibrary(
      `
      require "active_support/all"
      module Paged
        extend ActiveSupport::Concern
        class_methods do
          def per_page(size) = @@size = size
                               ^^^^^^ warning shared-class-variable: all classes that mix it in share one value
          def size = @@size
        end
      end
      `,
      "class A; include Paged; per_page 1; end; class B; include Paged; per_page 2; end; raise unless A.size == 1",
    ));

  it("defines such a macro in its hook", () =>
    checkLibrary(
      `
      module Paged
        def self.included(base)
          base.class_eval do
            def self.per_page(size) = @@size = size
                                      ^^^^^^ warning shared-class-variable
            def self.size = @@size
          end
        end
      end
      `,
      "class A; include Paged; per_page 1; end; class B; include Paged; per_page 2; end; raise unless A.size == 1",
    ));

  it("sets a class-level variable in its hook, which a subclass lacks", () =>
    checkLibrary(
      `
      module Steps
        def self.included(base)
          base.extend(ClassMethods)
          base.instance_variable_set(:@steps, [])
        end
        module ClassMethods
          def step(name) = @steps << name
                           ^^^^^^ warning class-ivar-not-inherited: nil for any subclass of a class that uses \`Steps\`
        end
      end
      `,
      "class A; include Steps; end; class B < A; step :b; end",
    ));

  it("keeps a macro's options where the instances of a subclass do not find them", () =>
    checkLibrary(
      `
      module Slugged
        def self.included(base) = base.extend(ClassMethods)
        module ClassMethods
          attr_reader :slug_options
                      ^^^^^^^^^^^^^ warning class-ivar-not-inherited
          def slugged(options)
            @slug_options = options
            alias_method :to_param, :slug
          end
        end
        def slug
          options = self.class.slug_options
          options[:prefix]
        end
      end
      `,
      "class A; include Slugged; slugged prefix: 1; end; class B < A; end; B.new.to_param",
    ));

  it("fills a class_attribute that only a class without one gets anew", () =>
    checkLibrary(
      `
      require "active_support/all"
      module Files
        module Macros
          def has_file(name)
            self.files = {} if files.nil?
            files[name] = true
            ^^^^^ warning shared-mutable-default: When a subclass calls \`has_file\`
          end
        end
        module Glue
          def self.included(base)
            base.extend Macros
            base.class_attribute :files
          end
        end
      end
      `,
      "class A; include Files::Glue; has_file :a; end; class B < A; has_file :b; end; raise if A.files[:b]",
    ));

  it("takes the parent's very hash in a lazy reader", () =>
    checkLibrary(
      `
      module Keys
        def keys = @keys ||= superclass.respond_to?(:keys) ? superclass.keys : {}
                   ^^^^^ warning shared-mutable-default: the very object that its parent has
        def key(name, type) = keys[name] = type
      end
      `,
      "class A; extend Keys; end; class B < A; key :b, 1; end; raise if A.keys[:b]",
    ));

  it("asks for the class of a class", () =>
    checkLibrary(
      `
      module Tagged
        def self.included(base) = base.extend(ClassMethods)
        module ClassMethods
          def label = self.class.name
                      ^^^^^^^^^^ warning class-of-class: \`self\` is already the host class here
        end
      end
      `,
      "class A; include Tagged; end; raise unless A.label == 'A'",
    ));

  it("reads on instances what its macro sets on the class", () =>
    checkLibrary(
      `
      module Glazed
        def self.included(base) = base.extend(ClassMethods)
        module ClassMethods
          def glazed_with(*glazes) = @glazes = glazes
        end
        def coats = @glazes.size
                    ^^^^^^^ warning ivar-wrong-self: read on an instance of a class that mixes in \`Glazed\`
      end
      `,
      "class A; include Glazed; glazed_with :ash; end; A.new.coats",
    ));

  it("is a base class whose macro fills one list for all subclasses", () =>
    checkLibrary(
      `
      class Record
        def self.field(name) = (@@fields ||= []) << name
                                ^^^^^^^^ warning inherited-class-variable
        def self.fields = @@fields
      end
      #- spec/record_spec.rb
      class Sample < Record; field :a; end
      class Longer < Sample; field :b; end
      describe(Record) { it { Sample.fields } }
      `,
      "class A < Record; field :a; end; class B < A; field :b; end; raise unless A.fields == [:a]",
    ));

  it("is left alone where it copies, hands down, or is for objects that are no classes", () =>
    checkWorking(`
    #- lib/kit.rb
    require "active_support/all"
    module Copying
      extend ActiveSupport::Concern
      included { class_attribute :rules, default: [] }
      class_methods do
        def rule(name)
          self.rules = rules.dup
          rules << name
        end
      end
    end
    module HandingDown
      def self.included(base) = base.extend(ClassMethods).instance_variable_set(:@steps, [])
      module ClassMethods
        def inherited(child)
          super
          child.instance_variable_set(:@steps, @steps.dup)
        end
        def step(name) = @steps << name
      end
    end
    module Storing
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        attr_reader :glazes
        def glazed_with(*glazes) = @glazes = glazes
      end
      def coats = self.class.glazes.size
    end
    module Timed
      def self.extended(connection) = connection.instance_exec { @times = [] }
      def time(value) = @times << [self.class, value]
    end
  `));
});

describe("a gem that harms the project's classes", () => {
  const gem = (body, hook = "") => `
    require "active_support/all"
    module Kit
      def self.included(base)
        base.extend(ClassMethods)
        ${hook}
      end
      module ClassMethods
        ${body}
      end
    end`;

  it("is reported at the include, for a class variable that two classes set", async () => {
    const user = "class A\n include Kit\n size 1\nend\nclass B\n include(Kit)\n size 2\nend\nraise unless A.size == 1";
    const findings = await findingsWithGem(gem("def size(value = nil) = value ? @@size = value : @@size"), user);
    expect(findings).toEqual(["shared-class-variable: include(Kit)"]);
  });

  it("is reported at the macro's call, if the gem's own base class has the mixin", async () => {
    const source = `${gem("def size(value = nil) = value ? @@size = value : @@size")}\nclass Base; include Kit; end`;
    const user = "class A < Base\n size 1\nend\nclass B < Base\n size 2\nend\nraise unless A.size == 1";
    expect(await findingsWithGem(source, user)).toEqual(["shared-class-variable: size 2"]);
  });

  it("is reported for a class-level variable that a subclass lacks", async () => {
    const source = gem("def step(name) = @steps << name", "base.instance_variable_set(:@steps, [])");
    const user = "class A\n include Kit\nend\nclass B < A\n step :b\nend";
    expect(await findingsWithGem(source, user)).toEqual(["class-ivar-not-inherited: include Kit"]);
  });

  it("is reported for a class_attribute that it fills for a subclass", async () => {
    const source = gem("def step(name) = steps << name", "base.class_attribute :steps, default: []");
    const user = "class A\n include Kit\nend\nclass B < A\n step :b\nend\nraise if A.steps.any?";
    expect(await findingsWithGem(source, user)).toEqual(["shared-mutable-default: include Kit"]);
  });

  it("is reported for a list that its inherited hook hands down", async () => {
    const source = gem(
      "attr_reader :steps\ndef step(name) = @steps << name\ndef inherited(child) = child.instance_variable_set(:@steps, @steps)",
      "base.instance_variable_set(:@steps, [])",
    );
    const user = "class A\n include Kit\nend\nclass B < A\n step :b\nend\nraise if A.steps.any?";
    expect(await findingsWithGem(source, user)).toEqual(["shared-mutable-default: include Kit"]);
  });
});
