import type { Program } from "../../semantics/program";
import type { ClassVariable, Reference } from "../../semantics/state/class-variable-references";
import { returnsVariable } from "../../semantics/state/in-place-changes";
import { accumulates } from "../../semantics/state/stored-values";
import { isHandedOver, isInOwnMethod } from "./meant-for-all";
import { askedSeparately, runsForItself } from "./meant-for-one-class";
import { waysIn } from "./mixed-in-code";

/** Whether what a mixed-in method stores in its module's `@@x` is a value of the host's own. */

/** Whether mixed-in methods only add to a collection, and the module's own `self.` methods are the ones to read it. */
function isCollectedForModule(program: Program, { references }: ClassVariable): boolean {
  const reads = references.filter(({ inPlace, stored }) => !inPlace && (!stored || stored === "common"));
  const answers = ({ use, stored }: Reference): boolean =>
    !stored || use.region.methods.some((method) => returnsVariable(method, use.node));
  const isForHosts = (read: Reference): boolean => waysIn(program, read).length > 0 && answers(read);
  return reads.some(isInOwnMethod) && !reads.some(isForHosts);
}

/** Whether the value comes from the host or from the method's arguments, and stays for another host to find. */
export function storesHostValue(program: Program, variable: ClassVariable, change: Reference): boolean {
  const { stored, inPlace, operator } = change;
  const adds = inPlace ? !inPlace.memoises : operator !== "" && operator !== "||";
  if (isHandedOver(variable) || (adds && isCollectedForModule(program, variable))) return false;
  switch (stored) {
    case "given":
    case "derived":
    case "fetched":
    case "self":
      return true;
    // In `def audited = @@on = true`, it is the call that carries the host's choice.
    case "fixed":
      return runsForItself(program, variable, change).length > 0;
    case "count":
      return askedSeparately(program, variable, change).length > 0;
    default:
      return false;
  }
}

/** What sharing the variable does to the hosts, as a clause. */
export function consequenceOf(name: string, { inPlace, operator = "", value }: Reference): string {
  if (inPlace?.memoises) return "the first of them to ask with a key decides its entry for all";
  if (inPlace && inPlace.keys.length > 0) return "what one of them stores under a key, the others find there";
  if (inPlace) return "what one of them adds, the others get too";
  if (operator === "||") return "the first of them to ask decides it for all";
  if (value && accumulates(name, operator, value)) return "each of them builds on what the others have put in";
  return "whichever of them sets it, sets it for all";
}
