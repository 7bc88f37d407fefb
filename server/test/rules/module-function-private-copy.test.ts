import { describe, it } from "vitest";
import { checkFix } from "../support/fixes";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("module-function-private-copy", () => {
  it("reports a call on an instance of a host, and on an extended class", () =>
    checkBroken(`
      module Units
        def feet(metres) = metres * 3
        module_function :feet
      end
      class Mast; include Units; extend Units; end
      Mast.new.feet(1)
               ^^^^ error module-function-private-copy: \`Mast#feet\` raises NoMethodError
      Mast.feet(1)
           ^^^^ error module-function-private-copy: \`Mast.feet\` raises NoMethodError
    `));

  it("leaves alone the calls that a private method allows, and a host that makes it public", () =>
    checkWorking(`
      module Units
        module_function
        def feet(metres) = metres * 3
      end
      class Mast; include Units; def height = feet(1) + self.feet(1); end
      class Pole; include Units; public :feet; end
      [Units.feet(1), Mast.new.height, Mast.new.send(:feet, 1), Pole.new.feet(1)]
    `));

  it("offers extend self", () =>
    checkFix(
      `
        module Units
          module_function
          def feet(metres) = metres * 3
        end
        class Mast; include Units; end
        Mast.new.feet(1) + Units.feet(1)
      `,
      `
        module Units
          extend self
          def feet(metres) = metres * 3
        end
        class Mast; include Units; end
        Mast.new.feet(1) + Units.feet(1)
      `,
      { safe: false },
    ));
});
