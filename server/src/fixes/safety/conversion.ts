import { hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import type { CallUse } from "../../semantics/code/uses";
import { isConcern } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import { contains } from "../../syntax/walk";

/** The methods that ActiveSupport::Concern gives a module, beside `included`. */
export const CONCERN_METHODS = ["append_features", "prepend_features", "prepended", "class_methods"];

/** The `include`s and `prepend`s that name a module, and that changed no chain while loading. */
function idleMixingCalls(program: Program, module: Namespace): CallUse[] {
  const { simpleName = "" } = module;
  return program
    .mentions(simpleName)
    .flatMap(({ file, unit }) => program.uses(file, unit).calls)
    .filter(
      ({ name, args, file, node }) =>
        (name === "include" || name === "prepend") &&
        !module.hosts.some(({ site }) => site?.node === node) &&
        args.some((argument) =>
          contains(
            argument,
            (each) =>
              each.kind === "constant" &&
              each.name === simpleName &&
              (program.constantAt(file, each) ?? module) === module,
          ),
        ),
    );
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
  if (
    concerns.get(module)?.dependencies.length ||
    module.mixins.some(({ verb, mixin }) => verb !== "extend" && isConcern(mixin))
  )
    return "yes";
  const idle = idleMixingCalls(program, module);
  const repeated =
    idle.some(({ node }) => followed.has(node)) ||
    mixings.some((mixing) => mixings.some(({ time, host }) => time < mixing.time && hasAncestor(mixing.host, host)));
  if (hasBlock && repeated) return "yes";
  return escaped.has(module) ||
    strayMixins.some(({ mixin }) => mixin === module) ||
    idle.some(({ node }) => !followed.has(node))
    ? "unknown"
    : "no";
}
