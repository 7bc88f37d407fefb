import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import type { Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import type { CallUse, VariableUse } from "../code/uses";
import type { Program } from "../program";
import { callsReaching } from "./calls-reaching";
import { basesOf, ownerOf } from "./class-variables";
import { changeInBlock, changeInPlace, type InPlace, isYielded, returnsVariable } from "./in-place-changes";
import { isMacroCall, type Run, runsOf, runsOfCall, runsWhileLoading } from "./runs";
import { type Stored, storedBy, storedInPlace } from "./stored-values";
import { parentOf } from "./surroundings";

/** Code that reads or changes an `@@x`: the variable itself, or a call of an accessor. */
export interface Reference {
  readonly use: VariableUse | CallUse;
  /** For a call, the `cattr_*` method, or the method that returns the variable. */
  readonly accessor: Method | undefined;
  /** The `@@x` as it is written, in the accessor if need be. `cattr_*` has none. */
  readonly variable: VariableUse | undefined;
  /** Where the lookup of the variable starts. */
  readonly base: Namespace;
  /** Where it ends. */
  readonly owner: Namespace;
  /** Undefined if it only reads. */
  readonly stored: Stored | undefined;
  readonly inPlace: InPlace | undefined;
  /** What it assigns. */
  readonly value: Node | undefined;
  /** That of the assignment: empty for `=`, and `||`, `+` and so on for the others. */
  readonly operator: string | undefined;
}

/** One class variable, with all the code that reads or changes it. */
export interface ClassVariable {
  readonly name: string;
  readonly owner: Namespace;
  readonly references: readonly Reference[];
}

type Effect = Pick<Reference, "stored" | "inPlace" | "value" | "operator">;
type Found = Omit<Reference, "base" | "owner">;

const READS: Effect = { stored: undefined, inPlace: undefined, value: undefined, operator: undefined };

function effectInPlace(program: Program, use: Reference["use"], inPlace: InPlace | undefined): Effect {
  return inPlace ? { ...READS, stored: storedInPlace(program, use, inPlace), inPlace } : READS;
}

function effectOfRead(program: Program, use: Reference["use"]): Effect {
  return effectInPlace(program, use, changeInPlace(program, use));
}

function callsBlock(node: Node): boolean {
  return node.kind === "yield" || (node.kind === "call" && node.name === "call" && node.receiver?.kind === "local");
}

/** A method that sets a variable before it yields, and again afterwards, leaves it as it was. */
function lastsForBlock(program: Program, { file, unit, name }: VariableUse): boolean {
  const [first, ...later] = program
    .uses(file, unit)
    .variables.filter((each) => each.name === name && (each.access === "write" || each.access === "update"));
  const last = later.at(-1);
  if (unit === 0 || !first || !last) return false;
  return contains(
    file.unit(unit),
    (node) => callsBlock(node) && node.start > first.node.start && node.end < last.node.start,
  );
}

function effectOfVariable(program: Program, use: VariableUse): Effect {
  const { access, statement, name } = use;
  const read = effectOfRead(program, use);
  if (read.inPlace || access === "read" || access === "test" || access === "mutate") return read;
  const operator = statement?.kind === "assign" ? statement.operator : "";
  if (lastsForBlock(program, use)) return { ...READS, stored: "common", operator };
  const argument = statement?.kind === "call" ? statement.args.at(-1) : undefined;
  const value = statement?.kind === "assign" ? statement.value : argument;
  return { stored: storedBy(program, use, name, operator, value), inPlace: undefined, value, operator };
}

function effectOfWriter(program: Program, call: CallUse): Effect {
  const parent = parentOf(program, call, call.node);
  const update = parent?.kind === "assign" && parent.target === call.node ? parent : undefined;
  const value = update?.value ?? call.args[0];
  const operator = update?.operator ?? "";
  const stored = storedBy(program, call, `@@${call.name.slice(0, -1)}`, operator, value);
  return { stored, inPlace: undefined, value, operator };
}

/** `def configure = yield(config)`, and a caller's `configure { |config| config.level = 1 }`. */
function changesInBlocks(program: Program, read: Reference["use"], variable: VariableUse): Found[] {
  return (isYielded(program, read) ? read.region.methods : []).flatMap((accessor) =>
    callsReaching(program, accessor)
      .map((use) => ({ use, accessor, variable, ...effectInPlace(program, use, changeInBlock(program, use)) }))
      .filter(({ inPlace }) => inPlace),
  );
}

/** `def tags = @@tags`, and a caller's `tags << name`. If no other method has that name, any call of it counts. */
function changesThroughReader(program: Program, accessor: Method, variable: VariableUse): Found[] {
  const isOnlyOne = program.graph.methodsNamed(accessor.name).length === 1;
  const onUnknown = isOnlyOne ? program.callsNamed(accessor.name).filter(({ receivers }) => !receivers) : [];
  return [...callsReaching(program, accessor), ...onUnknown].flatMap((use) => {
    const effect = program.memo(effectOfRead, use);
    return effect.inPlace ? { use, accessor, variable, ...effect } : changesInBlocks(program, use, variable);
  });
}

function referencesThrough(program: Program, variable: VariableUse): Found[] {
  const readers = variable.region.methods.filter((method) => returnsVariable(method, variable.node));
  return [
    { use: variable, accessor: undefined, variable, ...program.memo(effectOfVariable, variable) },
    ...changesInBlocks(program, variable, variable),
    ...readers.flatMap((reader) => changesThroughReader(program, reader, variable)),
  ];
}

function findClassVariables(program: Program, name: string): ClassVariable[] {
  const byOwner = new Map<Namespace, Reference[]>();
  const add = (base: Namespace, found: readonly Found[]): void => {
    const owner = ownerOf(program, base, name) ?? base;
    for (const each of found) append(byOwner, owner, { ...each, base, owner });
  };
  for (const variable of program.variablesNamed(name))
    for (const base of basesOf(variable)) add(base, referencesThrough(program, variable));
  for (const accessor of [name.slice(2), `${name.slice(2)}=`].flatMap((each) => program.graph.methodsNamed(each))) {
    const { body } = accessor;
    if (body.kind !== "class-variable") continue;
    const effectOf = body.writes ? effectOfWriter : effectOfRead;
    const calls = callsReaching(program, accessor);
    add(
      body.holder,
      calls.map((use) => ({ use, accessor, variable: undefined, ...program.memo(effectOf, use) })),
    );
  }
  return [...byOwner].map(([owner, references]) => ({ name, owner, references }));
}

/** The class variables of one name: one for each owner. */
export function classVariablesNamed(program: Program, name: string): readonly ClassVariable[] {
  return program.memo(findClassVariables, name);
}

/**
 * `def exports(*names) = Exportable.columns = names`: a method that hosts get from the module, or from its
 * `ClassMethods`, goes back to the module for them.
 */
export function isRelayed({ use: { node, region }, owner, stored, inPlace }: Reference): boolean {
  if (stored !== "given" || inPlace || owner.kind !== "module") return false;
  const receiver = node.kind === "call" ? node.receiver : undefined;
  if (receiver?.kind !== "constant" || receiver.name !== owner.simpleName) return false;
  const isForHosts = (method: Method): boolean =>
    method.owner.simpleName === "ClassMethods"
      ? method.owner.parent === owner
      : method.owner === owner && !owner.singleton.segment.includes(owner);
  return region.methods.length > 0 && region.methods.every(isForHosts);
}

function findRuns(program: Program, use: Reference["use"]): readonly Run[] {
  if ("receivers" in use) return runsOfCall(program, use);
  if (use.node.kind !== "cvar") return runsOf(program, use, use.holders);
  const runs = runsOf(program, use, use.region.selves);
  const named = new Set(runs.filter(({ exact }) => exact).map(({ subject }) => subject));
  return [...runs, ...runsWhileLoading(program, use, use.name).filter(({ subject }) => !named.has(subject))];
}

function findRelayingRuns(program: Program, use: Reference["use"]): readonly Run[] {
  return runsOf(program, use, use.region.selves).filter(isMacroCall);
}

/** The classes for which the code shows that a reference runs. */
export function runsOfReference(program: Program, reference: Reference): readonly Run[] {
  return program.memo(isRelayed(reference) ? findRelayingRuns : findRuns, reference.use);
}
