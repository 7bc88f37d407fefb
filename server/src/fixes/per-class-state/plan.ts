import type { Namespace } from "../../graph/namespace";
import { subjectOf } from "../../semantics/chains/sides";
import { distinct } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import type { Reference } from "../../semantics/state/class-variable-references";
import { assigns } from "../../semantics/state/class-variables";
import type { Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { enclosingStatement } from "../editing/body";
import { inOwnHook, inOwnMethod, lookupsAt, type Side, sideOf } from "./sides";

export interface Use extends VariableUse {
  readonly side: Side;
  /** Whether it is `@@x ||= []` with the initial value, and so no more than a read. */
  readonly initialises: boolean;
  /** Whether it is written in a host, and not in the module. */
  readonly inHost: boolean;
}

/** What a module's `@@x` is used for, in the terms that both rewrites need. */
export interface Plan {
  readonly name: string;
  readonly module: Namespace;
  readonly references: readonly Reference[];
  /** All but the initialisers. */
  readonly uses: readonly Use[];
  /** The statements that only give it its first value. */
  readonly initialisers: readonly VariableUse[];
  /** That value, unless it is nil. */
  readonly initial: Site | undefined;
  /** Whether the module's own `self.` methods use the variable. It then stays, as the value that each host starts from. */
  readonly staysAsDefault: boolean;
  readonly hosts: readonly Namespace[];
  /** Whether a subclass starts from its parent's value. It does not for a count, or for a memo that depends on the class. */
  readonly inherits: boolean;
  /** How deep a subclass must copy its parent's value. */
  readonly copy: "none" | "shallow" | "elements";
}

function valueOf({ statement }: VariableUse): Node | undefined {
  return statement?.kind === "assign" && statement.target.kind === "cvar" ? statement.value : undefined;
}

function isSelfContained(value: Node): boolean {
  const reaches = (node: Node): boolean =>
    ["self", "ivar", "cvar", "yield"].includes(node.kind) ||
    (node.kind === "call" && !node.receiver && !/^(lambda|proc)$/.test(node.name));
  const isBound = (name: string): boolean => contains(value, (node) => node.kind === "parameter" && node.name === name);
  return !contains(value, (node) => reaches(node) || (node.kind === "local" && !isBound(node.name)));
}

function isInitialiser(use: VariableUse, module: Namespace): boolean {
  const value = valueOf(use);
  const once = use.region.methods.length === 0 || inOwnHook(use, module);
  if (!once || !assigns(use) || !value || !isSelfContained(value)) return false;
  const statement = enclosingStatement(use)?.statement;
  if (statement?.kind !== "if") return statement === use.statement;
  // `@@list = [] unless defined?(@@list)`
  const isVariable = (node: Node): boolean => node.kind === "cvar" && node.name === use.name;
  const isTested = contains(statement.test, (node) => node.kind === "defined" && contains(node, isVariable));
  return isTested && statement.then.length + statement.otherwise.length === 1;
}

function isWithin({ file, node }: Site, initialiser: VariableUse): boolean {
  const { start, end } = enclosingStatement(initialiser)?.statement ?? initialiser.node;
  return file === initialiser.file && start <= node.start && node.end <= end;
}

function isCollection(program: Program, name: string, { value, use }: Reference): boolean {
  const { parameters } = use.file.unit(use.unit);
  const parameter = value?.kind === "local" ? parameters.find((each) => each.name === value.name) : undefined;
  if (parameter?.role === "rest" || parameter?.role === "keyword-rest") return true;
  const literal = parameter?.value ?? value;
  if (literal?.kind === "array" || literal?.kind === "hash") return true;
  return (program.graph.trace.accesses.get(name) ?? [])
    .filter(({ site }) => site.node === use.node)
    .some((access) => access.value?.type === "array" || access.value?.type === "hash");
}

function depthOfCopy(program: Program, name: string, references: readonly Reference[]): Plan["copy"] {
  if (references.some(({ inPlace }) => inPlace?.nested)) return "elements";
  return references.some((each) => each.inPlace ?? isCollection(program, name, each)) ? "shallow" : "none";
}

/** A count starts afresh in each class, and so does a memo that the class works out for itself. */
function isWorthInheriting({ use, inPlace, stored }: Reference): boolean {
  const isMemo = inPlace?.memoises ?? ("access" in use && use.access === "default");
  return isMemo ? stored === "given" : stored !== "count" && stored !== "self" && stored !== "common";
}

/** The uses such as `@@x ||= []` that only make sure of a first value, which other code goes on to change. */
function lazyInitialisers(candidates: readonly VariableUse[], references: readonly Reference[]): VariableUse[] {
  const isChange = ({ inPlace, variable }: Reference): boolean =>
    inPlace !== undefined || variable?.access === "write" || variable?.access === "update";
  if (!references.some(isChange)) return [];
  return candidates.filter((use) => {
    const value = valueOf(use);
    return use.access === "default" && value !== undefined && isSelfContained(value);
  });
}

/** The first values that some assignments give, but for nil. Undefined if they differ, or one is a heredoc. */
function firstValues(assignments: readonly VariableUse[]): Site[] | undefined {
  const values = assignments
    .map((use) => ({ file: use.file, node: valueOf(use) ?? use.node }))
    .filter(({ node }) => node.kind !== "nil");
  const texts = distinct(values.map(({ file, node }) => file.slice(node)));
  return texts.length > 1 || texts.some((text) => /<<[~-]?["'A-Z]/.test(text)) ? undefined : values;
}

/** Undefined if some use has no host at hand, as with reflection. */
export function planFor(
  program: Program,
  name: string,
  module: Namespace,
  references: readonly Reference[],
): Plan | undefined {
  if (references.some(({ variable }) => variable?.node.kind !== "cvar")) return undefined;
  if (references.some(({ base }) => base !== module && base.kind !== "class")) return undefined;
  const variables = distinct(references.flatMap(({ variable }) => variable ?? []));
  const inHosts = references.filter(({ base }) => base !== module).map(({ variable }) => variable);
  const inModule = variables.filter((use) => !inHosts.includes(use));
  const initialisers = inModule.filter((use) => isInitialiser(use, module));
  const lazy = lazyInitialisers(
    inModule.filter((use) => !initialisers.includes(use)),
    references,
  );
  const values = firstValues([...initialisers, ...lazy]);
  const staysAsDefault = variables.some((use) => inOwnMethod(use, module));
  const inBody = initialisers.find(
    ({ region }) => region.methods.length === 0 && region.selves?.classes.includes(module.singleton),
  );
  if (!values || (staysAsDefault && !inBody)) return undefined;

  const uses: Use[] = [];
  for (const use of variables) {
    if (inOwnMethod(use, module) || initialisers.some((initialiser) => isWithin(use, initialiser))) continue;
    const side = sideOf(program, use, module);
    if (!side) return undefined;
    uses.push({ ...use, side, initialises: lazy.includes(use), inHost: inHosts.includes(use) });
  }
  const changes = references.filter(({ stored, use }) => stored && !initialisers.some((each) => each === use));
  return {
    name,
    module,
    references,
    uses,
    staysAsDefault,
    initialisers: staysAsDefault ? [] : initialisers,
    initial: staysAsDefault ? inBody : values[0],
    hosts: distinct(
      uses
        .filter(({ side }) => side !== "hook")
        .flatMap(lookupsAt)
        .map(subjectOf),
    ),
    inherits: changes.some(isWorthInheriting),
    copy: depthOfCopy(program, name, references),
  };
}
