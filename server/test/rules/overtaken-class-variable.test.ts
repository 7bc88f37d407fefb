import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("overtaken-class-variable", () => {
  it("reports a superclass that gets the variable later", () =>
    checkBroken(`
    class Base; end
    class Child < Base
      @@mode = :child
      ^^^^^^ related: \`Child\` gets its
      def self.mode = @@mode
    end
    class Base
      @@mode = :base
      ^^^^^^ error overtaken-class-variable: \`Child\` and its superclass \`Base\` each get their own \`@@mode\`
    end
    Child.mode
    ^^^^^^^^^^ related: This raises
  `));

  it("reports a module that is included below the assignment, across files", () =>
    checkBroken(`
    #- retrying.rb
    module Net
      module Retrying
        @@limit = 3
      end
    end
    #- main.rb
    require_relative "retrying"
    class Upload
      @@limit = 10
      ^^^^^^^ error overtaken-class-variable: its mixin \`Net::Retrying\`
      include Net::Retrying
      def limit = @@limit
    end
    Upload.new.limit
  `));

  it("reports two mixins of one class", () =>
    checkBroken(`
    module Tall; @@size = 1; end
    module Wide; @@size = 2; end
                 ^^^^^^ error overtaken-class-variable: both ancestors of \`Box\`
    class Box
      include Tall
      include Wide
      def size = @@size
    end
    Box.new.size
  `));

  it("follows cattr and reflection", () =>
    checkBroken(`
    require "active_support/all"
    class Job; end
    class Export < Job; cattr_accessor :queue; end
    Job.class_variable_set(:@@queue, :low)
        ^^^^^^^^^^^^^^^^^^ error overtaken-class-variable
    Export.queue
  `));

  it("warns while the second owner is set by a method that nothing runs", () =>
    checkWorking(`
    class Base
      def self.configure(mode) = @@mode = mode
                                 ^^^^^^ warning overtaken-class-variable: Once both have it
    end
    class Child < Base
      @@mode = :child
      def mode = @@mode
    end
  `));

  it("leaves alone siblings, an extended module, and a variable that is not used again", () =>
    checkWorking(`
    module Tools; @@size = 0; end
    class Base; end
    class A < Base; @@size = 1; extend Tools; def size = @@size; end
    class B < Base; @@size = 2; @@seed = 1; def size = @@size; end
    class Base; @@seed = 2; end
    raise unless A.new.size + B.new.size == 3
  `));

  it("leaves alone files whose order the code does not fix", () =>
    void checkFindings(`
    #- lib/a_child.rb
    class Child < Base
      @@mode = :child
      def mode = @@mode
    end
    #- lib/base.rb
    class Base; end
    #- lib/z_patch.rb
    class Base; @@mode = :base; end
  `));
});
