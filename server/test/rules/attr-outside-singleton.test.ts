import { describe, it } from "vitest";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("attr-outside-singleton", () => {
  it("reports an accessor that a class body uses", () =>
    checkBroken(`
    class Kettle
      attr_accessor :volts
      self.volts = 230
           ^^^^^ error attr-outside-singleton: \`attr_accessor\` outside \`class << self\` defines \`volts=\` for instances of
    end
  `));

  it("reports a reader in a class method, through a subclass", () =>
    checkBroken(`
    class Kettle
      attr_reader :volts
      @volts = 230
    end
    class Jug < Kettle
      def self.label = "#{volts} V"
                          ^^^^^ error attr-outside-singleton: \`attr_reader\` outside \`class << self\` defines \`volts\` for instances of \`Kettle\`,
    end
    Jug.label
  `));

  it("reports ||= once, in a module that is reopened in another file", () =>
    checkBroken(`
    #- settings.rb
    module Shop
      module Settings
        attr_accessor :currency
      end
    end
    #- main.rb
    require_relative "settings"
    module Shop::Settings
      def self.setup = self.currency ||= "EUR"
                            ^^^^^^^^ error attr-outside-singleton: \`attr_accessor\` outside \`class << self\` defines \`currency\` for whatever
    end
    Shop::Settings.setup
  `));

  it("reports a configure block that is given the module", () =>
    checkBroken(`
    module Speller
      attr_accessor :dialect
      def self.configure = yield(self)
    end
    Speller.configure { |config| config.dialect = "gb" }
                                        ^^^^^^^ error attr-outside-singleton
  `));

  it("reports an included block", () =>
    checkBroken(`
    require "active_support/all"
    module Rated
      extend ActiveSupport::Concern
      included do
        attr_accessor :rate
      end
    end
    class Order; include Rated; end
    Order.rate = 3
          ^^^^ error attr-outside-singleton
  `));

  it("reports a hook that calls attr_accessor on its host", () =>
    checkBroken(`
    module Rated
      def self.included(base)
        base.send(:attr_accessor, :rate)
        base.rate = 3
             ^^^^ error attr-outside-singleton
      end
    end
    class Order; include Rated; end
  `));

  it("reports a hook that calls attr_accessor on the module", () =>
    checkBroken(`
    module Rated
      def self.included(base)
        attr_accessor :rate
      end
    end
    class Order; include Rated; end
    Order.rate = 3
          ^^^^ error attr-outside-singleton: \`attr_accessor\` in \`Rated\` defines \`rate=\` for instances of \`Order\`, not
  `));

  it("reports a mixin's accessor that its ClassMethods use", () =>
    checkBroken(`
    module Rated
      attr_accessor :rate
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        def rated(value) = self.rate = value
                                ^^^^ error attr-outside-singleton
      end
    end
    class Order
      include Rated
      rated 3
    end
  `));

  it("reports a macro that defines an accessor for instances", () =>
    checkBroken(`
    module Settings
      def setting(name, value)
        attr_accessor name
        send("#{name}=", value)
        ^^^^ error attr-outside-singleton
      end
    end
    class Order
      extend Settings
      setting :rate, 3
    end
  `));

  it("reports self.class in an instance method", () =>
    checkBroken(`
    class Kettle
      attr_accessor :count
      def initialize = self.class.count = 1
                                  ^^^^^ error attr-outside-singleton
    end
    Kettle.new
  `));

  it("reports instance_eval, which does not move attr_accessor", () =>
    checkBroken(`
    class Kettle; end
    Kettle.instance_eval { attr_accessor :volts }
    Kettle.volts = 230
           ^^^^^ error attr-outside-singleton
  `));

  it("reports module_function, which does not copy accessors", () =>
    checkBroken(`
    module Speller
      module_function
      attr_accessor :dialect
    end
    Speller.dialect = "gb"
            ^^^^^^^ error attr-outside-singleton
  `));

  it("informs where only the class sets the variable", () =>
    checkWorking(`
    class Kettle
      attr_reader :volts
                  ^^^^^^ information attr-outside-singleton: \`volts\` returns nil.
      @volts = 230
    end
  `));

  it("leaves alone a module that is extended, or extends itself", () =>
    checkWorking(`
    module Mascot
      attr_accessor :mascot
    end
    class Club
      extend Mascot
      @mascot = "otter"
    end
    module Speller
      extend self
      attr_accessor :dialect
      @dialect = "gb"
    end
    [Club.mascot, Speller.dialect]
  `));

  it("leaves alone accessors on both sides", () =>
    checkWorking(`
    class Kettle
      attr_accessor :volts
      class << self
        attr_accessor :volts
      end
      @volts = 230
    end
    Kettle.volts
  `));

  it("leaves alone module_function with the accessor's name", () =>
    checkWorking(`
    module Speller
      attr_accessor :dialect
      module_function :dialect, :dialect=
    end
    Speller.dialect = "gb"
  `));
});
