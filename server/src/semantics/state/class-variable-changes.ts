import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import type { Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import type { CallUse, VariableUse } from "../code/uses";
import type { Program } from "../program";
import { type Actor, actorsOf, actorsOfCall, actsInBody, callsReaching, loadedActors } from "./actors";
import { changeInBlock, changeInPlace, type InPlace, isYielded, returnsVariable } from "./changes";
import { basesOf, ownerOf } from "./class-variables";
import { type Stored, storedBy, storedInPlace } from "./stored-values";
import { parentOf } from "./surroundings";

/** Code that reads or changes an `@@x`: the variable itself, or a call of an accessor. */
export interface Touch {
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

type Effect = Pick<Touch, "stored" | "inPlace" | "value">;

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

function findTouches(program: Program, name: string): Map<Namespace, Touch[]> {
  const touches = new Map<Namespace, Touch[]>();
  const owners = new Map<Namespace, Namespace>();
  const add = (base: Namespace, touch: Omit<Touch, "base" | "owner">): void => {
    const owner = owners.get(base) ?? ownerOf(program, base, name) ?? base;
    owners.set(base, owner);
    append(touches, owner, { ...touch, base, owner });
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
  return touches;
}

/** Everything that reads or changes a class variable of this name, by its owner. */
export function touchesOf(program: Program, name: string): ReadonlyMap<Namespace, readonly Touch[]> {
  return program.memo(findTouches, name);
}

function findActors(program: Program, use: Touch["use"]): readonly Actor[] {
  if ("receivers" in use) return actorsOfCall(program, use);
  const actors = actorsOf(program, use, use.node.kind === "cvar" ? use.region.selves : use.holders);
  const named = new Set(actors.filter(({ exact }) => exact).map(({ subject }) => subject));
  return use.node.kind === "cvar"
    ? [...actors, ...loadedActors(program, use, use.name).filter(({ subject }) => !named.has(subject))]
    : actors;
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
}: Touch): boolean {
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

function findRelayers(program: Program, use: Touch["use"]): readonly Actor[] {
  return actorsOf(program, use, use.region.selves).filter(actsInBody);
}

export function actorsOfTouch(program: Program, touch: Touch): readonly Actor[] {
  return program.memo(isRelayed(touch) ? findRelayers : findActors, touch.use);
}

/** Those who ask for the value by name, through a method that does nothing else to it. */
export function askersOf(program: Program, touches: readonly Touch[]): readonly Actor[] {
  return program.memo(findAskers, touches);
}

function findAskers(program: Program, touches: readonly Touch[]): Actor[] {
  const changing = new Set(
    touches.filter(({ stored }) => stored !== undefined && stored !== "common").map(({ use }) => use.region),
  );
  const changingCalls = new Set(touches.filter(({ stored }) => stored).map(({ use }) => use));
  // `new` does not answer with what `initialize` sets: there, `@@x ||= 0` only gives it its start.
  const starts = ({ stored, use }: Touch): boolean =>
    stored !== undefined && use.region.methods.some(({ name }) => name === "initialize");
  return touches
    .filter((touch) => !starts(touch))
    .filter(
      ({ use, stored }) =>
        (stored === undefined || stored === "common") && (use.region.methods.length === 0 || !changing.has(use.region)),
    )
    .flatMap((touch) => actorsOfTouch(program, touch))
    .filter(({ exact, calls }) => exact && calls.length > 0 && !calls.some((call) => changingCalls.has(call)));
}
