import { ancestorsOf } from "../../graph/ancestors";
import type { Constant, Namespace } from "../../graph/namespace";
import type { ConstantNode, Node } from "../../syntax/nodes";
import { Role, rolesOf } from "../../syntax/roles";
import type { Site, SourceFile, UnitRef } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { surroundingsOf } from "../code/regions";
import { concreteClasses, distinct } from "../code/selves";
import type { Program } from "../program";
import { subjectOf } from "./sides";

/** A bare constant in a mixin's method, which Ruby does not find although some hosts have it. */
export interface HostConstant extends Site<ConstantNode> {
  readonly unit: number;
  readonly mixin: Namespace;
  /** The classes that it runs for, and of those the ones that have it. */
  readonly hosts: readonly Namespace[];
  readonly owners: readonly { readonly host: Namespace; readonly constant: Constant }[];
}

/** The constant that `host::NAME` finds. */
export function constantOf(host: Namespace, name: string): Constant | undefined {
  const owner = ancestorsOf(host).find((each) => each.origin !== "core" && each.constants.has(name));
  return owner?.constants.get(name);
}

/** The bare uses of a constant in a unit, but for those that `defined?` asks about. */
function bareUses(file: SourceFile, unit: number, name: string): ConstantNode[] {
  const isIt = (node: Node): node is ConstantNode => node.kind === "constant" && !node.scope && node.name === name;
  const nodes = descendants(file.unit(unit));
  return nodes.some((node) => node.kind === "defined" && contains(node, isIt)) ? [] : nodes.filter(isIt);
}

function hostConstantIn(program: Program, { file, unit }: UnitRef, name: string): HostConstant | undefined {
  const def = file.defOf(unit);
  const methods = (def && program.graph.trace.definitions.get(def)) ?? [];
  const [scope] = surroundingsOf(methods).scopes;
  const mixin = scope?.namespace;
  if (!scope || mixin?.kind !== "module" || methods.some(({ owner }) => owner === mixin.singletonIfAny))
    return undefined;
  const hosts = distinct(concreteClasses(surroundingsOf(methods).selves).map(subjectOf));
  const owners = hosts.flatMap((host) => {
    const constant = constantOf(host, name);
    return constant?.site?.file.role === "project" ? { host, constant } : [];
  });
  const [node] = owners.length > 0 ? bareUses(file, unit, name) : [];
  if (!node || program.graph.resolveConstant(node, scope, file)) return undefined;
  return { file, node, unit, mixin, hosts, owners };
}

/** The first such use of each name in each method of a file. */
export function hostConstantsIn(program: Program, file: SourceFile): HostConstant[] {
  const { trace, object } = program.graph;
  const isNestedOnly = (name: string): boolean =>
    /^\p{Lu}/u.test(name) && trace.nestedConstantNames.has(name) && !object.constants.has(name);
  return [...program.namesIn(file, rolesOf(Role.other), isNestedOnly)].flatMap(([name, mentions]) =>
    mentions.flatMap((mention) => hostConstantIn(program, mention, name) ?? []),
  );
}
