import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import { isCallbackMacro } from "../../libraries/rails/helpers";
import { literalName, type Node } from "../../syntax/nodes";
import { LITERALS, VARIABLES, WRITES } from "../../syntax/roles";
import type { Site, SourceFile, UnitRef } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { arityOf } from "../code/arity";
import type { CallUse, VariableUse } from "../code/uses";
import type { Mention } from "../index/file-names";
import type { Program } from "../program";
import { assigns } from "../state/class-variables";
import { isDiscarded, parentOf } from "../state/surroundings";
import { ownCallsOf } from "./related-mixins";

/** An assignment of a value to an `@x` of `self`, in a method. */
export interface Store {
  readonly use: VariableUse;
  readonly method: Method;
  readonly value: Site;
  /** Whether its method makes it only while the variable is not set, and returns the variable. */
  readonly memoises: boolean;
}

function isVariable(node: Node, name: string): boolean {
  return node.kind === "ivar" && node.name === name;
}

/** `return @x if @x`, `unless defined?(@x)` and `@x || ...` */
function testsFirst({ file, unit, name, node }: VariableUse): boolean {
  const asksIfSet = (test: Node): boolean => {
    if (test.kind === "not" || test.kind === "defined") return asksIfSet(test.value);
    if (test.kind === "sequence") return test.items.some(asksIfSet);
    if (test.kind !== "call") return isVariable(test, name);
    if (test.name === "instance_variable_defined?") return literalName(test.args[0]) === name;
    return test.name === "nil?" && test.receiver !== undefined && isVariable(test.receiver, name);
  };
  return contains(
    file.unit(unit),
    (each) =>
      each.start <= node.end &&
      (each.kind === "if" ? asksIfSet(each.test) : each.kind === "or" && asksIfSet(each.left)),
  );
}

function returnsVariable({ file, unit, name }: VariableUse): boolean {
  const isResult = (node: Node | undefined): boolean => {
    if (node?.kind === "assign") return isVariable(node.target, name);
    if (node?.kind === "if") return isResult(node.then.at(-1)) || isResult(node.otherwise.at(-1));
    if (node?.kind === "or") return isResult(node.left);
    return node !== undefined && isVariable(node, name);
  };
  return isResult(file.unit(unit).body.at(-1));
}

function isCallback(program: Program, method: string): boolean {
  const registers = ({ name, args }: CallUse): boolean =>
    isCallbackMacro(name) && args.some((each) => literalName(each) === method);
  return program
    .mentions(method, LITERALS)
    .some(({ file, unit }) => unit === 0 && program.uses(file, unit).calls.some(registers));
}

/** Whether a method is there to give the variable's value. A callback such as `set_user` is run for its effect. */
function isReader(program: Program, use: VariableUse, method: Method): boolean {
  return arityOf(method)?.most === 0 && returnsVariable(use) && !program.memo(isCallback, method.name);
}

function asStore(program: Program, use: VariableUse): Store[] {
  const { file, node, statement, region, access } = use;
  const [method] = region.methods;
  if (!method || !use.holders || node.kind !== "ivar" || !assigns(use)) return [];
  // `@x = nil` makes a memo start again, and stores nothing.
  if (statement?.kind !== "assign" || statement.target !== node || statement.value.kind === "nil") return [];
  // `@x = @x.dup` goes on with the value that is there.
  if (contains(statement.value, (each) => isVariable(each, use.name))) return [];
  const value = { file, node: statement.value };
  const isLazy = access === "default" || testsFirst(use);
  return [{ use, method, value, memoises: isLazy && isReader(program, use, method) }];
}

/** The stores in a file of the variables whose names pass a test, in methods whose owner passes another. */
export function storesIn(
  program: Program,
  file: SourceFile,
  wanted: (name: string, owner: Namespace) => boolean,
): Store[] {
  return [...program.namesIn(file, WRITES, (name) => /^@[^@]/.test(name))].flatMap(([name, mentions]) => {
    const isWanted = (mention: Mention): boolean => ownersAt(program, mention).some((owner) => wanted(name, owner));
    return program
      .usesAt(mentions.filter(isWanted))
      .flatMap(({ variables }) => variables.filter((use) => use.name === name).flatMap((use) => asStore(program, use)));
  });
}

function ownersAt({ graph }: Program, { file, unit }: UnitRef): Namespace[] {
  const def = file.defOf(unit);
  return (def && graph.trace.definitions.get(def))?.map(({ owner }) => owner) ?? [];
}

function findWritersByOwner(program: Program, name: string): Map<Namespace, Mention[]> {
  const writers = new Map<Namespace, Mention[]>();
  for (const mention of program.mentions(name, WRITES))
    for (const owner of ownersAt(program, mention)) append(writers, owner, mention);
  return writers;
}

/** The classes and modules whose methods may assign an `@x`. It resolves no code. */
export function writersOf(program: Program, name: string): Namespace[] {
  return [...program.memo(findWritersByOwner, name).keys()];
}

export function storesBy(program: Program, owner: Namespace, name: string): Store[] {
  return (program.memo(findWritersByOwner, name).get(owner) ?? [])
    .flatMap(({ file, unit }) => program.uses(file, unit).variables.filter((use) => use.name === name))
    .flatMap((use) => asStore(program, use));
}

/** Where the methods of a class or module read an `@x`, or change its value in place. */
export function readsBy(program: Program, owner: Namespace, name: string): VariableUse[] {
  return program
    .mentions(name, VARIABLES)
    .filter((mention) => ownersAt(program, mention).includes(owner))
    .flatMap(({ file, unit }) => program.uses(file, unit).variables)
    .filter((use) => use.name === name && !assigns(use));
}

/** The store by which a mixin makes a variable its own: it memoises a value there, or starts one that it goes on to use. */
export function owningStoreOf(program: Program, module: Namespace, name: string): Store | undefined {
  const stores = storesBy(program, module, name);
  const memo = stores.find(({ memoises }) => memoises);
  if (memo) return memo;
  // `(@seen ||= []) << item` is a use as well.
  const lazy = stores.find(
    ({ use }) => use.access === "default" && !isDiscarded(program, { ...use, node: use.statement ?? use.node }),
  );
  if (lazy || readsBy(program, module, name).length === 0) return lazy;
  return stores.find(({ method }) => method.name === "initialize") ?? stores[0];
}

/** The names of the methods that the code of a store's owner calls on the variable, through its memoising method too. */
export function messagesTo(program: Program, { use: { name }, method, memoises }: Store): string[] {
  const reads = readsBy(program, method.owner, name);
  const viaMemo = memoises ? ownCallsOf(program, method.owner, method.name) : [];
  return [...reads, ...viaMemo].flatMap((read) => {
    const parent = parentOf(program, read, read.node);
    if (parent?.kind === "assign" && /^[-+*]$/.test(parent.operator)) return parent.operator;
    return parent?.kind === "call" && parent.receiver === read.node ? parent.name : [];
  });
}
