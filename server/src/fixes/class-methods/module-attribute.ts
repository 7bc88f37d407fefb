import type { Fix } from "../../evidence/finding";
import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { callersOf } from "../../semantics/calls/callers";
import { isClassSide, subjectOf } from "../../semantics/chains/sides";
import type { Program } from "../../semantics/program";
import { nameSpan, type Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { enclosingStatement } from "../editing/body";
import { editsFor } from "../editing/changes";
import type { Code } from "../editing/code";
import { makeFix, replace } from "../editing/edits";
import { type Hook, hookChange } from "../editing/hooks";
import { isBareCall } from "../editing/modules";
import { liftStatement, placeAtStart } from "../editing/moves";
import { requireActiveSupport } from "../editing/requires";
import { UNSAFE } from "../safety/proof";

/** The hosts that set an attribute on themselves. */
function hostsThatSet(program: Program, module: Namespace, name: string): Set<Namespace> {
  const lookups = program.callsNamed(`${name}=`).flatMap(({ receivers }) => receivers?.classes ?? []);
  return new Set(
    lookups.filter((each) => isClassSide(each) && each !== module.singleton && hasAncestor(subjectOf(each), module)),
  );
}

function isUsedOnModule(program: Program, module: Namespace, macro: Node): boolean {
  return (program.graph.trace.definitions.get(macro) ?? []).some((method) => {
    if (program.variablesNamed(`@@${method.name}`).length > 0) return true;
    return method.owner === module.singleton && callersOf(program, method).length > 0;
  });
}

/** A `mattr_accessor` has one value. Hosts that each set it, with nothing going through the module, expect one each. */
export function classAttributeFixes(program: Program, module: Namespace, { site, name, body }: Method): Fix[] {
  if (body.kind !== "class-variable" || site?.node.kind !== "call") return [];
  const { file, node } = site;
  const place = enclosingStatement(site);
  if (place?.statement !== node || node.block || !isBareCall(node, "mattr_accessor", "cattr_accessor")) return [];
  if (hostsThatSet(program, module, name.replace(/=$/, "")).size < 2 || isUsedOnModule(program, module, node))
    return [];
  const needsBody = ({ kind }: Node): boolean => ["call", "local", "ivar", "self"].includes(kind);
  if (node.args.some((argument) => contains(argument, needsBody))) return [];
  if (module.hosts.some(({ verb, host }) => verb !== "include" || host.kind !== "class")) return [];

  const write = ({ host }: Hook): Code => {
    const macro = host === "self" ? "class_attribute" : `${host}.class_attribute`;
    return liftStatement(place.body, node, placeAtStart(place.body), [replace(file, nameSpan(node), macro)]);
  };
  const hook = hookChange(program, { module, verb: "include", near: site, write });
  const suppliers = ["active_support/core_ext", "active_support/core_ext/class"];
  return makeFix(
    "Give each host its own value with `class_attribute`",
    UNSAFE,
    editsFor([hook, { ...place, kind: "remove" }]),
    hook && requireActiveSupport(hook.body.file, "active_support/core_ext/class/attribute", suppliers),
  );
}
