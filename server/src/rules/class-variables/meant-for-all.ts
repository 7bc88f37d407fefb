import { HOOKS } from "../../graph/method";
import { isClassSide } from "../../semantics/chains/sides";
import type { Program } from "../../semantics/program";
import type { ClassVariable, Reference } from "../../semantics/state/class-variable-references";
import type { Run } from "../../semantics/state/runs";
import { parentOf } from "../../semantics/state/surroundings";
import { literalName } from "../../syntax/nodes";
import { contains, descendants } from "../../syntax/walk";
import { questionsAbout } from "./meant-for-one-class";

/** How the code shows that a class variable is meant to be shared, or that sharing it makes no difference. */

const CONSTANT_EXPRESSION =
  /^(nil|true|false|string|symbol|number|regexp|constant|root|defined|not|and|or|if|case|clause|sequence)$/;

/**
 * Whether a variable only carries a value from one call to the next, as from Rake's `desc` to `task`: each method that
 * reads it goes on to set it to nil, so nothing is left for another class to find.
 */
export function isHandedOver({ references }: ClassVariable): boolean {
  // `||=` and `+=` read it too.
  const reads = references.filter(({ operator, use }) => operator !== "" && use.region.methods.length > 0);
  const resets = references.filter(({ value }) => value?.kind === "nil").map(({ use }) => use);
  const isReset = ({ use }: Reference): boolean =>
    resets.some(({ region, node }) => region === use.region && node.start > use.node.start);
  return reads.length > 0 && references.every(({ inPlace }) => !inPlace) && reads.every(isReset);
}

/** The text and the constants of what a class body assigns, if it consists of literals and constants alone. */
function constantValueOf({ graph }: Program, { use, value, variable }: Reference): unknown[] | undefined {
  const { file, unit, region } = use;
  const [scope] = region.scopes;
  if (!value || !scope || unit > 0 || variable?.access !== "write") return undefined;
  if (contains(value, ({ kind }) => !CONSTANT_EXPRESSION.test(kind))) return undefined;
  const constants = descendants(value).map((node) => graph.resolveConstant(node, scope, file));
  return [file.slice(value).replace(/\s+/g, " "), ...constants];
}

/** Whether all that ever changes a variable are class bodies which assign it the same literals and constants. */
export function isAlwaysTheSame(program: Program, { references }: ClassVariable): boolean {
  const [first, ...others] = references.filter(({ stored }) => stored).map((each) => constantValueOf(program, each));
  if (!first || others.length === 0) return false;
  return others.every((other) => other?.every((part, index) => part === first[index]));
}

/** Whether code stands in a `self.` method of the variable's owner that is no hook. */
export function isInOwnMethod({ use, owner }: Reference): boolean {
  return use.region.methods.some((method) => method.owner === owner.singleton && !HOOKS.has(method.name));
}

/** `register :csv` in one class and `register :xml` in another make entries that do not get in each other's way. */
function haveDistinctKeys({ inPlace }: Reference, runs: readonly Run[]): boolean {
  const keys = runs.map(({ calls }) => literalName(calls[0]?.args[0]));
  return inPlace?.keys.length === 1 && !keys.includes(undefined) && new Set(keys).size === keys.length;
}

/** `@@handlers[key]` takes out one entry, where `@@handlers` hands out those of all classes. */
function isReadByKey(program: Program, { references }: ClassVariable): boolean {
  const reads = references.filter(({ stored }) => !stored);
  return reads.every(({ use }) => {
    const parent = parentOf(program, use, use.node);
    return parent?.kind === "call" && parent.receiver === use.node && parent.args.length > 0;
  });
}

/** Whether subclasses fill one collection for their parent: only it is asked for the content, or for single entries. */
export function isRegistry(
  program: Program,
  variable: ClassVariable,
  change: Reference,
  runs: readonly Run[],
): boolean {
  const questions = questionsAbout(program, variable);
  if (!change.inPlace || questions.some(({ subject }) => subject !== variable.owner)) return false;
  if (questions.length === 0) return haveDistinctKeys(change, runs) && isReadByKey(program, variable);
  const isFilledByInstances = change.use.region.selves?.classes.some(isClassSide) === false;
  return isFilledByInstances || questions.every(({ calls }) => (calls[0]?.args.length ?? 0) > 0);
}
