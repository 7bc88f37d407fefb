import { HOOKS, type Method, originalOf } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { callersOf, isNamedAsData } from "../../semantics/calls/callers";
import { subjectOf } from "../../semantics/chains/sides";
import { hostsOf } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { codeOf } from "../../semantics/code/method-code";
import { literalName } from "../../syntax/nodes";
import { SEND_METHODS } from "../../syntax/reshaping";
import { descendants } from "../../syntax/walk";
import { isTiedToOwner } from "../safety/moved-method";
import { isKernelFunctionOf, methodsOfHosts, usesSelfAsValue } from "../safety/other-self";
import { usesOfMethod } from "../safety/raising-code";
import { isWatched } from "../safety/reflection";
import { type GroupState, isInMethods, stateOf, variablesOf } from "./group-state";
import { type Member, memberOf } from "./members";
import { needsOf } from "./needs";
import { signatureOfMember } from "./signatures";

/** A method of a module itself, with the others that it cannot do without. */
export interface Group extends GroupState {
  readonly module: Namespace;
  readonly methods: readonly Method[];
  /** In the order of definition. Undefined if some method cannot be moved. */
  readonly members: readonly Member[] | undefined;
  /** The calls that they make on `self`, other than to each other. */
  readonly selfCalls: readonly CallUse[];
  /** Whether they ask what `self` is, or do things to it, as a macro or a factory does. Such a method must run on the host. */
  readonly actsOnSelf: boolean;
  /** Whether other code is known to call them on the module. */
  readonly called: boolean;
}

export function classMethodsOf(module: Namespace): Namespace | undefined {
  const value = module.constants.get("ClassMethods")?.value;
  return value?.type === "namespace" && value.kind === "module" ? value : undefined;
}

/** The names that a method calls on `self`, or asks for with `method(:name)`. */
function namesUsedBy(program: Program, method: Method): string[] {
  const calls = usesOfMethod(program, method).calls.filter(({ onSelf }) => onSelf);
  const code = calls.some(({ name }) => /^(public_)?method$/.test(name)) ? codeOf(method) : undefined;
  const symbols = code ? descendants(code.node).flatMap((node) => (node.kind === "symbol" ? node.text : [])) : [];
  return [...calls.map(({ name }) => name), ...symbols];
}

/** The methods of the same owner that must go where a method goes. */
function companionsOf(program: Program, method: Method): Method[] {
  const { site, owner } = method;
  const names = namesUsedBy(program, method);
  const variables = variablesOf(program, method);
  return [...owner.methods.values()].filter((other) => {
    if (names.includes(other.name) || originalOf(other) === originalOf(method)) return true;
    if (site !== undefined && other.site?.node === site.node) return true;
    if (HOOKS.has(other.name)) return false;
    if (variablesOf(program, other).some((name) => variables.includes(name))) return true;
    // A caller that the hosts want too would otherwise keep the method on the module.
    return namesUsedBy(program, other).includes(method.name) && isWantedByClasses(program, other);
  });
}

function isWantedByClasses(program: Program, { owner, name }: Method): boolean {
  return needsOf(program, subjectOf(owner), [name]).some(({ kind }) => kind === "hook");
}

/** A host lacks what the module itself extends, and we cannot tell which method a computed `send` means. */
function needsModule(module: Namespace, { name, args }: CallUse): boolean {
  if (SEND_METHODS.has(name) && literalName(args[0]) === undefined) return true;
  const owner = findMethod(module.singleton, name)?.owner;
  if (!owner || !module.singleton.segment.includes(owner)) return false;
  return !classMethodsOf(module)?.segment.includes(owner);
}

/** A call from another `self.` method of the module counts only if that method runs on the module. */
function runsOnModule(program: Program, call: CallUse, module: Namespace, seen: readonly Method[] = []): boolean {
  const { methods } = call.region;
  if (!call.onSelf || methods.length === 0) return true;
  return methods.some((method) => {
    if (seen.includes(method)) return false;
    if (method.owner !== module.singleton || HOOKS.has(method.name) || isNamedAsData(program, method)) return true;
    return callersOf(program, method).some((outer) => runsOnModule(program, outer, module, [...seen, method]));
  });
}

/** `field :name` in a host's own body declares something about that host. A subclass would not get the `@ivars` that a hook sets up. */
function isUsedAsMacro(program: Program, module: Namespace, { name }: Method): boolean {
  const hosts = hostsOf(module).map(subjectOf);
  if (hosts.some(({ subclasses }) => subclasses.some(({ kind }) => kind === "class"))) return false;
  return program
    .callsNamed(name)
    .filter(({ onSelf, unit, args }) => onSelf && unit === 0 && args.length > 0)
    .some(({ receivers }) => hosts.some(({ singleton }) => receivers?.classes.includes(singleton)));
}

function movableMembers(
  program: Program,
  module: Namespace,
  methods: readonly Method[],
  selfCalls: readonly CallUse[],
): Member[] | undefined {
  const members = methods.map((method) => memberOf(program, module, method));
  if (!members.every((member) => member !== undefined)) return undefined;
  if (methods.some((method) => HOOKS.has(method.name) || isTiedToOwner(program, method))) return undefined;
  // In `ClassMethods`, a method would stand behind whatever else the module extends or prepends.
  const rivals = module.singleton.segment.filter((other) => other !== module.singleton);
  if (methods.some(({ name }) => rivals.some((rival) => rival.methods.has(name)))) return undefined;
  // A macro above the `def` would lose its method. Sorbet's `sig` can come along.
  if (isWatched(module.singleton) && !members.some(signatureOfMember)) return undefined;
  if (selfCalls.some((call) => needsModule(module, call))) return undefined;
  return [...new Map(members.map((member) => [member.statement, member])).values()];
}

export function groupOf(program: Program, module: Namespace, meant: Method): Group {
  const group = new Set([meant]);
  for (const method of group) for (const other of companionsOf(program, method)) group.add(other);
  const methods = [...group].sort((a, b) => a.time - b.time);
  const allSelfCalls = methods.flatMap((method) => usesOfMethod(program, method).calls).filter(({ onSelf }) => onSelf);
  const selfCalls = allSelfCalls.filter(({ name }) => !methods.some((method) => method.name === name));
  const called = methods
    .flatMap((method) => callersOf(program, method))
    .some((call) => !isInMethods(call, methods) && runsOnModule(program, call, module));

  const state = stateOf(program, module, methods);
  const hasOnlyIvars = state.state !== "none" && !state.usesClassVariables;
  const keepsDeclarations = hasOnlyIvars && !called && methods.some((each) => isUsedAsMacro(program, module, each));
  const isOverridden = (call: CallUse): boolean =>
    !selfCalls.includes(call) && methodsOfHosts(module, call.name).some(({ owner }) => owner.origin !== "core");
  const actsOnSelf =
    keepsDeclarations ||
    allSelfCalls.some(isOverridden) ||
    selfCalls.some(({ name }) => !isKernelFunctionOf(module, name)) ||
    methods.some(usesSelfAsValue);
  const members = movableMembers(program, module, methods, selfCalls);
  return { ...state, module, methods, members, selfCalls, called, actsOnSelf };
}
