import type { SourceFile } from "../../syntax/source-file";
import type { FileSummary } from "../file-summary";
import type { LoadPlan } from "../load-order";

function inOneAlone<T>(a: readonly T[], b: readonly T[]): T[] {
  const [first, second] = [new Set(a), new Set(b)];
  return [...a.filter((each) => !second.has(each)), ...b.filter((each) => !first.has(each))];
}

/** The constants whose declarations an edit has added, removed or replaced. */
export function namesDeclaredAnew(before: FileSummary, after: FileSummary): Set<string> {
  const [old, next] = [before.declarations, after.declarations];
  const nodes = new Set(
    inOneAlone(
      old.map(({ node }) => node),
      next.map(({ node }) => node),
    ),
  );
  return new Set([...old, ...next].filter(({ node }) => nodes.has(node)).map(({ name }) => name));
}

/** Whether two versions of a file agree in all that the order of files follows from. */
export function requiresTheSame(before: FileSummary, after: FileSummary): boolean {
  return before.executes === after.executes && before.requirements.join("\n") === after.requirements.join("\n");
}

/** `shop.rb` shows that its folder is on the load path by `require "shop/cart"`, and that bears on every `require`. */
export function mayMoveLoadPath({ path }: SourceFile, before: FileSummary, after: FileSummary): boolean {
  const folder = `${path.slice(path.lastIndexOf("/") + 1).replace(/\.rb$/, "")}/`;
  return inOneAlone(before.requirements, after.requirements).some((feature) => feature.includes(folder));
}

export function isSamePlan(a: LoadPlan, b: LoadPlan): boolean {
  return (
    a.order.every((file, index) => file === b.order[index]) &&
    a.scripts.size === b.scripts.size &&
    [...a.scripts].every(([file, script]) => b.scripts.get(file) === script)
  );
}
