import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { isUsedAsValue } from "../../semantics/calls/held-as-value";
import type { Program } from "../../semantics/program";
import { isLiteralInProject } from "../safety/escapes";
import { usesSelfAsValue } from "../safety/other-self";
import { forwardFix } from "./forward";
import { type Group, groupOf } from "./group";
import { isNeededOnModule, moveFix, workingOnModule } from "./move";
import { type Need, needsOfHosts } from "./needs";

/** The textbook move, and then the one that keeps the methods on the module although nothing in view calls them there. */
function moveFixes(program: Program, group: Group, meant: Method, needs: readonly Need[]): Fix[] {
  const isNeeded = isNeededOnModule(program, group);
  const first = moveFix(program, group, meant, needs, isNeeded);
  if (isNeeded || !workingOnModule(program, group).includes(meant)) return first;
  return [...first, ...moveFix(program, group, meant, needs, true)];
}

/** The move alone, as a refactoring. */
export function moveIntoClassMethods(program: Program, module: Namespace, method: Method): Fix[] {
  return moveFixes(program, groupOf(program, module, method), method, needsOfHosts(module));
}

/** `TABLE[self] = 9` in the module's body, and `TABLE.fetch(self)` in the method: a host would not be found there. */
function looksItselfUp(program: Program, group: Group): boolean {
  const { module, methods, selfCalls } = group;
  if (workingOnModule(program, group).length < methods.length) return false;
  if (selfCalls.some(({ name }) => name === "name" || name === "to_s"))
    return [module.name, module.simpleName].some((text) => text && isLiteralInProject(program, text));
  return methods.some(usesSelfAsValue) && isUsedAsValue(program, module);
}

function prefersForwarding(program: Program, group: Group, move: Fix, forward: Fix): boolean {
  // A value that is set through the module is meant to be seen by the hosts.
  if (group.state !== "none") return group.called && !group.actsOnSelf;
  return !move.safe && (forward.safe || looksItselfUp(program, group));
}

/** The ways to make a method of a module itself a class method of its hosts, best first. */
export function classSideFixes(program: Program, group: Group, meant: Method, needs: readonly Need[]): Fix[] {
  const moves = moveFixes(program, group, meant, needs);
  const [move] = moves;
  if (move?.safe) return moves;
  const [forward] = forwardFix(program, group, meant, needs);
  if (!forward || !move) return forward ? [forward] : moves;
  if (prefersForwarding(program, group, move, forward)) return [forward, ...moves];
  // A method that raises on the module is not worth forwarding to.
  return workingOnModule(program, group).includes(meant) ? [...moves, forward] : moves;
}
