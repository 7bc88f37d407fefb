import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

/** WebAssembly cannot recover from a real stack overflow, so the wrapper counts its own depth. */
const DEPTH = `(($depth = $depth.to_i + 1) > 20 and raise(SystemStackError))`;

describe("prepend-alias-recursion", () => {
  it("reports an alias on the class side", () =>
    checkBroken(`
    module Timed; def get = (${DEPTH}; super); end
    class Client
      class << self
        def get = 1
        prepend Timed
        alias plain_get get
        ^^^^^^^^^^^^^^^^^^^ error prepend-alias-recursion: \`Client.get\` raises SystemStackError
        def get = plain_get + 1
      end
    end
    Client.get
  `));

  it("reports the call of a chaining macro", () =>
    checkBroken(`
    module Chaining
      def chain(name, feature)
        alias_method "#{name}_without_#{feature}", name
        alias_method name, "#{name}_with_#{feature}"
      end
    end
    module Timed; def get = (${DEPTH}; super); end
    class Client
      extend Chaining
      prepend Timed
      def get = 1
      def get_with_log = get_without_log
      chain :get, :log
      ^^^^^^^^^^^^^^^^ error prepend-alias-recursion: \`get_without_log\` is its \`get\`
    end
    Client.new.get
  `));

  it("reports a method object", () =>
    checkBroken(`
    module Timed; def get = (${DEPTH}; super); end
    class Client
      prepend Timed
      def get = 1
      old = instance_method(:get)
      ^^^^^^^^^^^^^^^^^^^^^^^^^^^ error prepend-alias-recursion
      define_method(:get) { old.bind(self).call }
    end
    Client.new.get
  `));

  it("reports a macro that sends a computed name", () =>
    checkBroken(`
    module Memo
      def memo(name)
        alias_method "_#{name}", name
        define_method(name) { @memo ||= send("_#{name}") }
      end
    end
    module Timed; def get = (${DEPTH}; super); end
    class Client; extend Memo; prepend Timed; def get = 1; memo :get; end
                                                           ^^^^^^^^^ error prepend-alias-recursion
    Client.new.get
  `));

  it("leaves alone an alias that comes first, is in a subclass, or is only a second name", () =>
    checkWorking(`
    module Timed; def get = super + 1; end
    class Client
      def get = 1
      alias plain_get get
      def get = plain_get + 1
      prepend Timed
      alias fetch get
    end
    class Proxy < Client
      alias direct_get get
      def get = direct_get + 1
    end
    Client.new.fetch + Proxy.new.get
  `));

  it("says nothing where the code does not fix the order", () => {
    checkFindings(`
      #- lib/a_client.rb
      class Client; def get = 1; end
      #- lib/b_timed.rb
      module Timed; def get = super; end
      Client.prepend(Timed)
      #- lib/c_logged.rb
      Client.class_eval { alias plain_get get; def get = plain_get }
    `);
  });

  it("knows that Rails loads initializers in the order of their names", () => {
    checkFindings(`
      #- lib/client.rb
      class Client; def get = 1; end
      #- config/initializers/apm.rb
      module Timed; def get = super; end
      Client.prepend(Timed)
      #- config/initializers/logging.rb
      Client.class_eval { alias plain_get get; def get = plain_get }
                          ^^^^^^^^^^^^^^^^^^^ error prepend-alias-recursion
    `);
  });
});
