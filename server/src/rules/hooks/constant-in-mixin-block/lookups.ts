import { ancestorsOf, hasAncestor } from "../../../graph/ancestors";
import type { Namespace } from "../../../graph/namespace";
import { isClassSide, subjectOf } from "../../../semantics/chains/sides";
import { isClassOfSelf } from "../../../semantics/code/call-at";
import { concreteClasses } from "../../../semantics/code/selves";
import type { Program } from "../../../semantics/program";
import { type CallNode, type ConstantNode, literalName, type Node } from "../../../syntax/nodes";
import type { Site } from "../../../syntax/source-file";
import { descendants } from "../../../syntax/walk";

/** Code that looks for a constant on a class. */
export interface ConstantLookup extends Site {
  readonly on: Namespace;
  /** The class or module in which it finds a constant of that name. */
  readonly finds: Namespace | undefined;
}

/** A constant that is wanted on some hosts. */
interface Search {
  readonly program: Program;
  readonly name: string;
  readonly hosts: readonly Namespace[];
}

/** The classes or modules that an expression may be: a constant, `self` or `self.class`. No node means `self`. */
function classesMeantBy(program: Program, at: Site, node: Node | undefined): readonly Namespace[] {
  if (node?.kind === "constant") {
    const value = program.constantAt(at.file, node);
    return value?.type === "namespace" ? [value] : [];
  }
  const isSelf = !node || node.kind === "self";
  const selves = program.regionAt(at.file, at.node.start)?.selves;
  if (!selves || !(isSelf || isClassOfSelf(node))) return [];
  return concreteClasses(selves)
    .filter((lookup) => isClassSide(lookup) === isSelf)
    .map(subjectOf);
}

function firstHost({ hosts }: Search, classes: readonly Namespace[]): Namespace | undefined {
  return classes.find((each) => hosts.some((host) => hasAncestor(each, host)));
}

/** Where `on::NAME` finds it. A class's own constants come before those of a prepended module. */
function holderFor({ program, name }: Search, on: Namespace): Namespace | undefined {
  return [on, ...ancestorsOf(on)].find((each) => each !== program.graph.object && each.constants.has(name));
}

/** `const_get(:X)`, `const_defined?(:X)`, or `constants(false)` beside the name. */
function lookupByReflection(search: Search, site: Site<CallNode>): ConstantLookup | undefined {
  const { program, name } = search;
  const { args, receiver } = site.node;
  const ownOnly = args.at(-1)?.kind === "false";
  const asksByName = /^const_(get|defined\?)$/.test(site.node.name) && literalName(args[0]) === name;
  if (!asksByName && !(site.node.name === "constants" && ownOnly)) return undefined;
  const on = firstHost(search, classesMeantBy(program, site, receiver));
  if (!on) return undefined;
  const places = ownOnly ? [on] : [holderFor(search, on), program.graph.object];
  return { ...site, on, finds: places.find((each) => each?.constants.has(name)) };
}

/** `Host::X`, `self.class::X`, or a bare `X` that no scope in the host's code has. */
function lookupByConstant(search: Search, site: Site<ConstantNode>): ConstantLookup | undefined {
  const { program } = search;
  const { file, node } = site;
  if (node.scope) {
    const on = firstHost(search, classesMeantBy(program, site, node.scope));
    return on && { ...site, on, finds: holderFor(search, on) };
  }
  const { selves, scopes = [] } = program.regionAt(file, node.start) ?? {};
  const on = selves && firstHost(search, concreteClasses(selves).map(subjectOf));
  const fails = scopes.length > 0 && scopes.every((scope) => !program.graph.resolveConstant(node, scope, file));
  return on && fails ? { ...site, on, finds: undefined } : undefined;
}

/** The parts of a node that name a constant without reading it. */
function partsNotRead(node: Node): Node[] {
  if (node.kind === "defined") return descendants(node);
  if (node.kind === "assign") return [node.target];
  return node.kind === "class" || node.kind === "module" ? [node.subject] : [];
}

/** Where the code expects a constant on one of `hosts`. */
export function lookupsOn(program: Program, hosts: readonly Namespace[], name: string): ConstantLookup[] {
  const search = { program, name, hosts };
  return program.mentions(name).flatMap(({ file, unit }) => {
    const nodes = descendants(file.unit(unit));
    const notRead = new Set(nodes.flatMap(partsNotRead));
    const isNamedAsData = nodes.some((node) => literalName(node) === name);
    return nodes.flatMap((node) => {
      if (node.kind === "call" && isNamedAsData) return lookupByReflection(search, { file, node }) ?? [];
      if (node.kind !== "constant" || node.name !== name || notRead.has(node)) return [];
      return lookupByConstant(search, { file, node }) ?? [];
    });
  });
}
