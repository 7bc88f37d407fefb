import { ancestorsOf, hasAncestor } from "../../graph/ancestors";
import { findMethod } from "../../graph/method-lookup";
import { stemOf } from "../../graph/name-pattern";
import type { Namespace } from "../../graph/namespace";
import type { StrayMixin } from "../../graph/trace";
import { literalName, type Node } from "../../syntax/nodes";
import { CALLS, LITERALS, Role, rolesOf } from "../../syntax/roles";
import type { Site } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { isClassSide, subjectOf } from "../chains/sides";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";
import { type Tie, tieOf } from "./added-names";
import { mayAddMethods, reshapingCallsNear, reshapingCallsOnUnknown } from "./reshaping-calls";
import { mayRunUnseen } from "./unseen-runs";

/** Code that may give a class a method which the graph does not show. */
export interface Addition {
  readonly site: Site;
  readonly tie: Tie;
  /** False if nothing shows which object it changes. */
  readonly aimed: boolean;
}

interface AddingCall extends Addition {
  readonly site: CallUse;
}

function addingCalls(program: Program, calls: readonly CallUse[], target: Namespace, name: string): AddingCall[] {
  return calls.flatMap((call) => {
    const tie = tieOf(program, call, target, name);
    return tie ? { site: call, tie, aimed: call.receivers !== undefined } : [];
  });
}

/** A call on an unknown receiver does the same for all targets that are on one side. */
function unaimedCalls(program: Program, [name, onClassSide]: readonly [string, boolean]): AddingCall[] {
  const { object } = program.graph;
  return addingCalls(program, reshapingCallsOnUnknown(program), onClassSide ? object.singleton : object, name);
}

function straysWith({ graph }: Program, name: string): StrayMixin[] {
  return graph.trace.strayMixins.all.filter(({ mixin }) => findMethod(mixin, name));
}

function defines(node: Node, name: string): boolean {
  return (node.kind === "def" && node.name === name) || (node.kind === "alias" && literalName(node.left) === name);
}

/** Each `def` and `alias` of a name that may run without the loader having seen it. */
function keywordDefinitions(program: Program, name: string): Site[] {
  const units = program.mentions(name, LITERALS | rolesOf(Role.definition));
  return units
    .filter(({ file, unit }) => file.reshapes(unit))
    .flatMap(({ file, unit }) =>
      descendants(file.unit(unit))
        .filter((node) => defines(node, name) && mayRunUnseen(program, { file, node }, unit))
        .map((node) => ({ file, node })),
    );
}

/** The name of the class in whose body a statement stands. */
function classAround(_: Program, { file, node }: Site): string | undefined {
  const nodes = file.nodesAt(node.start);
  const parent = nodes[nodes.indexOf(node) - 1];
  return parent?.kind === "class" && parent.subject.kind === "constant" ? parent.subject.name : undefined;
}

/** A `def` that stands straight in `class Order` is for no class of another name. */
function mayLandOn(program: Program, site: Site, target: Namespace): boolean {
  const name = program.memo(classAround, site);
  return name === undefined || ancestorsOf(subjectOf(target)).some(({ simpleName }) => simpleName === name);
}

/** `def self.install! = Order.extend(Rates)` names its host, and waits for a caller outside the project. */
function waitsForCaller({ graph }: Program, { file, unit, onSelf, receivers }: CallUse): boolean {
  return unit > 0 && !onSelf && receivers?.exact === true && !graph.trace.replayed(file, unit);
}

function mayRun(program: Program, call: CallUse): boolean {
  return waitsForCaller(program, call) || mayRunUnseen(program, call, call.unit);
}

/** The calls of a macro that pass a name as a symbol or string, and that the loader did not follow. */
function unfollowedCallsWith(program: Program, [macro, name]: readonly [string, string]): CallUse[] {
  return program
    .mentions(name, LITERALS)
    .filter(({ file, unit }) => program.mentionsIn(file, macro, CALLS).some((each) => each.unit === unit))
    .flatMap(({ file, unit }) => program.uses(file, unit).calls)
    .filter((call) => call.name === macro && call.args.some((argument) => literalName(argument) === name))
    .filter((call) => !program.graph.trace.followed.has(call.node));
}

/**
 * `def self.field(name) = define_method(name) { … }` defines what its callers pass. These are the calls of such a
 * macro that pass a name, where the loader did not follow them.
 */
function callsPassing(program: Program, { region }: CallUse, target: Namespace, name: string): CallUse[] {
  const subject = subjectOf(target);
  const isNear = (each: Namespace): boolean => hasAncestor(subject, subjectOf(each)) || each.kind === "module";
  return [...new Set(region.methods.map((macro) => macro.name))]
    .flatMap((macro) => program.memoOfPair(unfollowedCallsWith, macro, stemOf(name)))
    .filter(({ receivers }) => receivers?.classes.some(isNear) ?? true);
}

/** The code that the loader did not run, or may not have run every time, and that could give `target` a method. */
export function additionsTo(program: Program, target: Namespace, name: string): Addition[] {
  const strays = program.memo(straysWith, name).filter(({ verb }) => verb === "extend" || !target.attached);
  const definitions = [
    ...(program.graph.trace.strayMethods.get(name) ?? []),
    ...strays.map(({ site }) => site),
    ...program.memo(keywordDefinitions, name).filter((site) => mayLandOn(program, site, target)),
  ];
  const calls = [
    ...addingCalls(program, reshapingCallsNear(program, target), target, name),
    ...program.memoOfPair(unaimedCalls, name, isClassSide(target)),
  ].filter(({ site }) => program.memo(mayRun, site));
  const passing = calls
    .filter(({ tie }) => tie === "computed-name")
    .flatMap(({ site }) => callsPassing(program, site, target, name));
  return [
    ...definitions.map((site): Addition => ({ site, tie: "spelled", aimed: false })),
    ...passing.map((site): Addition => ({ site, tie: "spelled", aimed: true })),
    ...calls,
  ];
}

/** The code with which the method that makes a call has first given the receiver that method, whoever may run it. */
export function additionsBefore(program: Program, use: CallUse, target: Namespace): Addition[] {
  const { file, unit, node, name } = use;
  if (unit === 0 || !file.reshapes(unit) || program.graph.trace.replayed(file, unit)) return [];
  const isBefore = (each: Node): boolean => each.end <= node.start;
  const namesIt = (each: Node): boolean =>
    each.kind === "singleton-class" && contains(each, (inner) => literalName(inner) === name.replace(/=$/, ""));
  const definitions = descendants(file.unit(unit)).filter((each) => defines(each, name) || namesIt(each));
  const calls = program.uses(file, unit).calls.filter((call) => isBefore(call.node) && mayAddMethods(call));
  return [
    ...definitions
      .filter(isBefore)
      .map((each): Addition => ({ site: { file, node: each }, tie: "spelled", aimed: true })),
    ...addingCalls(program, calls, target, name).filter(({ aimed }) => aimed),
  ];
}
