import { descendantsOf, hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod, lookupMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { isRequestParameter } from "../../libraries/rails/helpers";
import { type CallNode, constantPath, type Node, type VariableNode } from "../../syntax/nodes";
import { LITERAL_CLASSES } from "../../syntax/receivers";
import type { Site, SourceFile } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";
import { codeOf } from "../code/method-code";
import type { Program } from "../program";

/** What the code shows of a value. */
export interface ValueKind {
  /** The class that a literal or `new` makes, or that is asked for the value, as `User` is in `User.find(id)`. */
  readonly name: string;
  readonly namespace: Namespace | undefined;
  /** Whether the value is surely an instance of it. */
  readonly exact: boolean;
}

const CONVERSIONS: ReadonlyMap<string, string> = new Map([
  ...["to_s", "join", "strip", "upcase", "downcase"].map((name) => [name, "String"] as const),
  ...["to_a", "map", "split", "keys"].map((name) => [name, "Array"] as const),
  ...["to_h", "group_by", "tally"].map((name) => [name, "Hash"] as const),
  ...["to_i", "to_f", "size", "length", "count"].map((name) => [name, "Numeric"] as const),
  ["to_sym", "Symbol"],
]);
const COPIES = /^(dup|clone|freeze|tap)$/;
/** Class methods that give an instance of their class, or a collection of them. */
const FINDERS = /^(new|now|today|current|open|instance|build|create!?|find(_\w+)?!?|first|last|all|where|order)$/;
const MAX_DEPTH = 3;

function coreKind({ graph }: Program, name: string): ValueKind {
  return { name, namespace: graph.core(name), exact: true };
}

function literalClassOf({ kind }: Node): string | undefined {
  if (kind === "number") return "Numeric";
  if (kind === "true" || kind === "false") return "TrueClass";
  return LITERAL_CLASSES.get(kind);
}

function kindOfCall(program: Program, file: SourceFile, node: CallNode, depth: number): ValueKind | undefined {
  const { receiver, name } = node;
  const conversion = receiver && CONVERSIONS.get(name);
  if (conversion) return coreKind(program, conversion);
  if (isRequestParameter(node)) return { ...coreKind(program, "String"), exact: false };
  if (!receiver) {
    const [lookup] = program.regionAt(file, node.start)?.selves?.classes ?? [];
    const method = lookup && findMethod(lookup, name);
    const code = method && codeOf(method);
    const result = code?.node.body.at(-1);
    return code && result && kindAt(program, { file: code.file, node: result }, depth + 1);
  }
  const path = constantPath(receiver);
  if (path === undefined) {
    const source = kindAt(program, { file, node: receiver }, depth);
    if (COPIES.test(name)) return source;
    return source && !source.exact && FINDERS.test(name) ? source : undefined;
  }
  const value = program.constantAt(file, receiver);
  if (!FINDERS.test(name) || (value && value.type !== "namespace") || value?.kind === "module") return undefined;
  return { name: value?.label ?? path.replace(/^::/, ""), namespace: value, exact: name === "new" || name === "now" };
}

/** A local that is assigned once is as good as its value, and so is a parameter that all callers give one kind. */
function kindOfLocal(program: Program, { file, node }: Site<VariableNode>, depth: number): ValueKind | undefined {
  const code = file.unit(file.unitAt(node.start));
  const values = descendants(code).flatMap((each) =>
    each.kind === "assign" && each.target.kind === "local" && each.target.name === node.name
      ? { file, node: each.value }
      : [],
  );
  const [method] = program.regionAt(file, node.start)?.methods ?? [];
  const sources = values.length > 0 || !method ? values : argumentsFor(program, method, node.name);
  const kinds = sources.map((site) => kindAt(program, site, depth + 1));
  return kinds.every((kind) => kind?.name === kinds[0]?.name) ? kinds[0] : undefined;
}

/** What the calls in view pass for a positional parameter. */
function argumentsFor(program: Program, method: Method, parameter: string): Site[] {
  const position = codeOf(method)?.node.parameters.findIndex(
    ({ name, role }) => name === parameter && role === "required",
  );
  if (position === undefined || position < 0) return [];
  const isConstructor = method.name === "initialize";
  return program
    .calls(isConstructor ? "new" : method.name)
    .onAnyOf([isConstructor ? method.owner.singleton : method.owner])
    .flatMap(({ file, args }) => (args[position] ? { file, node: args[position] } : []));
}

function kindAt(program: Program, { file, node }: Site, depth: number): ValueKind | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const literal = literalClassOf(node);
  if (literal !== undefined) return coreKind(program, literal);
  if (node.kind === "call") return kindOfCall(program, file, node, depth);
  if (node.kind === "local") return kindOfLocal(program, { file, node }, depth);
  const last = node.kind === "sequence" ? node.items.at(-1) : undefined;
  return last && kindAt(program, { file, node: last }, depth);
}

export function valueKindOf(program: Program, site: Site): ValueKind | undefined {
  return kindAt(program, site, 0);
}

export function areAlike(a: ValueKind, b: ValueKind): boolean {
  if (!a.namespace || !b.namespace) return a.name === b.name;
  return hasAncestor(a.namespace, b.namespace) || hasAncestor(b.namespace, a.namespace);
}

/** Whether a value surely has no method of a name. */
export function lacks({ namespace, exact }: ValueKind, name: string): boolean {
  if (!namespace || !exact || namespace.origin === "unresolved") return false;
  const classes = namespace.origin === "core" ? descendantsOf(namespace) : [namespace];
  return classes.every((each) => lookupMethod(each, name).kind === "absent");
}
