import { describe, expect, it } from "vitest";
import { checkFindings } from "../support/findings";
import { engineFor } from "../support/project";
import { checkBroken, checkWorking } from "../support/verdicts";

/** Each withheld finding of a fixture, as "text: kinds". It must draw no finding but those that it marks. */
function withheldIn(fixture) {
  const engine = engineFor(checkFindings(fixture));
  return engine
    .files()
    .flatMap(({ path }) => engine.withheld(path))
    .map(({ at, doubts }) => `${at.file.slice(at)}: ${doubts.map(({ kind }) => kind).join(" ")}`);
}

const SHAPE = "def self.sides = 3\ndef label = sides";

describe("a specific doubt withholds a finding, and says why", () => {
  it.each([
    ["guarded", "def self.sides = 3\ndef label = respond_to?(:sides) && sides"],
    ["named-to-macro", `${SHAPE}\nmeasures :sides`],
    ["named-to-macro", `${SHAPE}\nmachine { event :sides }`],
    ["forwarded", `${SHAPE}\ndef method_missing(name) = self.class.send(name)`],
    ["run-time-code", `${SHAPE}\ndef initialize = define_singleton_method(:sides) { 4 }`],
    ["run-time-code", `${SHAPE}\nKINDS.each { |kind| define_method("#{kind}des") { 4 } }`],
    ["forwarded", `${SHAPE}\nBase.instance_methods.each { |name| define_method(name) { 4 } }`],
    ["descendant-has-it", `${SHAPE}\nclass Square < Shape; def sides = 4; end`],
    ["namesake", "include Unread\ndef self.sides = shared.sides\ndef label = sides"],
    ["namesake", "include Unread\ndef self.sides = 3\ndef label = sides(1, 2)"],
  ])("%s: %s", (kind, body) => {
    expect(withheldIn(`class Shape\n${body}\nend`)).toEqual([`sides: ${kind}`]);
  });

  it("follows a `method_missing` that delegates each name to an instance", () => {
    const registry = `
      class Registry
        attr_reader :rows
        def self.method_missing(name)
          singleton_class.delegate name, to: :new
          send(name)
        end
      end
      Registry.rows`;
    expect(withheldIn(registry)).toEqual([expect.stringMatching(/^rows: .*forwarded/)]);
  });

  it("takes a method that each subclass of an unread base defines for one that the base knows", () => {
    const purge = "class Purge < Tasks::Base; def process(row) = row; end\nPurge.process(1)";
    expect(withheldIn(`${purge}\n      ^^^^^^^ warning wrong-side-call`)).toEqual([]);
    expect(withheldIn(`class Fill < Tasks::Base; def process(row) = 1; end\n${purge}`)).toEqual(["process: forwarded"]);
  });

  it("does not take a macro for Rails' where an unread module extends its caller", () => {
    expect(withheldIn("module Server\nextend Cloud::Attributes\nattribute :network\nend")).toEqual([
      "attribute: library-has-it relies-on-unread",
    ]);
  });

  it("knows the operators of Rails' base classes", () => {
    const model = "class Setting < ActiveRecord::Base\ndef self.[](key) = key\ndef raw = self[:value]\nend";
    expect(withheldIn(model)).toEqual([expect.stringContaining("library-has-it")]);
  });

  it("sees that two files give one name to different classes", () => {
    const fixture = `
      #- a/test/support/post.rb
      class Post; def self.headline = 1; end
      #- b/test/support/fakes.rb
      Post = Struct.new(:headline)
      #- a/test/post_test.rb
      def title = Post.headline
    `;
    expect(withheldIn(fixture)).toEqual(["headline: other-program"]);
  });

  it("names the library that has the method", () => {
    const fixture = "class Order < ActiveRecord::Base\n  def average = 1\nend\nOrder.average";
    expect(withheldIn(fixture)).toEqual(["average: library-has-it"]);
  });

  it("does not count a mailer's action, which is known to work", () => {
    expect(withheldIn("class Mailer < ActionMailer::Base\n  def hello = 1\nend\nMailer.hello")).toEqual([]);
  });
});

