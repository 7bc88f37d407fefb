import { describe, it } from "vitest";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("local-shadows-writer", () => {
  it("reports an assignment in initialize", () =>
    checkBroken(`
    class Kettle
      attr_accessor :volts
      def initialize
        volts = 230
        ^^^^^ warning local-shadows-writer: This makes a new local variable \`volts\`, which nothing reads. To call \`Kettle#volts=\`,
      end
    end
    raise unless Kettle.new.volts == 230
  `));

  it("reports a parameter that is assigned to itself", () =>
    checkBroken(`
    class Kettle
      attr_accessor :volts
      def initialize(volts)
        volts = volts
        ^^^^^ warning local-shadows-writer: This assigns the parameter \`volts\`, which nothing reads afterwards. To call
      end
    end
    raise unless Kettle.new(230).volts == 230
  `));

  it("reports arithmetic on a new local", () =>
    checkBroken(`
    class Account
      attr_accessor :balance
      def initialize = @balance = 0
      def deposit(amount)
        balance += amount
        ^^^^^^^ error local-shadows-writer: This makes a new local variable \`balance\`, which is nil, so \`+\` raises NoMethodError.
        balance
      end
    end
    raise unless Account.new.deposit(1) == 1
  `));

  it("reports arithmetic that is spelled out", () =>
    checkBroken(`
    class Account
      attr_accessor :balance
      def initialize = @balance = 0
      def deposit(amount)
        balance = balance + amount
        ^^^^^^^ error local-shadows-writer
      end
    end
    raise unless Account.new.deposit(1) == 1
  `));

  it("reports a method call on the new local", () =>
    checkBroken(`
    class Person
      attr_accessor :name
      def initialize = @name = " a "
      def tidy
        name = name.strip
        ^^^^ error local-shadows-writer
      end
    end
    raise unless Person.new.tidy == "a"
  `));

  it("reports each branch", () =>
    checkBroken(`
    class Lamp
      attr_accessor :state
      def switch(on)
        if on
          state = :on
          ^^^^^ warning local-shadows-writer
        else
          state = :off
          ^^^^^ warning local-shadows-writer
        end
      end
    end
    lamp = Lamp.new
    lamp.switch(true)
    raise unless lamp.state == :on
  `));

  it("reports ||= in a class method", () =>
    checkBroken(`
    class Lamp
      class << self
        attr_accessor :watts
        def setup
          watts ||= 60
          ^^^^^ warning local-shadows-writer
        end
      end
    end
    Lamp.setup
    raise unless Lamp.watts == 60
  `));

  it("reports an included block", () =>
    checkBroken(`
    require "active_support/all"
    module Lit
      extend ActiveSupport::Concern
      included do
        class_attribute :watts
        watts = 60
        ^^^^^ warning local-shadows-writer
      end
    end
    class Lamp; include Lit; end
    raise unless Lamp.watts == 60
  `));

  it("reports a subclass, in another file", () =>
    checkBroken(`
    #- lamp.rb
    require "active_support/all"
    class Lamp
      class_attribute :watts
    end
    #- main.rb
    require_relative "lamp"
    class Spot < Lamp
      watts = 60
      ^^^^^ warning local-shadows-writer
    end
    raise unless Spot.watts == 60
  `));

  it("reports a mixin whose hosts have the writer", () =>
    checkBroken(`
    module Dimming
      def dim
        watts = 10
        ^^^^^ warning local-shadows-writer
      end
    end
    class Lamp
      include Dimming
      attr_accessor :watts
    end
    raise unless Lamp.new.tap(&:dim).watts == 10
  `));

  it("reports a macro of ClassMethods", () =>
    checkBroken(`
    module Lit
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        attr_accessor :watts
        def rated(value)
          watts = value
          ^^^^^ warning local-shadows-writer
        end
      end
    end
    class Lamp
      include Lit
      rated 60
    end
    raise unless Lamp.watts == 60
  `));

  it("reports a block that instance_eval runs", () =>
    checkBroken(`
    class Settings
      attr_accessor :host
      def self.configure(&block) = new.tap { |settings| settings.instance_eval(&block) }
    end
    settings = Settings.configure do
      host = "example"
      ^^^^ warning local-shadows-writer
    end
    raise unless settings.host == "example"
  `));

  it("reports the writer itself", () =>
    checkBroken(`
    class Lamp
      attr_reader :watts
      def watts=(value)
        watts = value
        ^^^^^ warning local-shadows-writer
      end
    end
    lamp = Lamp.new
    lamp.watts = 1
    raise unless lamp.watts == 1
  `));

  it("reports a multiple assignment", () =>
    checkBroken(`
    class Point
      attr_accessor :x, :y
      def reset
        x,
        ^ warning local-shadows-writer
          y = 0, 0
          ^ warning local-shadows-writer
      end
    end
    raise unless Point.new.tap(&:reset).y == 0
  `));

  it("reports a local that another block reads under the same name", () =>
    checkBroken(`
    class Lamp
      attr_accessor :watts
      def tune
        [1].each { watts = 5 }
                   ^^^^^ warning local-shadows-writer
        [2].each { |watts| print watts }
      end
    end
    raise unless Lamp.new.tap(&:tune).watts == 5
  `));

  it("reports the body of class << self", () =>
    checkBroken(`
    class Metronome
      class << self
        attr_accessor :tempo
        # Andante
        tempo = 96
        ^^^^^ warning local-shadows-writer: This makes a new local variable \`tempo\`, which nothing reads. To call \`Metronome.tempo=\`,
      end
    end
    raise unless Metronome.tempo == 96
  `));

  it("reports a hook that means the writer of its host", () =>
    checkBroken(`
    module Lit
      def self.included(base)
        base.singleton_class.attr_accessor :watts
        base.class_eval do
          watts = 60
          ^^^^^ warning local-shadows-writer
        end
      end
    end
    class Lamp; include Lit; end
    raise unless Lamp.watts == 60
  `));

  it("leaves alone a local that is read", () =>
    checkWorking(`
    class Lamp
      attr_accessor :watts
      def double
        watts = 5
        [1].map { watts * 2 }
      end
      def pair
        watts = 5
        { watts: }
      end
      def total
        watts = 0
        [1].each { |n| watts += n }
        watts
      end
      def countdown(watts)
        watts -= 1 while watts > 0
      end
      def sum
        watts = 0
        watts += 1
      end
    end
    Lamp.new.then { |lamp| [lamp.double, lamp.pair, lamp.total, lamp.countdown(2), lamp.sum] }
  `));

  it("leaves alone a local that binding or super reads", () =>
    checkWorking(`
    class Base
      def tune(watts) = watts
    end
    class Lamp < Base
      attr_accessor :watts
      def render
        watts = 5
        binding.local_variable_get(:watts)
      end
      def tune(watts)
        watts = 5
        super
      end
    end
    Lamp.new.then { |lamp| [lamp.render, lamp.tune(1)] }
  `));

  it("leaves alone an argument, a condition, a placeholder and a rescued error", () =>
    checkWorking(`
    class Reply
      attr_accessor :status, :error
      def run
        Array(status = 200)
      end
      def parts
        status, body = [200, "a"]
        body
      end
      def attempt
        raise "x"
      rescue => error
        nil
      end
    end
    Reply.new.then { |reply| [reply.run, reply.parts, reply.attempt] }
  `));

  it("leaves alone a writer of the other side", () =>
    checkWorking(`
    class Lamp
      attr_accessor :watts
      def self.build
        watts = 5
      end
    end
    Lamp.build
  `));

  it("leaves alone the result of a method that stores it itself", () =>
    checkWorking(`
    class Mailer
      attr_accessor :body

      def render = @body = "hello"

      def deliver
        body = render
        :sent
      end
    end
    raise unless Mailer.new.tap(&:deliver).body == "hello"
  `));

  it("leaves alone a copy of the attribute's own value", () =>
    checkWorking(`
    class Job
      attr_accessor :name

      def label
        name = self.name
        -> { "job #{self.name}" }
      end
    end
    raise unless Job.new.label.call == "job "
  `));
});
