import { ancestorsOf, descendantsOf } from "../../graph/ancestors";
import type { Scope } from "../../graph/context";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { subjectOf } from "../../semantics/chains/sides";
import type { CallUse } from "../../semantics/code/uses";
import { childrenIn } from "../../semantics/code/value-uses";
import { isConcern } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import { constantPath, literalName } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { mayReceive, projectCalls } from "./escapes";

const ASKS_FOR_CONSTANT = ["const_get", "const_defined?", "const_source_location"];

function mayBeListed(program: Program, holders: readonly Namespace[], name: string): boolean {
  const isOurs = (call: CallUse): boolean => holders.some((each) => mayReceive(program, call, each.singleton));
  const asks = projectCalls(program, ASKS_FOR_CONSTANT).filter(({ args }) => literalName(args[0]) === name);
  return projectCalls(program, ["constants"]).some(isOurs) || asks.some((call) => !call.receivers || isOurs(call));
}

/** Whether a constant that is written somewhere would find the new one first. */
function isCaptured(program: Program, { file, node }: Site, module: Namespace, source: Namespace): boolean {
  if (node.kind !== "constant") return false;
  const isPassed = (start: Namespace): boolean => {
    const chain = [start, subjectOf(start)].flatMap(ancestorsOf);
    const holder = chain.findIndex((each) => each.constants.has(node.name));
    const isSame = source !== module && chain[holder] !== undefined && source.segment.includes(chain[holder]);
    return !isSame && chain.slice(0, holder < 0 ? undefined : holder).includes(module);
  };
  if (node.scope) {
    const outer = program.constantAt(file, node.scope);
    return outer?.type === "namespace" ? isPassed(outer) : constantPath(node) === undefined;
  }
  return (program.regionAt(file, node.start)?.scopes ?? []).some((scope) => {
    for (let each: Scope | undefined = scope; each?.outer; each = each.outer) {
      if (each.namespace.constants.has(node.name)) return false;
      if (each.namespace === module && source === module) return true;
    }
    return isPassed(scope.namespace);
  });
}

/** Whether code may notice a constant that `module` gains, as its own or through the mixin `source`. */
export function newConstantMayBeNoticed(program: Program, module: Namespace, name: string, source = module): boolean {
  const watcher = findMethod(module.singleton, "const_added");
  if (watcher && watcher.body.kind !== "builtin") return true;
  // `constants` lists those of the ancestors too.
  const holders = descendantsOf(module).filter(({ kind }) => kind !== "singleton");
  if (mayBeListed(program, holders, name)) return true;
  // A Concern hands out any `ClassMethods` that it can see.
  const handsItOut = (each: Namespace): boolean => isConcern(each) && each !== module && !each.constants.has(name);
  if (name === "ClassMethods" && (holders.some(handsItOut) || program.graph.object.constants.has(name))) return true;
  return program
    .mentions(name)
    .filter(({ file }) => file.role === "project")
    .flatMap(({ file, unit }) => childrenIn(file, file.unit(unit), (node) => node.kind === "constant"))
    .filter(
      ({ node, parent }) => "name" in node && node.name === name && !("subject" in parent && parent.subject === node),
    )
    .some((site) => isCaptured(program, site, module, source));
}
