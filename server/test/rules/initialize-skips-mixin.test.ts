import { describe, it } from "vitest";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("initialize-skips-mixin", () => {
  it("reports a subclass, where the mixin sets up through a helper", () =>
    checkBroken(`
    module Observable
      attr_reader :observers
      def initialize = reset
      def reset = @observers = []
    end
    class Model; include Observable; end
    class User < Model
      def initialize(name) = @name = name
          ^^^^^^^^^^ warning initialize-skips-mixin: \`Observable#initialize\` never runs for \`User\`: \`@observers\` is nil
    end
    User.new("a").observers << 1
  `));

  it("reports one mixin that cuts off another", () =>
    checkBroken(`
    module Counted
      def initialize = @count = 0
      def count! = @count += 1
    end
    module Tagged
      def initialize = @tags = []
          ^^^^^^^^^^ warning initialize-skips-mixin: \`@count\` is nil when \`count!\` reads it
    end
    class Post
      include Counted
      include Tagged
      def initialize = super
    end
    Post.new.count!
  `));

  it("reports a prepended mixin that cuts off its host", () =>
    checkBroken(`
    module Tagged
      def initialize(*) = @tags = []
          ^^^^^^^^^^ warning initialize-skips-mixin: \`Post#initialize\` never runs
    end
    class Post
      prepend Tagged
      def initialize(title) = @title = title
      def heading = @title.upcase
    end
    Post.new("a").heading
  `));

  it("knows that MonitorMixin needs it", () =>
    checkBroken(`
    require "monitor"
    class Counter
      include MonitorMixin
      def initialize = @count = 0
          ^^^^^^^^^^ warning initialize-skips-mixin: \`MonitorMixin\` never makes its lock
      def count! = synchronize { @count += 1 }
    end
    class Ready; include MonitorMixin; def initialize = mon_initialize; def run = synchronize { 1 }; end
    Counter.new.count!
  `));

  it("is content with a subclass that sets it, and with a guard", () =>
    checkWorking(`
    module Stocked
      def initialize = @shelf = []
      def stock(item) = @shelf << item
    end
    module Noted
      def initialize = @notes = []
      def note(text) = (@notes = [] unless @notes; @notes << text)
    end
    class Room; include Stocked; def initialize = @open = true; end
    class Kitchen < Room; def initialize = (super; @shelf = [0]); end
    class Desk; include Noted; def initialize = @open = true; end
    Kitchen.new.stock(1) && Desk.new.note("a")
  `));

  it("leaves alone state that is set in another way", () =>
    checkWorking(`
    module Stocked
      attr_writer :shelf
      def initialize = stock_up
      def stock_up = @shelf = []
      def stock(item) = @shelf << item
    end
    module Lazy
      def initialize = (@seen = []; @last = nil)
      def seen = (@seen ||= [])
      def last = @last
    end
    class A; include Stocked; def initialize = @shelf = [0]; end
    class B; include Stocked; def initialize = stock_up; end
    class C; include Stocked; def initialize; self.shelf = []; end; end
    class D; include Lazy; def initialize = @name = 1; end
    class Parent; def initialize = @a = 1; def a = @a; end
    class Child < Parent; def initialize = @b = 1; end
    [A, B, C].each { |each| each.new.stock(1) }
    D.new.seen << D.new.last
  `));

  it("reports a use of the mixin above super", () =>
    checkBroken(`
    module Bells
      def initialize = @bells = []
      def bell(name) = @bells << name
    end
    class Tray
      include Bells
      def initialize = (bell(:full); super)
                        ^^^^ warning initialize-skips-mixin: \`@bells\` is still nil here
    end
    class Shelf
      include Bells
      def initialize = (@later = -> { bell(:full) }; super; bell(:empty))
    end
    Shelf.new && Tray.new
  `));

  it("is not silenced by variables with computed names", () =>
    checkBroken(`
    module Events
      def initialize = @handlers = []
      def on(handler) = @handlers << handler
    end
    class Socket
      include Events
      def initialize(options) = options.each { |key, value| instance_variable_set("@#{key}", value) }
          ^^^^^^^^^^ warning initialize-skips-mixin: unless \`@handlers\` is set under a computed name
    end
    Socket.new(port: 1).on(:close)
  `));
});
