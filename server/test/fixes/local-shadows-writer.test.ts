import { describe, it } from "vitest";
import { checkFix } from "../support/fixes";

describe("the fixes of local-shadows-writer", () => {
  it("calls the writer", () =>
    checkFix(
      `
    class Kettle
      attr_accessor :volts
      def initialize
        volts = 230
      end
    end
    raise unless Kettle.new.volts == 230
  `,
      `
    class Kettle
      attr_accessor :volts
      def initialize
        self.volts = 230
      end
    end
    raise unless Kettle.new.volts == 230
  `,
      { safe: false },
    ));

  it("is safe where the assignment raised", () =>
    checkFix(
      `
    class Account
      attr_accessor :balance
      def initialize = @balance = 0
      def deposit(amount)
        balance += amount
        balance
      end
    end
    raise unless Account.new.deposit(1) == 1
  `,
      `
    class Account
      attr_accessor :balance
      def initialize = @balance = 0
      def deposit(amount)
        self.balance += amount
        balance
      end
    end
    raise unless Account.new.deposit(1) == 1
  `,
    ));

  it("changes every assignment to the local", () =>
    checkFix(
      `
    class Lamp
      attr_accessor :state
      def switch(on)
        if on
          state = :on
        else
          state = :off
        end
      end
    end
    lamp = Lamp.new
    lamp.switch(true)
    raise unless lamp.state == :on
  `,
      `
    class Lamp
      attr_accessor :state
      def switch(on)
        if on
          self.state = :on
        else
          self.state = :off
        end
      end
    end
    lamp = Lamp.new
    lamp.switch(true)
    raise unless lamp.state == :on
  `,
      { safe: false },
    ));

  it("assigns the variable inside the writer, which would call itself", () =>
    checkFix(
      `
    class Lamp
      attr_reader :watts
      def watts=(value)
        watts = value
      end
    end
    lamp = Lamp.new
    lamp.watts = 1
    raise unless lamp.watts == 1
  `,
      `
    class Lamp
      attr_reader :watts
      def watts=(value)
        @watts = value
      end
    end
    lamp = Lamp.new
    lamp.watts = 1
    raise unless lamp.watts == 1
  `,
      { safe: false },
    ));

  it("moves the assignment out of class << self", () =>
    checkFix(
      `
    class Metronome
      class << self
        attr_accessor :tempo
        # Andante
        tempo = 96
      end
    end
    raise unless Metronome.tempo == 96
  `,
      `
    class Metronome
      class << self
        attr_accessor :tempo
      end

      # Andante
      self.tempo = 96
    end
    raise unless Metronome.tempo == 96
  `,
      { safe: false },
    ));
});
