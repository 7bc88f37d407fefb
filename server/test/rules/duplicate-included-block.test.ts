import { describe, it } from "vitest";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("duplicate-included-block", () => {
  it("reports a second block in a reopening", () =>
    checkBroken(`
    #- rated.rb
    module Rated
      extend ActiveSupport::Concern
      prepended { attr_reader :score }
      ^^^^^^^^^ related: The first \`prepended\` block
    end
    #- main.rb
    require_relative "rated"
    module Rated
      prepended { attr_reader :stars }
      ^^^^^^^^^ error duplicate-included-block: MultiplePrependBlocks
    end
  `));

  it("leaves alone one block for each verb, and one for each branch", () =>
    checkWorking(`
    module Rated
      extend ActiveSupport::Concern
      prepended { attr_reader :score }
      if ENV["STARS"]
        included { attr_reader :stars }
      else
        included { attr_reader :points }
      end
    end
  `));

  it("warns of a second block under a condition", () =>
    checkBroken(`
    module Rated
      extend ActiveSupport::Concern
      included { attr_reader :score }
      included { attr_reader :stars } unless ENV["PLAIN"]
      ^^^^^^^^ warning duplicate-included-block: unless a condition
    end
  `));
});
