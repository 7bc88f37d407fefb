import type { Fix } from "../../evidence/finding";
import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { callersOf } from "../../semantics/calls/callers";
import { isClassSide } from "../../semantics/chains/sides";
import type { Program } from "../../semantics/program";
import { nameSpan } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { enclosingStatement, extentOf } from "../editing/body";
import { editsFor } from "../editing/changes";
import { liftCode } from "../editing/code";
import { makeFix, replace } from "../editing/edits";
import { hookChange } from "../editing/hooks";
import { isBareCall } from "../editing/modules";
import { requireActiveSupport } from "../editing/requires";

/** A `mattr_accessor` has one value. Hosts that each set it, with nothing going through the module, expect one each. */
export function classAttributeFixes(program: Program, module: Namespace, { site, name, body }: Method): Fix[] {
  const place = site && body.kind === "class-variable" ? enclosingStatement(site) : undefined;
  if (
    site?.node.kind !== "call" ||
    place?.statement !== site.node ||
    !isBareCall(site.node, "mattr_accessor", "cattr_accessor") ||
    site.node.block
  )
    return [];
  const { file, node } = site;
  const setters = program
    .callsNamed(`${name.replace(/=$/, "")}=`)
    .flatMap(({ receivers }) => receivers?.classes ?? [])
    .filter(
      (lookup) =>
        isClassSide(lookup) && lookup !== module.singleton && hasAncestor(attachedNamespace(lookup) ?? lookup, module),
    );
  const usedOnModule = program.graph.trace.definitions
    .get(node)
    ?.some(
      (method) =>
        (method.owner === module.singleton && callersOf(program, method).length > 0) ||
        program.variablesNamed(`@@${method.name}`).length > 0,
    );
  const portable = node.args.every(
    (argument) =>
      !contains(argument, ({ kind }) => kind === "call" || kind === "local" || kind === "ivar" || kind === "self"),
  );
  if (
    new Set(setters).size < 2 ||
    usedOnModule ||
    !portable ||
    module.hosts.some(({ verb, host }) => verb !== "include" || host.kind !== "class")
  )
    return [];
  const hook = hookChange(program, {
    module,
    verb: "include",
    near: site,
    write: ({ host }) =>
      liftCode(file, extentOf(place.body, node), [
        replace(file, nameSpan(node), host === "self" ? "class_attribute" : `${host}.class_attribute`),
      ]),
  });
  const requirement =
    hook &&
    requireActiveSupport(hook.body.file, "active_support/core_ext/class/attribute", [
      "active_support/core_ext",
      "active_support/core_ext/class",
    ]);
  return makeFix(
    "Give each host its own value with `class_attribute`",
    false,
    editsFor([hook, { ...place, kind: "remove" }]),
    requirement,
  );
}
