import { describe, expect, it } from "vitest";
import { checkFindings } from "../support/findings";
import { runRuby } from "../support/ruby";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("constant-in-mixin-block", () => {
  it("reports a constant that the hosts share", () =>
    checkBroken(`
    module Labelled
      extend ActiveSupport::Concern
      included do
        LABEL ||= name
        ^^^^^ warning constant-in-mixin-block: \`A\` and \`B\` share the one that the first of them made
        class Error < StandardError; end
              ^^^^^ warning constant-in-mixin-block: is set on \`Labelled\`
      end
    end
    class A; include Labelled; end
    class B; include Labelled; end
    raise if A::Error == B::Error && A::LABEL == B::LABEL
  `));

  it("informs while there is one host", () =>
    checkWorking(`
    module Phased
      extend ActiveSupport::Concern
      included { PHASES = [1] }
                 ^^^^^^ information constant-in-mixin-block: A second host would overwrite it
    end
    class Job; include Phased; end
    Job::PHASES
  `));

  it("reports a constant of class << base that the host reads", () =>
    checkBroken(`
    module Framing
      def self.included(base)
        class << base
          FRAMES = 10
          ^^^^^^ error constant-in-mixin-block: on the singleton class of \`Hive\`
        end
      end
    end
    class Hive
      include Framing
      def frames = FRAMES
    end
    Hive.new.frames
  `));

  it("reports a constant of class_eval, which goes to the top level", () =>
    checkBroken(`
    class Hive; def frames = self.class::FRAMES; end
    Hive.class_eval { FRAMES = 10 }
                      ^^^^^^ warning constant-in-mixin-block: is set at the top level
    Hive.new.frames
  `));

  it("reports two blocks that set one constant", () =>
    checkBroken(`
    class A; end
    class B; end
    A.class_eval { LIMIT = 1; def limit = LIMIT }
                   ^^^^^ warning constant-in-mixin-block: Another block then overwrites it
    B.class_eval { LIMIT = 2; def limit = LIMIT }
    raise unless A.new.limit == 1
  `));

  it("reports an assignment in a hook, which Ruby does not parse", async () => {
    const files = checkFindings(`
      module Framing
        def self.included(base)
          base.class_eval { FRAMES = 10 }
                            ^^^^^^ error constant-in-mixin-block: SyntaxError
        end
      end
    `);
    expect((await runRuby(files)).error).toMatch(/^SyntaxError/);
  });

  it("reports a constant that was to override the superclass's", () =>
    checkBroken(`
    class Base; LIMIT = 1; end
    Large = Class.new(Base) { LIMIT = 2 }
                              ^^^^^ warning constant-in-mixin-block: finds that of \`Base\`
    raise unless Large::LIMIT == 2
  `));

  it("leaves alone what lands where it is used", () =>
    checkWorking(`
    module Framing
      extend ActiveSupport::Concern
      included do
        self::WIDTH = name.size
        const_set(:HEIGHT, 2)
        class_eval "DEPTH = 3"
        SHARED = 4 unless defined?(SHARED)
        class << self
          OWN = 5
          def own = OWN
        end
      end
    end
    class A; include Framing; end
    class B; include Framing; end
    A::WIDTH + B::HEIGHT + A::DEPTH + B::SHARED + A.own
  `));

  it("reports the block of the concern shorthand, and one that a library leaves to its users", () => {
    checkFindings(`
      #- lib/phased.rb
      module Phased
        extend ActiveSupport::Concern
        included { PHASES = [1] }
                   ^^^^^^ warning constant-in-mixin-block: and not on the host
      end
      #- main.rb
      require "active_support/all"
      concern(:Sized) { included { SIZE = 1 } }
                                   ^^^^ warning constant-in-mixin-block: at the top level
      class Box; include Sized; end
      class Bag; include Sized; end
    `);
  });
});
