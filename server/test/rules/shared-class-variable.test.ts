import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("shared-class-variable", () => {
  it("reports a macro, with the hosts that call it", () =>
    checkBroken(`
    #- widths.rb
    module Checks
      module Widths
        def width(value) = @@width = value
                           ^^^^^^^ warning shared-class-variable: \`@@width\` belongs to \`Checks::Widths\`, so \`Street\` and \`Postcode\` share one value: whichever of them sets it
        def max = @@width
      end
    end
    #- main.rb
    require_relative "widths"
    class Street
      extend Checks::Widths
      ^^^^^^^^^^^^^^^^^^^^^ related: \`Street\` extends
      width 80
      ^^^^^^^^ related: \`Street\` changes it
    end
    class Postcode
      extend Checks::Widths
      ^^^^^^^^^^^^^^^^^^^^^ related
      width 8
      ^^^^^^^ related
    end
    raise unless Street.max == 80
  `));

  it("reports a Concern's list that is filled through its reader", () =>
    checkBroken(`
    require "active_support/all"
    module Tagged
      extend ActiveSupport::Concern
      class_methods do
        def tags = @@tags ||= []
                   ^^^^^^ warning shared-class-variable: what one of them adds
        def tag(name) = tags << name
      end
    end
    class Post; include Tagged; tag :a; end
    class Page; include Tagged; end
    raise unless Page.tags.empty?
  `));

  it("counts a subclass that uses the macro too", () =>
    checkBroken(`
    module Paged
      def self.included(base)
        class << base
          def per_page(count) = @@size = count
                                ^^^^^^ warning shared-class-variable: \`List\` and \`LongList\`
          def size = @@size
        end
      end
    end
    class List; include Paged; per_page 5; end
    class LongList < List; per_page 50; end
    raise unless List.size == 5
  `));

  it("reports a flag, a count and a memo that depend on the host", () =>
    checkBroken(`
    module Audit
      @@on = false
      @@count = 0
      def audited = @@on = true
                    ^^^^ warning shared-class-variable
      def audited? = @@on
      def note = @@count += 1
                 ^^^^^^^ warning shared-class-variable: builds on what the others
      def count = @@count
      def log = @@log ||= "#{table}.log"
                ^^^^^ warning shared-class-variable: the first of them to ask
    end
    class Order; extend Audit; audited; def self.table = "orders"; end
    class Cart; extend Audit; def self.table = "carts"; end
    Order.note
    raise unless [Cart.audited?, Order.count, Cart.count] == [false, 1, 0]
  `));

  it("reports a hook that keeps its last host", () =>
    checkBroken(`
    module Named
      def self.included(base) = @@host = base
                                ^^^^^^ warning shared-class-variable
      def label = @@host.name
    end
    class Cat; include Named; end
    class Dog; include Named; end
    raise unless Cat.new.label == "Cat"
  `));

  it("follows hosts in a loop, and a mattr that is set through two hosts", () =>
    checkBroken(`
    require "active_support/all"
    module Limits
      mattr_accessor :unit
      def limit(value = nil) = value ? @@limit = value : @@limit
                                       ^^^^^^^ warning shared-class-variable
    end
    class A; extend Limits; self.unit = :m; end
                                 ^^^^ warning shared-class-variable
    class B; extend Limits; self.unit = :km; end
    [A, B].each_with_index { |host, index| host.limit index }
    raise unless A.limit == 0
  `));

  it("warns of code that nothing runs yet", () =>
    checkWorking(`
    module Themed
      def theme=(value)
        @@theme = value
        ^^^^^^^ warning shared-class-variable
      end
      def theme = @@theme
    end
    class Page; include Themed; end
    class Mail; include Themed; end
  `));

  it("counts a subclass as a host", () =>
    checkWorking(`
    module Handlers
      @@handlers = {}
      def register(key, handler) = @@handlers[key] = handler
                                   ^^^^^^^^^^ warning shared-class-variable: \`Template\` and \`Inline\` share
      def handler(key) = @@handlers[key]
    end
    class Template; extend Handlers; register :erb, 1; end
    class Inline < Template; end
    Template.handler(:erb)
  `));

  it("only informs of memoised values that are the same for all", () =>
    checkWorking(`
    module Remote
      def client = @@client ||= Object.new
                   ^^^^^^^^ information shared-class-variable
      def square(n) = (@@squares ||= {})[n] ||= n * n
                       ^^^^^^^^^ information shared-class-variable
    end
    class Users; include Remote; end
    class Orders; include Remote; end
    raise unless Users.new.client.equal?(Orders.new.client)
  `));

  it("leaves alone a registry, an entry for each host, and a value that is only read", () =>
    checkWorking(`
    module Plugin
      @@hosts = []
      @@options = {}
      @@version = 2
      def self.extended(base) = @@hosts << base
      def self.hosts = @@hosts
      def option(value) = @@options[self] = value
      def options = @@options[self]
      def version = @@version
    end
    class A; extend Plugin; option 1; end
    class B; extend Plugin; option 2; end
    raise unless A.options == 1 && Plugin.hosts == [A, B]
  `));

  it("only informs of what all hosts collect for the module", () =>
    checkWorking(`
    module Journal
      @@lines = []
      @@serial = 0
      def self.lines = @@lines
      def log(line) = @@lines << line
                      ^^^^^^^ information shared-class-variable
      def next_id = @@serial += 1
                    ^^^^^^^^ information shared-class-variable
    end
    class A; include Journal; end
    class B; include Journal; end
    A.new.log(A.new.next_id)
    B.new.log(B.new.next_id)
    raise unless Journal.lines == [1, 2]
  `));

  it("reports a configuration that is yielded to each host", () =>
    checkBroken(`
    module Configurable
      def config = @@config ||= {}
                   ^^^^^^^^ warning shared-class-variable
      def configure = yield(config)
    end
    class Web; extend Configurable; configure { |c| c[:port] = 80 }; end
    class Mail; extend Configurable; configure { |c| c[:port] = 25 }; end
    raise unless Web.config[:port] == 80
  `));

  it("only informs of a cache, and of what a single host sets", () =>
    checkWorking(`
    module Priced
      @@prices = {}
      def price(key)
        @@prices[key] = key * 2 unless @@prices.key?(key)
        ^^^^^^^^ information shared-class-variable
        @@prices[key]
      end
    end
    module Pooled
      def pool=(value)
        @@pool = value
        ^^^^^^ information shared-class-variable
      end
      def pool = @@pool
    end
    class Base; extend Pooled; include Priced; self.pool = 1; end
    class Cart; include Priced; end
    Base.new.price(Base.pool) + Cart.new.price(1)
  `));

  it("reports a host that overwrites its mixin's variable", () =>
    checkBroken(`
    module Retrying
      @@tries = 3
      def tries = @@tries
    end
    class Upload; include Retrying; @@tries = 10; end
                                    ^^^^^^^ warning shared-class-variable: for \`Ping\` too
    class Ping; include Retrying; end
    raise unless Ping.new.tries == 3
  `));

  it("only informs of a count that no host is asked for, whatever its name", () =>
    checkBroken(`
    module Numbered
      @@last_number = 0
      def number = @number ||= (@@last_number += 1)
                                ^^^^^^^^^^^^^ information shared-class-variable: \`Order\` and \`Invoice\`
    end
    class Order; include Numbered; end
    class Invoice; include Numbered; end
    raise unless [Order.new.number, Invoice.new.number] == [1, 1]
  `));

  it("knows that merge changes a Set, and copies a Hash", () =>
    checkBroken(`
    require "set"
    module Tagged
      @@tags = Set.new
      @@style = { bold: true }
      def tag(*names) = @@tags.merge(names)
                        ^^^^^^ warning shared-class-variable: what one of them adds
      def tags = @@tags
      def style(extra) = @@style.merge(extra)
    end
    class Post; extend Tagged; tag :a; style size: 1; end
    class Page; extend Tagged; tag :b; style size: 2; end
    raise unless Post.tags.to_a == [:a]
  `));

  it("reports a cache of answers that differ by host", () =>
    checkBroken(`
    module Priced
      @@prices = {}
      def price(size) = @@prices[size] ||= quote(size)
                        ^^^^^^^^ warning shared-class-variable: the first of them to ask
    end
    class Tea; include Priced; def quote(size) = size; end
    class Wine; include Priced; def quote(size) = size * 9; end
    raise unless [Tea.new.price(1), Wine.new.price(1)] == [1, 9]
  `));

  it("follows a value through a helper to a method that the mixin does not define", () =>
    checkWorking(`
    module Terminal
      @@coloured = nil
      def coloured?
        @@coloured = probe if @@coloured.nil?
        ^^^^^^^^^^ warning shared-class-variable
        @@coloured
      end
      def probe = run_tool("tput colors") > 2
      def method_missing(*) = 8
    end
    class Prompt; include Terminal; end
    class Pager; include Terminal; end
    raise unless Prompt.new.coloured? && Pager.new.coloured?
  `));

  it("only informs of a count that makes up identifiers", () =>
    checkWorking(`
    module Scratch
      @@count = 0
      def scratch_table
        @@count += 1
        ^^^^^^^ information shared-class-variable
        "scratch_#{@@count}"
      end
    end
    class Import; include Scratch; end
    class Export; include Scratch; end
    raise if Import.new.scratch_table == Export.new.scratch_table
  `));

  it("only informs of a value that one macro hands to the next", () =>
    checkWorking(`
    module Described
      def desc(text) = @@pending = text
                       ^^^^^^^^^ information shared-class-variable

      def step(name)
        (@steps ||= {})[name] = @@pending
        @@pending = nil
      end

      attr_reader :steps
    end
    class Build; extend Described; desc "compiles"; step :compile; end
    class Deploy; extend Described; desc "copies"; step :copy; end
    raise unless Build.steps == { compile: "compiles" }
  `));

  it("reports a value that is cleared by one method and kept for another", () =>
    checkBroken(`
    module Connected
      def connect(url) = @@url = url
                         ^^^^^ warning shared-class-variable
      def url = @@url

      def close
        puts @@url
        @@url = nil
      end
    end
    class Orders; extend Connected; connect "orders"; end
    class Users; extend Connected; connect "users"; end
    raise unless Orders.url == "orders"
  `));

  it("reports a memo that another method reads and clears", () =>
    checkBroken(`
    module Stored
      def table = @@table ||= name.downcase
                  ^^^^^^^ warning shared-class-variable
      def forget
        puts @@table
        @@table = nil
      end
    end
    class Orders; extend Stored; end
    class Users; extend Stored; end
    raise if Orders.table == Users.table
  `));

  it("gives one finding for a switch that a host saves and puts back", () =>
    checkWorking(`
    module Output
      def self.reset = @@level = 0
      reset

      def debug_on(level) = @@level = level
                            ^^^^^^^ warning shared-class-variable
      def debug? = @@level > 0
    end
    class Console
      include Output
      def start = debug_on(1)
      def pause = (@saved, @@level = @@level, 0)
      def resume = @@level = @saved
    end
    class Scanner; include Output; end
    Console.new.start
    raise unless Scanner.new.debug?
  `));

  it("reports a macro although the module can reset its value", () =>
    checkBroken(`
    module Limits
      def self.reset = @@limit = 0
      def limit(value) = @@limit = value
                         ^^^^^^^ warning shared-class-variable
      def maximum = @@limit
    end
    class Street; extend Limits; limit 80; end
    class Postcode; extend Limits; limit 8; end
    raise unless Street.maximum == 80
  `));

  it("reports a cache that is keyed by what the instances of two hosts may both say", () =>
    checkBroken(`
    module Remembered
      @@answers = {}
      def answer = @@answers[name] ||= work_out
                   ^^^^^^^^^ warning shared-class-variable: the first of them to ask with a key
    end
    class Riddle; include Remembered; def name = "a"; def work_out = 1; end
    class Sum; include Remembered; def name = "a"; def work_out = 2; end
    raise unless [Riddle.new.answer, Sum.new.answer] == [1, 2]
  `));

  it("leaves alone a cache whose key has the class in it, through a helper too", () =>
    checkWorking(`
    module Remembered
      def answer = (@@answers ||= {})[cache_key] ||= work_out
      def forget = @@answers.delete(cache_key)
      def cache_key = [self.class, id]
    end
    class Riddle; include Remembered; def id = 1; def work_out = 1; end
    class Sum; include Remembered; def id = 1; def work_out = 2; end
    raise unless [Riddle.new.answer, Sum.new.answer] == [1, 2]
  `));

  it("does not say that += overwrites, and minds no word in a name", () =>
    checkBroken(`
    module Summed
      @@global_total = 0
      def add(amount) = @@global_total += amount
                        ^^^^^^^^^^^^^^ warning shared-class-variable: each of them builds on what the others have put in
    end
    class Sale; include Summed; end
    class Refund; include Summed; end
    raise unless [Sale.new.add(1), Refund.new.add(1)] == [1, 1]
  `));

  it("does not count a test's class as a host", () =>
    checkWorking(`
    #- app/page.rb
    module Themed
      def themes = @@themes ||= folders
                   ^^^^^^^^ information shared-class-variable
    end
    class Page; include Themed; def folders = []; end
    #- test/themed_test.rb
    class PageDouble; include Themed; def folders = []; end
  `));

  it("takes a base class that was not read for a host, and never for a mixin", () =>
    void checkFindings(`
    module Capped
      def cap(value) = @@cap = value
                       ^^^^^ warning shared-class-variable: \`Vendor::Record\` and \`Vendor::Mailer\` share
    end
    Vendor::Record.include Capped
    Vendor::Mailer.include Capped
    Vendor::Record.class_eval "def mode=(value); @@mode = value; end"
  `));

  it("counts Object as a host where it calls the macro itself", () =>
    checkBroken(`
    module Limits
      def limit(value = nil) = value ? @@limit = value : @@limit
                                       ^^^^^^^ warning shared-class-variable: \`Street\` and \`Object\` share
    end
    class Street; extend Limits; limit 80; end
    class Object; extend Limits; limit 8; end
    raise unless Street.limit == 80
  `));
});
