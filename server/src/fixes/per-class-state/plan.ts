import { type Method, MIXIN_HOOKS } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { isClassSide, subjectOf } from "../../semantics/chains/sides";
import { concreteClasses } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import type { Reference } from "../../semantics/state/class-variable-references";
import { assigns } from "../../semantics/state/class-variables";
import type { Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { enclosingStatement } from "../editing/body";

/** Who `self` is at a use: a host, one of its instances, or the module in its own hook. */
export type Side = "class" | "instance" | "hook";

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

function inOwnHook({ region: { methods } }: VariableUse, module: Namespace): boolean {
  return methods.length > 0 && methods.every(({ owner, name }) => owner === module.singleton && MIXIN_HOOKS.has(name));
}

function isInitialiser(use: VariableUse, module: Namespace): boolean {
  const value = valueOf(use);
  const once = use.region.methods.length === 0 || inOwnHook(use, module);
  if (!once || !assigns(use) || !value || !isSelfContained(value)) return false;
  const statement = enclosingStatement(use)?.statement;
  // `@@list = [] unless defined?(@@list)`
  const guarded =
    statement?.kind === "if" &&
    statement.then.length + statement.otherwise.length === 1 &&
    contains(statement.test, ({ kind }) => kind === "defined") &&
    contains(statement.test, (node) => node.kind === "cvar" && node.name === use.name);
  return statement === use.statement || guarded;
}

function isWithin({ file, node }: Site, initialiser: VariableUse): boolean {
  const { start, end } = enclosingStatement(initialiser)?.statement ?? initialiser.node;
  return file === initialiser.file && start <= node.start && node.end <= end;
}

function inOwnMethod(use: VariableUse, module: Namespace): boolean {
  return (
    use.region.methods.length > 0 &&
    use.region.methods.every(({ owner }) => owner === module.singleton) &&
    !inOwnHook(use, module)
  );
}

/** For a module that is on both sides of its hosts, as after `base.extend(self)`: whether a method of it is called on classes alone. */
function runsOnClasses(program: Program, { name }: Method, seen: readonly string[] = []): boolean {
  const calls = program.callsNamed(name);
  return (
    seen.includes(name) ||
    (calls.length > 0 &&
      calls.every(
        ({ receivers, onSelf, region: { methods } }) =>
          (receivers !== undefined && concreteClasses(receivers).every(isClassSide)) ||
          (onSelf && methods.length > 0 && methods.every((method) => runsOnClasses(program, method, [...seen, name]))),
      ))
  );
}

function sideOf(program: Program, use: VariableUse, module: Namespace): Side | undefined {
  if (inOwnHook(use, module)) return use.access === "write" ? "hook" : undefined;
  const lookups = use.region.selves ? concreteClasses(use.region.selves) : [];
  if (
    lookups.length === 0 ||
    lookups.some((lookup) => subjectOf(lookup) === module || subjectOf(lookup).origin === "core")
  )
    return undefined;
  if (lookups.every(({ kind }) => kind === "class")) return "instance";
  const { methods } = use.region;
  return lookups.every(isClassSide) || (methods.length > 0 && methods.every((method) => runsOnClasses(program, method)))
    ? "class"
    : undefined;
}

function isCollection(program: Program, name: string, { value, use }: Reference): boolean {
  const parameter =
    value?.kind === "local" ? use.file.unit(use.unit).parameters.find((each) => each.name === value.name) : undefined;
  const literal = parameter?.value ?? value;
  return (
    literal?.kind === "array" ||
    literal?.kind === "hash" ||
    parameter?.role === "rest" ||
    parameter?.role === "keyword-rest" ||
    (program.graph.trace.accesses.get(name) ?? []).some(
      (access) => access.site.node === use.node && (access.value?.type === "array" || access.value?.type === "hash"),
    )
  );
}

/** Undefined if some use has no host at hand: reflection, or a block whose `self` we do not know. */
export function planFor(
  program: Program,
  name: string,
  module: Namespace,
  references: readonly Reference[],
): Plan | undefined {
  if (
    references.some(
      ({ variable, base }) => variable?.node.kind !== "cvar" || (base !== module && base.kind !== "class"),
    )
  )
    return undefined;
  const variables = [...new Set(references.flatMap(({ variable }) => variable ?? []))];
  const inHosts = references.filter(({ base }) => base !== module).map(({ variable }) => variable);
  const initialisers = variables.filter((use) => !inHosts.includes(use) && isInitialiser(use, module));
  const changesInPlace = references.some(({ inPlace }) => inPlace);
  const lazy = variables.filter((use) => {
    const value =
      use.access === "default" && !initialisers.includes(use) && !inHosts.includes(use) ? valueOf(use) : undefined;
    return (
      value !== undefined &&
      isSelfContained(value) &&
      (changesInPlace || variables.some(({ access }) => access === "write" || access === "update"))
    );
  });
  const values = [...initialisers, ...lazy].flatMap((use) =>
    valueOf(use)?.kind === "nil" ? [] : { file: use.file, node: valueOf(use) ?? use.node },
  );
  const [initial] = values;
  if (
    values.some(
      ({ file, node }) =>
        file.slice(node) !== initial?.file.slice(initial.node) || /<<[~-]?["'A-Z]/.test(file.slice(node)),
    )
  )
    return undefined;

  const uses: Use[] = [];
  const staysAsDefault = variables.some((use) => inOwnMethod(use, module));
  const kept = initialisers.find(
    ({ region }) => region.methods.length === 0 && region.selves?.classes.includes(module.singleton),
  );
  if (staysAsDefault && !kept) return undefined;
  for (const use of variables.filter(
    (each) => !inOwnMethod(each, module) && !initialisers.some((initialiser) => isWithin(each, initialiser)),
  )) {
    const side = sideOf(program, use, module);
    if (!side) return undefined;
    uses.push({ ...use, side, initialises: lazy.includes(use), inHost: inHosts.includes(use) });
  }
  const changes = references.filter(({ stored, use }) => stored && !initialisers.some((each) => each === use));
  const isMemo = ({ use, inPlace }: Reference): boolean =>
    inPlace?.memoises ?? ("access" in use && use.access === "default");
  const inherits = changes.some((change) =>
    isMemo(change) ? change.stored === "given" : !["count", "self", "common"].includes(change.stored ?? ""),
  );
  const copy = references.some(({ inPlace }) => inPlace?.nested)
    ? "elements"
    : changesInPlace || references.some((reference) => isCollection(program, name, reference))
      ? "shallow"
      : "none";
  const hosts = [
    ...new Set(
      uses.flatMap(({ side, region: { selves } }) =>
        side !== "hook" && selves ? concreteClasses(selves).map(subjectOf) : [],
      ),
    ),
  ];
  const plan = {
    name,
    module,
    references,
    uses,
    initialisers,
    initial,
    staysAsDefault,
    hosts,
    inherits,
    copy,
  } as const;
  return staysAsDefault ? { ...plan, initialisers: [], initial: kept } : plan;
}
