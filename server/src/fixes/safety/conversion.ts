import { hasAncestor } from "../../graph/ancestors";
import type { Mixing, Namespace } from "../../graph/namespace";
import type { CallUse } from "../../semantics/code/uses";
import { isConcern } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import { descendants } from "../../syntax/walk";

/** The `include`s and `prepend`s that name a module, and that changed no chain while loading. */
function idleMixingCalls(program: Program, module: Namespace): CallUse[] {
  const { simpleName = "" } = module;
  const mayNameIt = ({ file, args }: CallUse): boolean =>
    args
      .flatMap(descendants)
      .filter((node) => node.kind === "constant" && node.name === simpleName)
      .some((node) => (program.constantAt(file, node) ?? module) === module);
  return program
    .mentions(simpleName)
    .flatMap(({ file, unit }) => program.uses(file, unit).calls)
    .filter(({ name }) => name === "include" || name === "prepend")
    .filter((call) => !module.hosts.some(({ site }) => site?.node === call.node) && mayNameIt(call));
}

/**
 * Whether a module's hosts can tell a Concern from a plain module with a hook. A Concern waits inside another Concern,
 * prepends its `ClassMethods` where it is prepended, and skips its block for a host that has it already.
 * `unknown` if the module is also mixed in where the loader did not follow.
 */
export function hostsCanTell(program: Program, module: Namespace, hasBlock: boolean): "yes" | "no" | "unknown" {
  const { concerns, escaped, strayMixins, followed } = program.graph.trace;
  const mixings = module.hosts.filter(({ verb }) => verb !== "extend");
  const waits = [...concerns.values()].some(({ dependencies }) => dependencies.some(({ mixin }) => mixin === module));
  if (waits || mixings.some(({ host, verb }) => verb === "prepend" || isConcern(host))) return "yes";
  if (concerns.get(module)?.dependencies.length) return "yes";
  if (module.mixins.some(({ verb, mixin }) => verb !== "extend" && isConcern(mixin))) return "yes";
  const idle = idleMixingCalls(program, module);
  const isRepeat = (mixing: Mixing): boolean =>
    mixings.some(({ time, host }) => time < mixing.time && hasAncestor(mixing.host, host));
  if (hasBlock && (idle.some(({ node }) => followed.has(node)) || mixings.some(isRepeat))) return "yes";
  if (escaped.has(module) || strayMixins.all.some(({ mixin }) => mixin === module)) return "unknown";
  return idle.every(({ node }) => followed.has(node)) ? "no" : "unknown";
}
