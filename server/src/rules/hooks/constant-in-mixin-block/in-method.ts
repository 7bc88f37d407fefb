import type { Report } from "../../../evidence/finding";
import { firstLineOf } from "../../../evidence/locations";
import { code } from "../../wording";
import type { ConstantSetting } from "./settings";

/** Ruby refuses to parse a constant assignment in a method, and a block is still in its method. */
export function constantInMethodReport(setting: ConstantSetting, unit: number): Report | undefined {
  const { file, target, statement } = setting;
  const def = file.defOf(unit);
  // Where a file did not parse, a missing `end` may be all that puts the line into a method.
  if (!def || file.damage.length > 0) return undefined;
  const around = file.nodesAt(target.start);
  if (around.some(({ kind, start }) => kind === "singleton-class" && start > def.start)) return undefined;
  // Ruby does accept `base::X ||= value`.
  if (statement.kind === "assign" && statement.operator !== "" && target.scope) return undefined;
  return {
    claim: "raises",
    at: firstLineOf({ file, node: target }),
    message:
      `Ruby refuses this file with a SyntaxError: ${code(target.name)} cannot be set inside a method, even in a block. ` +
      "Use `const_set` on the host.",
    related: [{ at: firstLineOf({ file, node: def }), message: "It stands in this method" }],
  };
}