describe("a vague doubt lowers an error to a warning", () => {
  it.each([
    ["include Unread", "`Unread`, which was not read, defines it"],
    ["include Object.const_get(ENV['X'])", "the computed argument of `include` defines it"],
    ["class_eval File.read('x')", "the code that `class_eval` evaluates defines it"],
    ["NAMES.each { |name| define_method(name) { 1 } }", "`define_method` defines it under a computed name"],
    ["def method_missing(name) = @table.fetch(name)", "`Shape#method_missing` answers it"],
  ])("%s", (line, sentence) => {
    checkFindings(`
      class Shape
        ${line}
        def self.sides = 3
        def label = sides
                    ^^^^^ warning wrong-side-call: That holds unless ${sentence}.
      end
    `);
  });

  it("makes every fix unsafe", () => {
    const safety = (line) => {
      const engine = engineFor(`class Shape\n${line}\n${SHAPE}\nend`);
      const finding = engine.findings(engine.files()[0].path).find(({ severity }) => severity !== "hint");
      return finding.fixes().map(({ safe }) => safe);
    };
    expect(safety("")).toEqual([true]);
    expect(safety("include Unread")).toEqual([false]);
  });
});

describe("a doubt reaches no further than its cause", () => {
  it("takes neither a shared word nor an option for the name", () => {
    checkFindings(`
      class Shape < Unread
        measures :corner, sides: true
        def self.sides = 3
        def self.corner_count = 3
        def label = sides + corner_count
                    ^^^^^ warning wrong-side-call
                            ^^^^^^^^^^^^ warning wrong-side-call
      end
    `);
  });

  it("does not take another library's file for a part in C", () => {
    checkFindings(`
      require "router/shapes"
      module Shapes
        def sides = 3
      end
      Shapes.sides
             ^^^^^ error wrong-side-call
    `);
  });

  it("does not let a test's stub or a seed script speak for the application", () => {
    checkFindings(`
      #- app/shape.rb
      module Sided; def sides = 3; end
      class Shape
        extend Sided
        def label = sides
                    ^^^^^ error wrong-mixin-verb
      end
      #- spec/support/stubs.rb
      def stub_sides(shape) = shape.define_singleton_method(:sides) { 4 }
      around { |shape| stub_sides(shape) }
      #- db/seeds.rb
      include Sided
    `);
  });

  it("does not take the extend of a Concern without hosts for one of any class", () => {
    checkFindings(`
      module Named; def title = 1; end
      module Titled
        extend ActiveSupport::Concern
        included { extend Named }
      end
      class Book; include Named; end
      Book.title
           ^^^^^ error wrong-mixin-verb
    `);
  });

  it("takes a class that is nested in a mixin for no near miss below an unread base", () => {
    const fixture = `
      module Actions
        def act = 1
        class Migration; def proclaim = 1; end
      end
      class Generator < Unread
        include Actions
        def run = proclaim
      end
    `;
    expect(withheldIn(fixture)).toEqual(["proclaim: namesake"]);
  });
});

describe("the self of a block", () => {
  it("stays where the method only calls its block", () =>
    checkBroken(`
      class Shape
        def self.sides = 3
        def timed(&block) = block && block.call
        def label = timed { sides }
                            ^^^^^ error wrong-side-call
      end
      Shape.new.label
    `));

  it("stays with Ruby's own classes", () =>
    checkBroken(`
      class Pool
        def work = 1
        def self.start = Enumerator.new { work }
                                          ^^^^ error wrong-side-call
      end
      Pool.start.first
    `));

  it("is taken to stay in a method, where the callee was not read", () => {
    checkFindings(`
      class Shape
        def self.sides = 3
        def area = 1
        def label(clock) = clock.timed { sides }
                                         ^^^^^ warning wrong-side-call: unless \`timed\` runs its block with another \`self\`.
        def self.report = Clock.timed { area }
                                        ^^^^ warning wrong-side-call
      end
    `);
  });

  it("is unknown where a class gives it to a macro, or a builder takes it", () =>
    checkWorking(`
      class Form
        def initialize(&block) = instance_eval(&block)
        def sides = 1
      end
      class Shape
        def self.sides = 3
        def self.on_draw(&block) = (@drawer = block)
        def self.draw = new.instance_eval(&@drawer)
        def self.setup = on_draw { form }
        def form = Form.new { sides }
      end
      Shape.setup
      Shape.draw
    `));
});

