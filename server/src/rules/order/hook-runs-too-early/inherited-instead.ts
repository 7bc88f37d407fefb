import { type Method, methodLabel, originalOf } from "../../../graph/method";
import { findSuperMethod } from "../../../graph/method-lookup";
import { stemOf } from "../../../graph/name-pattern";
import { callsSuper, mayPassOn, survivesAsAlias } from "../../../semantics/code/method-code";
import { hookThatDefined } from "../../../semantics/hooks/hook-runs";
import { code } from "../../wording";
import { callsAlias } from "../prepend-alias-recursion/captures";
import { type EarlyUse, followsInBody, hasSite, type PlacedStep } from "./early-use";

/** Nothing raises here: the hook finds an inherited method, where it should have found the one further down. */

/** The aliases of a name that hooks and macros made before the class defined that name itself. */
function earlierAliasesOf(own: Method & PlacedStep): (Method & PlacedStep)[] {
  return [...own.owner.methods.values()]
    .filter(({ body, cause }) => cause && body.kind === "alias" && body.original && body.originalName === own.name)
    .filter(hasSite)
    .filter((alias) => originalOf(alias).owner !== own.owner && followsInBody(own.owner, alias, own));
}

/** Whether a method runs an original that was saved for it. One that calls `super` would not be mended by coming later. */
function wrapsSavedOriginal(wrapper: Method, aliases: readonly Method[]): boolean {
  if (callsSuper(wrapper)) return false;
  return mayPassOn(wrapper) || aliases.some((alias) => callsAlias(wrapper, alias));
}

function replacedWrapper(own: Method & PlacedStep, aliases: readonly Method[]): EarlyUse | undefined {
  const { replaced: wrapper, owner, name } = own;
  if (!wrapper?.cause || !hasSite(wrapper) || !followsInBody(owner, wrapper, own)) return undefined;
  // A hook's chain of two aliases is reported as a `shadowed-mixin-method`.
  if (wrapper.body.kind === "alias" && hookThatDefined(wrapper)) return undefined;
  if (callsSuper(own) || !wrapsSavedOriginal(wrapper, aliases) || survivesAsAlias(wrapper, owner)) return undefined;
  return {
    host: owner,
    use: wrapper,
    needed: [own],
    claim: "mistake",
    action: `wraps ${code(name)}`,
    outcome: "it wraps the inherited one, and the later definition replaces the wrapper",
    doubts: [],
  };
}

/** `old_save` and `save_without_audit` keep a method for later. `size` for `length` is a second name. */
function isSynonym(alias: Method, own: Method): boolean {
  const stem = stemOf(own.name);
  return !`_${stemOf(alias.name)}_`.includes(`_${stem}_`) && !callsAlias(own, alias);
}

function staleSynonym(own: Method & PlacedStep, aliases: readonly (Method & PlacedStep)[]): EarlyUse | undefined {
  const alias = own.replaced ? undefined : aliases.find((each) => isSynonym(each, own));
  return (
    alias && {
      host: own.owner,
      use: alias,
      needed: [own],
      claim: "mistake",
      action: `aliases ${code(own.name)}`,
      outcome: `${code(alias.name)} goes on running ${code(methodLabel(originalOf(alias)))}`,
      doubts: [],
    }
  );
}

/** For a method that a class defines in its own body, below a hook or macro that took hold of the inherited one. */
export function inheritedInsteadOf(own: Method): EarlyUse | undefined {
  if (own.cause || !hasSite(own) || !findSuperMethod(own.owner, own.owner, own.name)) return undefined;
  const aliases = earlierAliasesOf(own);
  return replacedWrapper(own, aliases) ?? staleSynonym(own, aliases);
}
