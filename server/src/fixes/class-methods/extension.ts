import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Mixing, Namespace } from "../../graph/namespace";
import { mixinsIn } from "../../semantics/chains/sides";
import type { Program } from "../../semantics/program";
import { codeOf } from "../../semantics/code/method-code";
import { enclosingStatement } from "../editing/body";
import { editsFor } from "../editing/changes";
import { makeFix } from "../editing/edits";
import { scopeOf } from "../editing/modules";
import { referenceTo } from "../editing/references";
import { insertAfter } from "../editing/statements";
import { methodNamesOf } from "../safety/new-methods";
import { isKernelFunctionOf, usesSelfAsValue } from "../safety/other-self";
import { type Effect, proofOf, UNSAFE } from "../safety/proof";
import { usesOfMethod } from "../safety/raising-code";
import { type Need, needsOf, unwired } from "./needs";
import { extendInHooks, hookEffects, lookupsReachedBy } from "./wiring";

/** Whether a module's methods do the same for any `self`: they keep no variables, and call only each other and Kernel. */
function isPlainHelper(program: Program, extension: Namespace): boolean {
  const isOwn = (name: string): boolean => findMethod(extension, name) !== undefined;
  return extension.segment
    .flatMap(({ methods }) => [...methods.values()])
    .every((method) => {
      const { variables, calls } = usesOfMethod(program, method);
      if (!codeOf(method) || variables.length > 0 || usesSelfAsValue(method)) return false;
      return calls.every(({ onSelf, name }) => !onSelf || isOwn(name) || isKernelFunctionOf(extension, name));
    });
}

function extendHosts(program: Program, module: Namespace, { mixin, site }: Mixing, needs: readonly Need[]): Fix[] {
  const wires = unwired([...needs, ...needsOf(program, module, methodNamesOf(mixin))], mixin);
  const steps = extendInHooks(program, wires, (scope) => referenceTo(program, mixin, scope), site);
  const effects = wires.flatMap((wire, index) => [
    ...hookEffects(wire, steps[index], site),
    ...lookupsReachedBy(wire).map((lookup): Effect => ({ kind: "new-ancestor", lookup, mixin })),
  ]);
  return makeFix(
    `Extend the hosts of \`${module.label}\` with \`${mixin.label}\``,
    isPlainHelper(program, mixin) ? proofOf(program, ...effects) : UNSAFE,
    editsFor(steps),
  );
}

function includeToo(program: Program, module: Namespace, { mixin, site }: Mixing): Fix[] {
  const place = site && enclosingStatement(site);
  if (!place || !module.declarations.some(({ node }) => node === place.body.owner)) return [];
  const scope = scopeOf(program, place.body);
  const name = scope && referenceTo(program, mixin, scope);
  if (!name) return [];
  return makeFix(
    `Include \`${mixin.label}\` in \`${module.label}\` too`,
    isPlainHelper(program, mixin) ? proofOf(program, { kind: "new-ancestor", lookup: module, mixin }) : UNSAFE,
    insertAfter(place.body, place.statement, [`include ${name}`]),
  );
}

/** For a method that a module gets from `extend Other`: hands `Other` on to the hosts. */
export function extensionFixes(program: Program, module: Namespace, meant: Method, need: Need): Fix[] {
  const mixing = mixinsIn(module.singleton).find(({ namespace }) => namespace === meant.owner)?.mixing;
  if (!mixing?.site) return [];
  return need.kind === "hook" ? extendHosts(program, module, mixing, [need]) : includeToo(program, module, mixing);
}
