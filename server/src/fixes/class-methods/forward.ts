import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import type { Program } from "../../semantics/program";
import type { Body } from "../editing/body";
import { type BodyChange, editsFor } from "../editing/changes";
import { type Code, paragraphs } from "../editing/code";
import { makeFix } from "../editing/edits";
import { belowMixins, holds, homeOf } from "../editing/modules";
import { placeAtStart } from "../editing/moves";
import { referenceTo } from "../editing/references";
import { addToSections } from "../editing/visibility";
import { proofOf, UNSAFE } from "../safety/proof";
import { instanceForwarders } from "./for-instances";
import { forwarder } from "./forwarders";
import { classMethodsOf, type Group } from "./group";
import { isMixedInBefore } from "./move";
import type { Need } from "./needs";
import { existingTargets, newTarget } from "./target";
import { wireClassMethods } from "./wiring";

/** Where a new `ClassMethods` goes: below the methods that it forwards to, if no host needs it before that. */
function placeForwarders({ module, methods }: Group, meant: Method, home: Body, code: Code): BodyChange {
  const isInTime = ({ site, time }: Method): boolean =>
    site !== undefined && holds(home, site) && module.hosts.every((mixing) => mixing.time > time);
  const last = isMixedInBefore(module, meant) ? undefined : methods.findLast(isInTime)?.site;
  const statement = last && home.statements.find(({ end }) => end >= last.node.end);
  return statement ? { body: home, kind: "after", statement, code } : belowMixins(home, code);
}

/** Leaves a method on the module, with its state, and gives the hosts one that calls it there. */
export function forwardFix(program: Program, group: Group, meant: Method, needs: readonly Need[]): Fix[] {
  const { module, state, actsOnSelf } = group;
  const stem = meant.name.replace(/=$/, "");
  const methods = [stem, `${stem}=`]
    .flatMap((name) => module.singleton.methods.get(name) ?? [])
    .filter(({ visibility }) => visibility === "public");
  const home = homeOf(module, isMixedInBefore(module, meant) ? undefined : meant.site);
  if (!home || !methods.includes(meant)) return [];
  if (methods.some(({ name }) => classMethodsOf(module)?.methods.has(name))) return [];
  const [target] = existingTargets(program, module);
  const opening = newTarget(program, module, home);
  const scope = target?.scope ?? opening?.scope;
  const receiver = scope && referenceTo(program, module, scope);
  if (!receiver) return [];

  const code = paragraphs(methods.map((method) => forwarder(method, receiver)));
  const placed = target
    ? addToSections(target.body, { public: code })
    : [placeForwarders(group, meant, home, opening?.wrap(code) ?? [])];
  const near = { file: home.file, node: home.owner };
  const wiring = wireClassMethods(program, { module, methods, needs, near, at: placeAtStart(target?.body ?? home) });
  const forwarders = instanceForwarders(program, module, methods);
  // Whether the hosts are to share the module's variables is for the author to say. `mattr_*` has said it.
  // And `self` stays the module, which a method that acts on it may not expect.
  const isPlain = state === "none" && !actsOnSelf && !wiring.wraps;
  return makeFix(
    `Forward \`${meant.name}\` from \`ClassMethods\` to \`${module.label}\``,
    isPlain ? proofOf(program, ...wiring.effects, ...forwarders.effects) : UNSAFE,
    editsFor([...wiring.steps, ...placed, ...forwarders.steps]),
  );
}
