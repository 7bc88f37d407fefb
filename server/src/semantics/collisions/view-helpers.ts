import { posix } from "node:path";
import type { Namespace } from "../../graph/namespace";
import { type Helper, helpersOf, turnsOffAllHelpers } from "../../libraries/rails/helpers";
import type { Program } from "../program";

function findHelpers({ graph }: Program): ReadonlyMap<Namespace, Helper> {
  return new Map(helpersOf(graph).map((helper) => [helper.module, helper]));
}

/** Whether a module is one of app/helpers. */
export function isViewHelper(program: Program, module: Namespace): boolean {
  return program.memo(findHelpers, undefined).has(module);
}

/** An engine's helpers go where its users put them, and an application may have each controller name its own. */
function mixesInAllHelpers({ files }: Program, root: string): boolean {
  const isEngine = files.some(({ path }) => path.endsWith(".gemspec") && posix.dirname(path) === root);
  const configuration = files.filter(({ path }) => path.startsWith(`${root}/config/`));
  const isApplication = configuration.some(({ path }) => path === `${root}/config/application.rb`);
  return (isApplication || !isEngine) && !configuration.some(turnsOffAllHelpers);
}

function findChain(program: Program, root: string): Namespace[] {
  if (!mixesInAllHelpers(program, root)) return [];
  const helpers = [...program.memo(findHelpers, undefined).values()].filter((each) => each.root === root);
  // Each `include` goes in front of the earlier ones, and leaves a module that is there already in its place.
  return [...new Set(helpers.flatMap(({ module }) => module.segment.toReversed()))].reverse();
}

/**
 * The helpers that share every view with one, itself too, in the order of the view's ancestors. Empty unless Rails
 * mixes all of app/helpers into each view.
 */
export function helpersBeside(program: Program, module: Namespace): readonly Namespace[] {
  const helper = program.memo(findHelpers, undefined).get(module);
  return helper ? program.memo(findChain, helper.root) : [];
}
