import { blockDoubts } from "../../../evidence/blocks";
import { doubtOfGap } from "../../../evidence/calls/gaps";
import type { Doubt } from "../../../evidence/doubts";
import type { Report } from "../../../evidence/finding";
import { conditionDoubt } from "../../../evidence/load-doubts";
import { nameOf } from "../../../evidence/locations";
import { strayBlockFixes } from "../../../fixes/hooks/stray-block";
import { describeGap, type Gap, hidesAncestors } from "../../../graph/gap";
import { findMethod } from "../../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../../graph/namespace";
import { CONCERN_MACROS, CONCERN_NAME } from "../../../libraries/concern";
import type { CallUse } from "../../../semantics/code/uses";
import { isMachinery, verbOfHook } from "../../../semantics/hooks/hooks";
import type { Program } from "../../../semantics/program";
import { atDeclaration } from "../../reports";
import { code, named } from "../../wording";

/** The one module whose own body or block a call on `self` stands in. */
function moduleAround({ receivers }: CallUse): Namespace | undefined {
  const [singleton, ...others] = receivers?.exact ? receivers.classes : [];
  const module = singleton && attachedNamespace(singleton);
  return module?.kind === "module" && others.length === 0 ? module : undefined;
}

/** A block given to a name of Concern's, where the module has only Ruby's own method of that name, or none. */
function lacksMacro(use: CallUse, module: Namespace): boolean {
  const { name, node, args } = use;
  if (!node.block || args.length > 0) return false;
  if (!CONCERN_MACROS.has(name) && !verbOfHook(name)) return false;
  const callee = findMethod(module.singleton, name);
  if (callee) return callee.owner.origin === "core" && isMachinery(callee);
  // After `include ActiveSupport::Concern`, the call fails for the wrong verb, and is reported as that.
  return !findMethod(module, name);
}

/** Only what comes before Module in the singleton class's chain can hide Ruby's own `included`. */
function doubtsAboutMacro(use: CallUse, module: Namespace): Doubt[] {
  const gapsIn = ({ segment }: Namespace): Gap[] => segment.flatMap(({ gaps }) => gaps).filter(hidesAncestors);
  const mayMakeConcern = (gap: Gap): Doubt => ({
    kind: "relies-on-unread",
    site: gap.site,
    sentence: `${named(module)} may be a Concern after all: ${describeGap(gap)}`,
  });
  // A module that is extended with something unknown, or was begun by a library, most likely has the macro from there.
  const likely = [...gapsIn(module.singleton), ...module.gaps.filter(({ reason }) => reason === "reopened")];
  return [
    ...likely.filter(({ reason }) => reason !== "unknown-call").map(mayMakeConcern),
    ...gapsIn(module)
      .filter(({ reason }) => reason !== "unknown-call" && reason !== "reopened")
      .flatMap((gap) => doubtOfGap(gap, use.name) ?? []),
    ...blockDoubts(use.file, use.region),
    ...(use.conditional ? [conditionDoubt(use)] : []),
    ...(use.guarded ? [{ kind: "guarded", site: use, sentence: "the code tests for the macro first" } as const] : []),
  ];
}

function whyItRaises({ name }: CallUse, module: Namespace): string {
  const noConcern = `${named(module)} does not ${code(`extend ${CONCERN_NAME}`)}`;
  if (!verbOfHook(name)) return `NoMethodError: ${noConcern}, which is where that macro comes from`;
  if (CONCERN_MACROS.has(name))
    return `ArgumentError: ${noConcern}, so ${code(name)} is Ruby's own hook, which takes no block`;
  return `ArgumentError: neither Ruby nor ${CONCERN_NAME} has such a block. The hook is \`def self.${name}(base)\``;
}

/** `included do` or `class_methods do` in a module that is no Concern. Ruby stops at the first in each module. */
export function* blocksWithoutConcern(program: Program, calls: readonly CallUse[]): Iterable<Report> {
  const reported = new Set<Namespace>();
  for (const use of calls) {
    const module = use.node.block && moduleAround(use);
    if (!module || reported.has(module) || !lacksMacro(use, module)) continue;
    reported.add(module);
    yield {
      claim: "raises",
      at: nameOf(use),
      message: `${code(`${use.name} do`)} raises ${whyItRaises(use, module)}.`,
      related: atDeclaration(module),
      doubts: doubtsAboutMacro(use, module),
      fixes: () => strayBlockFixes(program, use, module),
    };
  }
}
