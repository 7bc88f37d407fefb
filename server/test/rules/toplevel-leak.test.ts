import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("toplevel-leak", () => {
  it("reports one name in two task files, with the evidence", () =>
    checkBroken(`
    #- main.rb
    def namespace(name) = yield
    def task(name, &block) = ($tasks ||= {})[name] = block
    require_relative "lib/tasks/a.rake"
    require_relative "lib/tasks/b.rake"
    raise unless $tasks[:a].call == :a
    #- lib/tasks/a.rake
    namespace :a do
      task(:a) { source }
      def source = :a
          ^^^^^^ information toplevel-leak
    end
    #- lib/tasks/b.rake
    namespace :b do
      def source = :b
          ^^^^^^ warning toplevel-leak: in a.rake
    end
  `));

  it("reports one name in two namespaces of a file", () =>
    void checkFindings(`
    #- lib/tasks/data.rake
    namespace :import do
      def path = "in"
          ^^^^ related: The other \`path\`
    end
    namespace :export do
      namespace :all do
        def path = "out"
            ^^^^ warning toplevel-leak: A \`namespace\` is no scope
      end
    end
  `));

  it("reports a task's method that replaces an initializer's, and one of the Rakefile", () =>
    void checkFindings(`
    #- Rakefile
    def version = 1
    #- config/initializers/log.rb
    def log(text) = Rails.logger.info(text)
        ^^^ information toplevel-leak
    #- lib/tasks/sync.rake
    def log(text) = puts(text)
        ^^^ warning toplevel-leak: in log.rb
    def version = 2
        ^^^^^^^ warning toplevel-leak: in Rakefile
  `));

  it("reports a method that hides one of Kernel's", () =>
    checkBroken(`
    #- lib/files.rb
    def open(name) = name
        ^^^^ warning toplevel-leak: hides Ruby's own \`Kernel#open\`
    #- lib/reader.rb
    raise if open("/none") == "/none"
  `));

  it("reports an include that hides one of Kernel's", () =>
    checkBroken(`
    #- lib/money.rb
    module Money; def format(cents) = cents.to_s; end
    include Money
    ^^^^^^^^^^^^^ warning toplevel-leak: \`Money#format\`
    #- lib/clock.rb
    format("%d", 1)
  `));

  it("reports two includes that bring one name", () =>
    checkBroken(`
    #- lib/a.rb
    module Metric; def unit = :m; end
    include Metric
    ^^^^^^^^^^^^^^ information toplevel-leak
    #- lib/b.rb
    module Imperial; def unit = :ft; end
    include Imperial
    ^^^^^^^^^^^^^^^^ warning toplevel-leak
    #- lib/c.rb
    raise unless unit == :m
  `));

  it("reports a word that a builder's block loses", () =>
    checkBroken(`
    #- lib/page.rb
    def title(text) = text
        ^^^^^ warning toplevel-leak: no longer gets to \`Builder#method_missing\`
    #- lib/xml.rb
    class Builder
      def tags = @tags ||= []
      def method_missing(name, *) = tags << name
    end
    module Xml
      def self.build(&block) = Builder.new.tap { |builder| builder.instance_eval(&block) }
    end
    raise unless Xml.build { title "a" }.tags == [:title]
  `));

  it("reports a call with a receiver that a public method takes", () =>
    checkBroken(`
    #- lib/colors.rb
    module Colors; def red = 31; end
    include Colors
    ^^^^^^^^^^^^^^ warning toplevel-leak: \`Settings#method_missing\`
    #- lib/settings.rb
    class Settings; def method_missing(name) = name; end
    raise unless Settings.new.red == :red
  `));

  it("reports a call that a presenter means to pass on", () =>
    checkBroken(`
    #- lib/report.rb
    def total = 0
        ^^^^^ warning toplevel-leak
    #- lib/order.rb
    class Order; def total = 5; end
    #- lib/presenter.rb
    class Presenter
      def method_missing(name) = Order.new.public_send(name)
      def line = "Sum: #{total}"
    end
    raise unless Presenter.new.line == "Sum: 5"
  `));

  it("knows that a call with a receiver passes a private method by, and that BasicObject has none", () =>
    checkWorking(`
    #- lib/a.rb
    def color = :none
        ^^^^^ information toplevel-leak: The same holds for 1 more
    def twice(n) = n * 2
    #- lib/b.rb
    class Settings; def method_missing(name) = name; def four = twice(2); end
    class Blank < BasicObject; def method_missing(name) = name; def own = color; end
    raise unless [Settings.new.color, Blank.new.own, Settings.new.four] == [:color, :color, 4]
  `));

  it("only notes a wrapper, a guarded definition and equal definitions", () =>
    checkWorking(`
    #- lib/a.rb
    def warn(*texts) = super("!", *texts)
        ^^^^ information toplevel-leak
    def root = "/"
    unless respond_to?(:then)
      def then = yield(self)
    end
    #- lib/b.rb
    def root = "/"
        ^^^^ information toplevel-leak
    if RUBY_PLATFORM.include?("mingw")
      def null = "NUL"
    else
      def null = "/dev/null"
    end
  `));

  it("keeps apart the tasks of two projects, and methods that each task defines for itself", () =>
    void checkFindings(`
    #- one/lib/tasks/a.rake
    task(:a) { def step = 1 }
                   ^^^^ information toplevel-leak
    task(:b) { def step = 2 }
    def path = 1
    #- two/lib/tasks/a.rake
    def path = 2
        ^^^^ information toplevel-leak
  `));

  it("leaves scripts, tests, templates and the main object's own methods alone", () =>
    void checkFindings(`
    #- bin/setup.rb
    def open = 1
    #- report.rb
    include Comparable
    def format = 1
    puts format
    #- test/test_helper.rb
    def open = 2
    #- lib/generators/thing/templates/thing.rb
    def open = 3
    #- lib/tool.rb
    def open = 4
    open if __FILE__ == $0
    #- lib/tasks/a.rake
    extend Comparable
    def self.open = 5
  `));
});
