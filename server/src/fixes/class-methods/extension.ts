import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { mixinsIn } from "../../semantics/chains/sides";
import type { Program } from "../../semantics/program";
import { enclosingStatement } from "../editing/body";
import { editsFor } from "../editing/changes";
import { makeFix } from "../editing/edits";
import { scopeOf } from "../editing/modules";
import { referenceTo } from "../editing/references";
import { insertAfter } from "../editing/statements";
import { methodNamesOf } from "../overriding";
import { mayOverrideOnInstances } from "./for-instances";
import { extendInHooks, mayOverrideOnHosts, type Need, needsOf, unwired } from "./wiring";

function keepsState(program: Program, extension: Namespace): boolean {
  return extension.segment.some(({ methods }) =>
    [...methods.values()].some(({ body }) =>
      body.kind === "def"
        ? program.uses(body.site.file, body.site.node.unit).variables.length > 0
        : body.kind !== "alias",
    ),
  );
}

/** For a method that a module gets from `extend Other`: hands `Other` on to the hosts. */
export function extensionFixes(program: Program, module: Namespace, meant: Method, needs: readonly Need[]): Fix[] {
  const mixing = mixinsIn(module.singleton).find(({ namespace }) => namespace === meant.owner)?.mixing;
  if (!mixing?.site) return [];
  const { mixin: extension, site } = mixing;
  const names = methodNamesOf(extension);
  // Each host would get variables of its own, and would set off the hooks of `Other` once more.
  const plain =
    !keepsState(program, extension) &&
    !["extended", "included"].some((hook) => extension.singleton.methods.has(hook)) &&
    extension.singleton.segment.length === 1;
  if (needs.some(({ kind }) => kind === "hook")) {
    const mixings = unwired([...needs, ...needsOf(program, module, names)], extension);
    const edits = editsFor(extendInHooks(program, mixings, (scope) => referenceTo(program, extension, scope), site));
    return makeFix(
      `Extend the hosts of \`${module.label}\` with \`${extension.label}\``,
      plain &&
        !mayOverrideOnHosts(
          program,
          mixings.map(({ mixin }) => mixin),
          names,
          extension,
        ),
      edits,
    );
  }
  const place = enclosingStatement(site);
  const scope =
    place && module.declarations.some(({ node }) => node === place.body.owner)
      ? scopeOf(program, place.body)
      : undefined;
  const name = scope && referenceTo(program, extension, scope);
  if (!place || !name) return [];
  return makeFix(
    `Include \`${extension.label}\` in \`${module.label}\` too`,
    plain && !mayOverrideOnInstances(program, module, names),
    insertAfter(place.body, place.statement, [`include ${name}`]),
  );
}