describe("a call that is written as a symbol", () => {
  it("is followed through method", () =>
    checkBroken(`
      class Shape
        def self.scale(size) = size * 2
        def sizes = [1].map(&method(:scale))
                                    ^^^^^^ error wrong-side-call: \`Shape#scale\` raises NameError
      end
      Shape.new.sizes
    `));

  it("is followed through delegate", () =>
    checkBroken(`
      require "active_support/all"
      module Sided; def self.sides = 3; end
      class Shape
        include Sided
        delegate :sides, to: :class
                 ^^^^^^ error singleton-method-not-mixed-in: \`Shape.sides\` raises NoMethodError
      end
      Shape.new.sides
    `));

  it("is no call where the class has a method called method", () =>
    checkWorking(`
      class Request
        def self.get = 1
        def method(verb) = verb
        def fetch = method(:get)
      end
      Request.new.fetch
    `));
});

describe("a method that no receiver can reach", () => {
  it("is reported where its name is called on unknown receivers", () =>
    checkBroken(`
      module Sided
        def self.side_count = 3
                 ^^^^^^^^^^ warning singleton-method-not-mixed-in: \`side_count\` is called, but never on \`Sided\`
      end
      class Shape; include Sided; end
      Marshal.load(Marshal.dump([Shape.new])).map(&:side_count)
    `));

  it("is left alone where the module is handed on", () =>
    checkWorking(`
      module Sided; def self.side_count = 3; end
      class Shape; include Sided; end
      [Sided].map(&:side_count)
    `));

  it("is reported at the extend that keeps it from instances", () =>
    checkBroken(`
      module Sided; def side_count = 3; end
      class Shape
        extend Sided
        ^^^^^^^^^^^^ warning wrong-mixin-verb: \`side_count\` is called, but never on \`Shape\` itself
      end
      Marshal.load(Marshal.dump(Shape.new)).side_count
    `));

  it("is left alone where the class is handed on", () =>
    checkWorking(`
      module Sided; def side_count = 3; end
      class Shape; extend Sided; end
      Marshal.load(Marshal.dump(Shape)).side_count
    `));

  it("is left alone where a test defines it and only the program calls its name", () =>
    checkFindings(`
      #- lib/stamps.rb
      module Stamps; def self.read(type, text) = type.decode_stamp(text); end
      #- test/stamps_test.rb
      class Decoy; def self.decode_stamp(text) = raise; end
    `));

  it("is reported in a plain class", () =>
    checkBroken(`
      class Shape
        def self.side_count = 3
                 ^^^^^^^^^^ warning wrong-side-call: never on \`Shape\` itself
      end
      Marshal.load(Marshal.dump(Shape.new)).side_count
    `));

  it("is left alone where a hook is given the class", () =>
    checkWorking(`
      module Sided
        def self.included(host) = (@hosts ||= []) << host
        def self.total = @hosts.sum(&:side_count)
      end
      class Shape; include Sided; def self.side_count = 3; end
      def total = Sided.total
    `));

  it("is reported in ClassMethods although nothing calls it", () => {
    checkFindings(`
      module Sided
        extend ActiveSupport::Concern
        class_methods do
          def self.side_count = 3
                   ^^^^^^^^^^ warning singleton-method-not-mixed-in: No host gets \`side_count\`
        end
      end
    `);
  });
});

