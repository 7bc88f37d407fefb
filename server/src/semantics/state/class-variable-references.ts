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
  readonly base: Namespace;
  readonly owner: Namespace;
  /** Undefined if it only reads. */
  readonly stored: Stored | undefined;
  readonly inPlace: InPlace | undefined;
  readonly value: Node | undefined;
}

type Effect = Pick<Reference, "stored" | "inPlace" | "value">;

function effectOfRead(program: Program, use: VariableUse | CallUse): Effect {
  const inPlace = changeInPlace(program, use);
  return { stored: inPlace && storedInPlace(program, use, inPlace), inPlace, value: undefined };
}

/** A method that sets a variable before it yields, and again afterwards, leaves it as it was. */
function changesForBlock(program: Program, { file, unit, name }: VariableUse): boolean {
  const writes =
    unit === 0
      ? []
      : program
          .uses(file, unit)
          .variables.filter((each) => each.name === name && (each.access === "write" || each.access === "update"));
  const [first, last] = [writes[0]?.node, writes.at(-1)?.node];
  return (
    first !== undefined &&
    last !== undefined &&
    first !== last &&
    contains(
      file.unit(unit),
      (node) =>
        (node.kind === "yield" || (node.kind === "call" && node.name === "call" && node.receiver?.kind === "local")) &&
        node.start > first.start &&
        node.end < last.start,
    )
  );
}

function effectOfVariable(program: Program, use: VariableUse): Effect {
  const { access, statement, name } = use;
  const read = effectOfRead(program, use);
  if (read.inPlace || access === "read" || access === "test" || access === "mutate") return read;
  if (changesForBlock(program, use)) return { stored: "common", inPlace: undefined, value: undefined };
  const value =
    statement?.kind === "assign" ? statement.value : statement?.kind === "call" ? statement.args.at(-1) : undefined;
  return {
    stored: storedBy(program, use, name, statement?.kind === "assign" ? statement.operator : "", value),
    inPlace: undefined,
    value,
  };
}

function effectOfWriter(program: Program, call: CallUse): Effect {
  const parent = parentOf(program, call, call.node);
  const update = parent?.kind === "assign" && parent.target === call.node ? parent : undefined;
  const value = update?.value ?? call.args[0];
  return {
    stored: storedBy(program, call, `@@${call.name.slice(0, -1)}`, update?.operator ?? "", value),
    inPlace: undefined,
    value,
  };
}

function findReferences(program: Program, name: string): Map<Namespace, Reference[]> {
  const references = new Map<Namespace, Reference[]>();
  const owners = new Map<Namespace, Namespace>();
  const add = (base: Namespace, reference: Omit<Reference, "base" | "owner">): void => {
    const owner = owners.get(base) ?? ownerOf(program, base, name) ?? base;
    owners.set(base, owner);
    append(references, owner, { ...reference, base, owner });
  };
  const addYields = (base: Namespace, read: VariableUse | CallUse, variable: VariableUse | undefined): void => {
    for (const accessor of isYielded(program, read) ? read.region.methods : []) {
      for (const use of callsReaching(program, accessor)) {
        const inPlace = changeInBlock(program, use);
        if (inPlace)
          add(base, {
            use,
            accessor,
            variable,
            stored: storedInPlace(program, use, inPlace),
            inPlace,
            value: undefined,
          });
      }
    }
  };
  for (const variable of program.variablesNamed(name)) {
    for (const base of basesOf(variable)) {
      add(base, { use: variable, accessor: undefined, variable, ...program.memo(effectOfVariable, variable) });
      addYields(base, variable, variable);
      for (const accessor of variable.region.methods.filter((method) => returnsVariable(method, variable.node))) {
        for (const use of callsReaching(program, accessor)) {
          if (changeInPlace(program, use)) add(base, { use, accessor, variable, ...program.memo(effectOfRead, use) });
          else addYields(base, use, variable);
        }
      }
    }
  }
  for (const accessor of [name.slice(2), `${name.slice(2)}=`].flatMap((each) => program.graph.methodsNamed(each))) {
    const { body } = accessor;
    if (body.kind !== "class-variable") continue;
    for (const use of callsReaching(program, accessor))
      add(body.holder, {
        use,
        accessor,
        variable: undefined,
        ...program.memo(body.writes ? effectOfWriter : effectOfRead, use),
      });
  }
  return references;
}

/** Everything that reads or changes a class variable of this name, by its owner. */
export function referencesTo(program: Program, name: string): ReadonlyMap<Namespace, readonly Reference[]> {
  return program.memo(findReferences, name);
}

function findRuns(program: Program, use: Reference["use"]): readonly Run[] {
  if ("receivers" in use) return runsOfCall(program, use);
  const runs = runsOf(program, use, use.node.kind === "cvar" ? use.region.selves : use.holders);
  const named = new Set(runs.filter(({ exact }) => exact).map(({ subject }) => subject));
  return use.node.kind === "cvar"
    ? [...runs, ...runsWhileLoading(program, use, use.name).filter(({ subject }) => !named.has(subject))]
    : runs;
}

/** `def exports(*names) = Exportable.columns = names`: a method that the hosts get from the module, or from its `ClassMethods`, goes back to the module for them. */
export function isRelayed({
  use: {
    node,
    region: { methods },
  },
  owner,
  stored,
  inPlace,
}: Reference): boolean {
  return (
    stored === "given" &&
    !inPlace &&
    owner.kind === "module" &&
    node.kind === "call" &&
    node.receiver?.kind === "constant" &&
    node.receiver.name === owner.simpleName &&
    methods.length > 0 &&
    methods.every((method) =>
      method.owner.simpleName === "ClassMethods"
        ? method.owner.parent === owner
        : method.owner === owner && !owner.singleton.segment.includes(owner),
    )
  );
}

function findRelayers(program: Program, use: Reference["use"]): readonly Run[] {
  return runsOf(program, use, use.region.selves).filter(isMacroCall);
}

export function runsOfReference(program: Program, reference: Reference): readonly Run[] {
  return program.memo(isRelayed(reference) ? findRelayers : findRuns, reference.use);
}

/** Those who ask for the value by name, through a method that does nothing else to it. */
export function askersOf(program: Program, references: readonly Reference[]): readonly Run[] {
  return program.memo(findAskers, references);
}

function findAskers(program: Program, references: readonly Reference[]): Run[] {
  const changing = new Set(
    references.filter(({ stored }) => stored !== undefined && stored !== "common").map(({ use }) => use.region),
  );
  const changingCalls = new Set(references.filter(({ stored }) => stored).map(({ use }) => use));
  // `new` does not answer with what `initialize` sets: there, `@@x ||= 0` only gives it its start.
  const starts = ({ stored, use }: Reference): boolean =>
    stored !== undefined && use.region.methods.some(({ name }) => name === "initialize");
  return references
    .filter((reference) => !starts(reference))
    .filter(
      ({ use, stored }) =>
        (stored === undefined || stored === "common") && (use.region.methods.length === 0 || !changing.has(use.region)),
    )
    .flatMap((reference) => runsOfReference(program, reference))
    .filter(({ exact, calls }) => exact && calls.length > 0 && !calls.some((call) => changingCalls.has(call)));
}
