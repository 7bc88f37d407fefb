import { HOOKS, type Method, originalOf } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { callersOf, isNamedAsData } from "../../semantics/calls/callers";
import { subjectOf } from "../../semantics/chains/sides";
import { hostsOf } from "../../semantics/code/selves";
import type { CallUse, UnitUses, VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { type AssignNode, literalName } from "../../syntax/nodes";
import { SEND_METHODS } from "../../syntax/reshaping";
import type { Site } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { type Member, memberOf } from "./members";

/** These raise for a method that the module only inherits. */
const OWN_METHODS_ONLY = ["remove_method", "singleton_method"];

/** A method of a module itself, with the others that it cannot do without. */
export interface Group {
  readonly module: Namespace;
  readonly methods: readonly Method[];
  /** In the order of definition. Undefined if some method cannot be moved. */
  readonly members: readonly Member[] | undefined;
  /** The calls that they make on `self`, other than to each other. */
  readonly selfCalls: readonly CallUse[];
  /**
   * `own`: they keep `@ivars` that nothing else touches, so each host can have its own. `module`: they use `@@vars`, or
   * `@ivars` that the module's other code uses, so they work only where they are.
   */
  readonly state: "none" | "own" | "module";
  /** Whether they ask what `self` is, or do things to it, as a macro or a factory does. Such a method must run on the host. */
  readonly actsOnSelf: boolean;
  readonly usesClassVariables: boolean;
  /** The `@x = value` statements of the module's body, if they are all that its other code does with the methods' `@ivars`. */
  readonly defaults: readonly Site<AssignNode>[] | undefined;
  /** Whether other code calls them on the module. */
  readonly called: boolean;
}

function usesOf(program: Program, { body }: Method): Pick<UnitUses, "calls" | "variables"> | undefined {
  if (body.kind !== "block") return body.kind === "def" ? program.uses(body.site.file, body.site.node.unit) : undefined;
  const { file, node: block } = body.closure.site;
  const { calls, variables } = program.uses(file, file.nodesAt(block.start).unit);
  const isWithin = ({ node }: Site): boolean => block.start <= node.start && node.end <= block.end;
  return { calls: calls.filter(isWithin), variables: variables.filter(isWithin) };
}

function variablesOf(program: Program, method: Method): string[] {
  const { body } = method;
  if (body.kind === "attribute") return [body.variable];
  return (
    usesOf(program, method)
      ?.variables.filter(
        ({ holders, name }) => name.startsWith("@@") || (holders?.classes.includes(method.owner) ?? true),
      )
      .map(({ name }) => name) ?? []
  );
}

/** The methods of the same owner that a method calls or names, shares a statement or a variable with, or is an alias of. */
function companionsOf(program: Program, method: Method): Method[] {
  const { body, site, owner } = method;
  const named =
    body.kind === "def"
      ? descendants(body.site.file.unit(body.site.node.unit)).flatMap((node) =>
          node.kind === "symbol" ? node.text : [],
        )
      : [];
  const calls = usesOf(program, method)?.calls.filter(({ onSelf }) => onSelf) ?? [];
  const names = new Set([
    ...calls.map(({ name }) => name),
    ...(calls.some(({ name }) => /^(public_)?method$/.test(name)) ? named : []),
  ]);
  const variables = variablesOf(program, method);
  return [...owner.methods.values()].filter(
    (other) =>
      names.has(other.name) ||
      originalOf(other) === originalOf(method) ||
      (site !== undefined && other.site?.node === site.node) ||
      (!HOOKS.has(other.name) && variablesOf(program, other).some((name) => variables.includes(name))),
  );
}

export function classMethodsOf(module: Namespace): Namespace | undefined {
  const value = module.constants.get("ClassMethods")?.value;
  return value?.type === "namespace" && value.kind === "module" ? value : undefined;
}

/** A host lacks what the module itself extends, and we cannot tell which method a computed `send` means. */
function needsModule(module: Namespace, { name, args }: CallUse): boolean {
  const owner = findMethod(module.singleton, name)?.owner;
  if (SEND_METHODS.has(name) && literalName(args[0]) === undefined) return true;
  return (
    owner !== undefined && module.singleton.segment.includes(owner) && !classMethodsOf(module)?.segment.includes(owner)
  );
}

/** `puts`, `raise` and the like do the same whatever `self` is. */
function isFunction(module: Namespace, name: string): boolean {
  const method = findMethod(module.singleton, name);
  return method?.visibility === "private" && (method.owner.name === "Kernel" || method.owner.name === "Object");
}

/** Whether `self` is used as a value, and not only as a receiver. */
function mentionsSelf({ body }: Method): boolean {
  const nodes =
    body.kind === "def"
      ? descendants(body.site.file.unit(body.site.node.unit))
      : body.kind === "block"
        ? descendants(body.closure.site.node)
        : [];
  return nodes.some(
    (node) => node.kind === "self" && !nodes.some((other) => other.kind === "call" && other.receiver === node),
  );
}

/** An assignment in the module's body whose value could as well be worked out in a hook. */
function asDefault({ file, statement, unit, conditional, access }: VariableUse): Site<AssignNode> | undefined {
  if (
    statement?.kind !== "assign" ||
    statement.target.kind !== "ivar" ||
    unit !== 0 ||
    conditional ||
    access === "update" ||
    /[\r\n]|<<[~-]?["'A-Z]/.test(file.slice(statement))
  )
    return undefined;
  return contains(
    statement.value,
    (node) => ["local", "ivar", "self"].includes(node.kind) || (node.kind === "call" && !node.receiver),
  )
    ? undefined
    : { file, node: statement };
}

/** A call from another `self.` method of the module counts only if that method runs on the module. */
function runsOnModule(
  program: Program,
  { onSelf, region: { methods } }: CallUse,
  module: Namespace,
  seen: readonly Method[] = [],
): boolean {
  return (
    !onSelf ||
    methods.length === 0 ||
    methods.some(
      (method) =>
        !seen.includes(method) &&
        (method.owner !== module.singleton ||
          HOOKS.has(method.name) ||
          isNamedAsData(program, method) ||
          callersOf(program, method).some((call) => runsOnModule(program, call, module, [...seen, method]))),
    )
  );
}

/** `field :name` in a host's own body declares something about that host. A subclass would not get the `@ivars` that a hook sets up. */
function isUsedAsMacro(program: Program, module: Namespace, { name }: Method): boolean {
  const hosts = hostsOf(module).map(subjectOf);
  return (
    hosts.every(({ subclasses }) => subclasses.every(({ kind }) => kind !== "class")) &&
    program
      .callsNamed(name)
      .some(
        ({ onSelf, unit, args, receivers }) =>
          onSelf &&
          unit === 0 &&
          args.length > 0 &&
          hosts.some(({ singleton }) => receivers?.classes.includes(singleton)),
      )
  );
}

export function groupOf(program: Program, module: Namespace, meant: Method): Group {
  const group = new Set([meant]);
  for (const method of group) for (const other of companionsOf(program, method)) group.add(other);
  const methods = [...group].sort((a, b) => a.time - b.time);
  const isInside = ({ file, node }: Site): boolean =>
    methods.some(({ site }) => site?.file === file && site.node.start <= node.start && node.end <= site.node.end);
  const selfCalls = methods
    .flatMap((method) => usesOf(program, method)?.calls ?? [])
    .filter(({ onSelf, name }) => onSelf && !methods.some((method) => method.name === name));

  const variables = [...new Set(methods.flatMap((method) => variablesOf(program, method)))];
  const usesClassVariables = variables.some((name) => name.startsWith("@@"));
  const outside = variables
    .flatMap((name) => program.variablesNamed(name))
    .filter((use) => !isInside(use) && use.holders?.classes.includes(module.singleton));
  const defaults = outside.map(asDefault);

  const members = methods.map((method) => memberOf(program, module, method));
  // In `ClassMethods`, a method would stand behind whatever else the module extends or prepends.
  const contested = methods.some(
    ({ name }) =>
      HOOKS.has(name) ||
      module.singleton.segment.some((other) => other !== module.singleton && other.methods.has(name)),
  );
  const pinned = OWN_METHODS_ONLY.some((reflection) =>
    program
      .callsNamed(reflection)
      .some(({ args }) => args.some((each) => methods.some(({ name }) => name === literalName(each)))),
  );
  const movable =
    members.every((member) => member !== undefined) &&
    !contested &&
    !pinned &&
    !selfCalls.some((call) => needsModule(module, call));
  const called = methods.some((method) =>
    callersOf(program, method).some((call) => !isInside(call) && runsOnModule(program, call, module)),
  );
  const keepsDeclarations =
    variables.length > 0 &&
    !usesClassVariables &&
    !called &&
    methods.some((method) => isUsedAsMacro(program, module, method));
  return {
    module,
    methods,
    selfCalls,
    called,
    members: movable ? [...new Map(members.map((member) => [member.statement, member])).values()] : undefined,
    usesClassVariables,
    actsOnSelf:
      keepsDeclarations || selfCalls.some(({ name }) => !isFunction(module, name)) || methods.some(mentionsSelf),
    defaults: defaults.every((each) => each !== undefined) ? defaults : undefined,
    state: usesClassVariables || outside.length > 0 ? "module" : variables.length > 0 ? "own" : "none",
  };
}