describe("a mixin with no host in view", () => {
  it("is judged for any host", () => {
    checkFindings(`
      module Brewing
        extend ActiveSupport::Concern
        included { steep_for 3 }
                   ^^^^^^^^^ warning wrong-side-call: here \`self\` is the host class itself
        module ClassMethods
          def blend = leaf_count
                      ^^^^^^^^^^ warning wrong-side-call: unless a host that is not in view defines it
        end
        def self.water = 1
        def steep_for(minutes) = water + self.class.water
                                 ^^^^^ warning singleton-method-not-mixed-in: in any host
                                                    ^^^^^ warning singleton-method-not-mixed-in
        def leaf_count = blend
                         ^^^^^ warning wrong-side-call: \`blend\` is a class method from \`Brewing::ClassMethods\`
      end
    `);
  });

  it("is judged in its hook too", () => {
    checkFindings(`
      module Brewing
        def self.included(base)
          base.extend(ClassMethods)
          base.steep_for(3)
               ^^^^^^^^^ warning wrong-side-call: it is called on the host class itself
          base.class_eval { water + blend }
                            ^^^^^ warning singleton-method-not-mixed-in
          blend
          ^^^^^ error wrong-side-call: here \`self\` is the module \`Brewing\`
        end
        module ClassMethods; def blend = 1; end
        def self.water = 1
        def steep_for(minutes) = minutes
      end
    `);
  });

  it("may expect a class method of its host, or use its own on both sides", () => {
    checkFindings(`
      module Brewing
        def self.included(host) = host.extend(ClassMethods)
        module ClassMethods
          def water = 1
        end
        def water = self.class.water
        def strength = self.class.strength + water
      end
    `);
  });

  it("has the writers of its class attributes", () => {
    checkFindings(`
      module Brewing
        extend ActiveSupport::Concern
        included do
          class_attribute :_blends
          _blends = []
          ^^^^^^^ warning local-shadows-writer
        end
      end
    `);
  });

  it("cannot call a host's macro in its body", () => {
    checkFindings(`
      module Settings; def inheritable(key) = key; end
      module Brewing
        extend ActiveSupport::Concern
        inheritable :strength
        ^^^^^^^^^^^ error wrong-side-call: A module's body runs once
      end
    `);
  });
});

describe("more near misses", () => {
  it("checks a class that only another Ruby declares, and lets it replace nothing", () => {
    const fixture = `
      module Locks
        class Plain; def self.sides = 1; end
        if RUBY_ENGINE == "jruby"
          class Plain; def sides = 2; end
          class Native
            def self.sides = 1
            def full? = sides > 1
                        ^^^^^ error wrong-side-call
          end
        end
        Plain.new.sides
      end
    `;
    expect(withheldIn(fixture)).toEqual(["sides: run-time-code"]);
  });

  it("knows what libraries add to Ruby's own classes", () => {
    const fixture = `
      require "active_support/all"
      class Hash
        def self.deep_merge(*all) = all
        def self.flip(all) = all
        def over(other) = deep_merge(flip(other))
                                     ^^^^ warning wrong-side-call: unless a library adds it to \`Hash\`
      end
    `;
    expect(withheldIn(fixture)).toEqual(["deep_merge: library-has-it"]);
  });

  it("sees that a method of Module takes the call, and refuses its arguments", () =>
    checkBroken(`
      module Periodic; def constants(element, unit) = element; end
      class Handbook; include Periodic; end
      Handbook.constants
      Handbook.constants(:neon, :kelvin)
               ^^^^^^^^^ error wrong-mixin-verb: \`Handbook.constants\` raises ArgumentError
    `));

  it("sees a local that only its own condition reads", () =>
    checkBroken(`
      class Lamp
        attr_accessor :watts
        def fit
          watts = 40 if watts.nil?
          ^^^^^ warning local-shadows-writer
        end
      end
      raise unless Lamp.new.tap(&:fit).watts == 40
    `));

  it("sees a setting of Rails, with no gems", () => {
    checkFindings(`
      class Ledger < ActiveRecord::Base
        table_name = "books"
        ^^^^^^^^^^ warning local-shadows-writer: write \`self.table_name =\`
      end
    `);
  });

  it("sees an outer local that is assigned further down", () =>
    checkBroken(`
      def range = lamp.size
                  ^^^^ error local-behind-scope-gate: Pass it in as an argument.
      lamp = "x"
      range
    `));
});
