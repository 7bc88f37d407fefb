import { ancestorsOf, hasAncestor } from "../../graph/ancestors";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { subjectOf } from "../../semantics/chains/sides";
import { concreteClasses } from "../../semantics/code/selves";
import type { Region } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { type CallNode, type ConstantNode, literalName, type Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { descendants, forEachChild } from "../../syntax/walk";

/** `X = value`, `X ||= value`, `class X` or `module X`. */
export interface ConstantSetting {
  readonly target: ConstantNode;
  readonly statement: Node;
  /** Whether it may be skipped, as when the constant is set already. */
  readonly guarded: boolean;
}

/** The constants that a region sets itself, and not in a body or block with another `self` inside it. */
export function constantsSetIn(region: Region, regions: readonly Region[]): ConstantSetting[] {
  const found: ConstantSetting[] = [];
  const visit = (node: Node, guarded: boolean): void => {
    if (node.kind === "assign" && node.target.kind === "constant")
      found.push({ target: node.target, statement: node, guarded: guarded || node.operator !== "" });
    if ((node.kind === "class" || node.kind === "module") && node.subject.kind === "constant")
      found.push({ target: node.subject, statement: node, guarded: true });
    const isRegion =
      node.kind === "class" ||
      node.kind === "module" ||
      node.kind === "singleton-class" ||
      (node.kind === "block" && regions.some((each) => each.node === node));
    if (!isRegion)
      forEachChild(node, (child) =>
        visit(
          child,
          guarded || node.kind === "if" || node.kind === "or" || node.kind === "and" || node.kind === "case",
        ),
      );
  };
  forEachChild(region.node, (child) => visit(child, false));
  return found;
}

/** Code that looks for a constant on one of some classes. */
export interface ConstantRead extends Site {
  readonly on: Namespace;
  /** The class or module in which it finds a constant of that name. */
  readonly finds: Namespace | undefined;
}

function subjectsAt(program: Program, site: Site): readonly Namespace[] {
  const { file, node } = site;
  const value = node.kind === "constant" ? program.constantAt(file, node) : undefined;
  if (value) return value.type === "namespace" ? [value] : [];
  const selves = program.regionAt(file, node.start)?.selves;
  const isSelf =
    node.kind === "self" || (node.kind === "call" && node.name === "class" && node.receiver?.kind === "self");
  return selves && isSelf
    ? concreteClasses(selves)
        .filter((each) => (node.kind === "self") === (attachedNamespace(each) !== undefined))
        .map(subjectOf)
    : [];
}

function asksFor({ name, args }: CallNode, constant: string): boolean {
  return name === "constants"
    ? args[0]?.kind === "false"
    : /^const_(get|defined\?)$/.test(name) && literalName(args[0]) === constant;
}

/** Where the code expects a constant on one of `hosts`: `Host::X`, `self.class::X`, `const_get(:X)`, or a bare `X` in the host. */
export function readsOn(program: Program, hosts: readonly Namespace[], target: ConstantNode): ConstantRead[] {
  const { object } = program.graph;
  const isHost = (each: Namespace): boolean => hosts.some((host) => hasAncestor(each, host));
  // A class's own constants come before those of a prepended module.
  const holderFor = (each: Namespace): Namespace | undefined =>
    [each, ...ancestorsOf(each)].find((ancestor) => ancestor !== object && ancestor.constants.has(target.name));
  return program.mentions(target.name).flatMap(({ file, unit }) => {
    const nodes = descendants(file.unit(unit));
    const passive = new Set(
      nodes.flatMap((node) =>
        node.kind === "defined"
          ? descendants(node)
          : node.kind === "assign"
            ? node.target
            : node.kind === "class" || node.kind === "module"
              ? node.subject
              : [],
      ),
    );
    const namedAsData = nodes.some((node) => literalName(node) === target.name);
    return nodes.flatMap((node): ConstantRead[] => {
      if (namedAsData && node.kind === "call" && asksFor(node, target.name)) {
        const on = subjectsAt(program, {
          file,
          node: node.receiver ?? { kind: "self", start: node.start, end: node.start },
        }).find(isHost);
        const places = node.args.at(-1)?.kind === "false" ? [on] : [on && holderFor(on), object];
        return on ? [{ file, node, on, finds: places.find((each) => each?.constants.has(target.name)) }] : [];
      }
      if (node.kind !== "constant" || node.name !== target.name || passive.has(node)) return [];
      if (node.scope)
        return subjectsAt(program, { file, node: node.scope })
          .filter(isHost)
          .slice(0, 1)
          .map((on) => ({ file, node, on, finds: holderFor(on) }));
      const region = program.regionAt(file, node.start);
      const on = region?.selves && concreteClasses(region.selves).map(subjectOf).find(isHost);
      const fails =
        region?.scopes.every((scope) => !program.graph.resolveConstant(node, scope, file)) === true &&
        region.scopes.length > 0;
      return on && fails ? [{ file, node, on, finds: undefined }] : [];
    });
  });
}
