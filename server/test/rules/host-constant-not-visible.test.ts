import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkFix } from "../support/fixes";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("host-constant-not-visible", () => {
  it("reports a constant of the class that a compact name leaves out", () =>
    checkBroken(`
      class Card; LIMIT = 3; end
      module Card::Capped
        def full? = LIMIT > 1
                    ^^^^^ error host-constant-not-visible: Ruby looks for it from \`Card::Capped\`, where this code is written, and not in \`Card\`.
      end
      class Card; include Capped; end
      Card.new.full?
    `));

  it("reports one in a method that a hook defines on the host", () =>
    checkBroken(`
      module Capped
        def self.included(host)
          host.class_eval do
            def full? = LIMIT > 1
                        ^^^^^ error host-constant-not-visible
          end
        end
      end
      class Card; LIMIT = 3; include Capped; end
      Card.new.full?
    `));

  it("leaves alone one that resolves, or is tested", () =>
    checkWorking(`
      class Card
        LIMIT = 3
        module Capped; def full? = LIMIT > 1; end
        include Capped
      end
      module Sized; def size = defined?(LIMIT) ? LIMIT : self.class::LIMIT; end
      Card.include Sized
      [Card.new.full?, Card.new.size]
    `));

  it("leaves alone a library's class that a host has a namesake of", () => {
    checkFindings(`
      require "logger"
      module Logged; def log = Logger.new; end
      class Card; class Logger; end; include Logged; end
      class Board; def log = Logger.new; end
    `);
  });

  it("asks the host's class", () =>
    checkFix(
      `
        module Capped; def full? = LIMIT > 1; end
        class Card; LIMIT = 3; include Capped; end
        Card.new.full?
      `,
      `
        module Capped; def full? = self.class::LIMIT > 1; end
        class Card; LIMIT = 3; include Capped; end
        Card.new.full?
      `,
    ));

  it("asks an extended class itself, unsafely if a host lacks the constant", () =>
    checkFix(
      `
        module Capped; def limit = LIMIT; end
        class Card; LIMIT = 3; extend Capped; end
        class Board; extend Capped; end
        Card.limit
      `,
      `
        module Capped; def limit = self::LIMIT; end
        class Card; LIMIT = 3; extend Capped; end
        class Board; extend Capped; end
        Card.limit
      `,
      { safe: false },
    ));
});
