import { ancestorsOf, descendantsOf, hasAncestor } from "../../graph/ancestors";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { append, type StrayMixin } from "../../graph/trace";
import { HOLE } from "../../graph/value";
import { namePattern } from "../../loader/methods";
import { literalName, type Node } from "../../syntax/nodes";
import { RESHAPING_METHODS } from "../../syntax/reshaping";
import { LITERALS, Role, rolesOf } from "../../syntax/roles";
import type { Site } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { hasMixinHooks, isClassSide } from "../chains/sides";
import { constantIn } from "../code/regions";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";
import { isInLibrary } from "./origins";
import { mayRunUnseen } from "./unseen-runs";

/** These change the methods of their receiver itself; the others change those of its instances. */
const ON_RECEIVER =
  /^(extend|extend_object|define_singleton_method|instance_eval|instance_exec|def_single_delegators?|module_function)$/;
const ON_BOTH = /^(class_attribute|[mc]attr_\w+|eval|class_eval|module_eval)$/;
const MIXING = /^(include|extend|prepend)$/;
const EVAL = /(eval|exec)$/;
const IRRELEVANT = /^(const_set|class_variable_set|append_features|prepend_features|extend_object)$/;

/** Whether a call may change the methods of instances of `target`. Undefined if we do not know its receiver. */
function reaches({ receivers }: CallUse, target: Namespace, onReceiver: boolean): boolean | undefined {
  const lookups = onReceiver ? [target] : ancestorsOf(target).flatMap((ancestor) => ancestor.singletonIfAny ?? []);
  // A method of Object or Module could be called on anything, which tells us nothing about this class.
  return receivers?.classes.some(
    (each) =>
      (each.origin !== "core" || receivers.exact) &&
      lookups.some((lookup) => hasAncestor(lookup, each) || (onReceiver && hasAncestor(each, lookup))),
  );
}

function nestedModules(module: Namespace): Namespace[] {
  return module.segment.flatMap(({ constants }) =>
    [...constants.values()].flatMap(({ value }) =>
      value.type === "namespace" && value.kind === "module" ? value : [],
    ),
  );
}

function mixinMayAdd(program: Program, call: CallUse, target: Namespace, name: string): boolean {
  const extending = call.name === "extend";
  const direct = reaches(call, target, extending);
  const other = attachedNamespace(target) ?? target.singleton;
  const nearby = direct === true || reaches(call, other, extending) === true;
  const classSide = attachedNamespace(target) !== undefined;
  const viaSingleton = call.node.receiver?.kind === "call" && call.node.receiver.name === "singleton_class";
  return call.args.some((argument) => {
    const mixin =
      argument.kind === "self"
        ? call.region.selves?.classes.map(attachedNamespace)[0]
        : constantIn(program.graph, call.region, argument, call.file);
    if (mixin?.type !== "namespace") return nearby;
    if (nearby && (hasMixinHooks(mixin) || mixin.segment.some(({ gaps }) => gaps.length > 0))) return true;
    const onThisSide =
      direct ?? (extending || viaSingleton || !classSide || call.region.node.kind === "singleton-class");
    if (onThisSide && findMethod(mixin, name)) return true;
    return (
      direct === undefined &&
      classSide !== extending &&
      hasMixinHooks(mixin) &&
      nestedModules(mixin).some((nested) => findMethod(nested, name))
    );
  });
}

function writtenName(node: Node): string {
  if (node.kind !== "template" && node.kind !== "symbol-template") return literalName(node) ?? HOLE;
  return node.items.map((item) => literalName(item) ?? HOLE).join("");
}

function definitionMayAdd(call: CallUse, target: Namespace, name: string): boolean {
  const onReceiver = ON_RECEIVER.test(call.name);
  const direct = ON_BOTH.test(call.name) && reaches(call, target, true) ? true : reaches(call, target, onReceiver);
  if (direct === false) return false;
  if (EVAL.test(call.name)) {
    // The calls inside a literal block speak for themselves.
    if (call.node.block?.kind === "block" || (call.name.startsWith("instance_") && call.node.block)) return false;
    const code = call.args[0] ? writtenName(call.args[0]) : HOLE;
    const defined = [
      ...code.matchAll(/\b(?:def +(?:self\.)?|alias(?:_method)? +:?|attr_\w+ +:|define_method\W+)([\w?!]+)/g),
    ].map(([, written = ""]) => written);
    return (
      (direct === true && code === HOLE) ||
      defined.some((written) => (direct === true || written !== HOLE) && namePattern(written)(name.replace(/=$/, "")))
    );
  }
  const names = (
    call.name.endsWith("_method") ? call.args.slice(0, 1) : call.args.filter(({ kind }) => kind !== "hash")
  ).map(writtenName);
  return names.some(
    (written) =>
      (direct === true || written.replaceAll(HOLE, "").length > 1) &&
      [name, name.replace(/[=?]$/, "")].some(namePattern(written)),
  );
}

/** The calls that may change methods without the graph showing it, by the classes of their receivers; `undefined` if we know none. */
function reshapingCalls(program: Program): Map<Namespace | undefined, CallUse[]> {
  const calls = new Map<Namespace | undefined, CallUse[]>();
  for (const file of [...program.files, ...program.graph.extraFiles]) {
    for (let unit = 0; unit < file.unitCount; unit++) {
      if (!file.reshapes(unit)) continue;
      for (const call of program.uses(file, unit).calls) {
        if (
          !RESHAPING_METHODS.has(call.name) ||
          IRRELEVANT.test(call.name) ||
          (unit === 0 && program.graph.trace.followed.has(call.node))
        )
          continue;
        for (const lookup of call.receivers?.classes ?? [undefined]) append(calls, lookup, call);
      }
    }
  }
  return calls;
}

/** Those on known receivers that `reaches` may accept for a class or its other side. */
function callsNear(program: Program, target: Namespace): CallUse[] {
  const calls = program.lastingMemo(reshapingCalls, undefined);
  const sides = [target, attachedNamespace(target) ?? target.singleton];
  const above = sides
    .flatMap(ancestorsOf)
    .flatMap((ancestor) => (ancestor.singletonIfAny ? [ancestor, ancestor.singletonIfAny] : ancestor));
  const lookups = new Set([
    ...[...new Set(above)].flatMap((each) => (each.kind === "module" ? each : ancestorsOf(each))),
    ...sides.flatMap(descendantsOf),
  ]);
  return [...new Set([...lookups].flatMap((lookup) => calls.get(lookup) ?? []))];
}

/** A call on an unknown receiver does the same for all targets that are on one side. */
function blindAdders(program: Program, name: string): (target: Namespace) => readonly CallUse[] {
  const bySide = new Map<boolean, CallUse[]>();
  return (target) => {
    const side = isClassSide(target);
    const calls =
      bySide.get(side) ??
      program
        .lastingMemo(reshapingCalls, undefined)
        .get(undefined)
        ?.filter((call) => mayAdd(program, call, target, name)) ??
      [];
    bySide.set(side, calls);
    return calls;
  };
}

function straysWith({ graph }: Program, name: string): StrayMixin[] {
  return graph.trace.strayMixins.filter(({ mixin }) => findMethod(mixin, name));
}

function keywordDefinitions(program: Program, name: string): Site[] {
  return program
    .mentions(name, LITERALS | rolesOf(Role.definition))
    .flatMap(({ file, unit }) =>
      (file.reshapes(unit) ? descendants(file.unit(unit)) : []).flatMap((node) =>
        ((node.kind === "def" && node.name === name) || (node.kind === "alias" && literalName(node.left) === name)) &&
        mayRunUnseen(program, { file, node }, unit)
          ? { file, node }
          : [],
      ),
    );
}

function mayAdd(program: Program, call: CallUse, target: Namespace, name: string): boolean {
  return MIXING.test(call.name) ? mixinMayAdd(program, call, target, name) : definitionMayAdd(call, target, name);
}

/**
 * Whether code that the loader did not run, or may not have run every time, could give instances of `target` a method.
 * It is `remote` if only a library's code could, and nothing there ties this name to this class.
 */
export function chanceOfGaining(program: Program, target: Namespace, name: string): "real" | "remote" | undefined {
  if (program.graph.trace.strayMethods.has(name)) return "real";
  const strays = program
    .graphMemo(straysWith, name)
    .filter(({ verb }) => verb === "extend" || !target.attached)
    .map(({ site }) => site);
  const untied = [...strays, ...program.memo(keywordDefinitions, name)];
  if (!untied.every(isInLibrary)) return "real";
  let remote = untied.length > 0;
  for (const call of [
    ...program.lastingMemo(callsNear, target).filter((each) => mayAdd(program, each, target, name)),
    ...program.lastingMemo(blindAdders, name)(target),
  ]) {
    const vague = isInLibrary(call) && (!call.receivers || mayAdd(program, call, target, HOLE));
    // `def self.install! = Order.extend(Rates)` names its host, and waits for a caller outside the project.
    const waits =
      call.unit > 0 &&
      !call.onSelf &&
      call.receivers?.exact === true &&
      !program.graph.trace.replayed(call.file, call.unit);
    if ((vague && remote) || !(waits || mayRunUnseen(program, call, call.unit))) continue;
    if (!vague) return "real";
    remote = true;
  }
  return remote ? "remote" : undefined;
}

/** Whether the method that makes a call has first given the receiver that method, whoever may run it. */
export function isAddedBefore(program: Program, { file, unit, node, name }: CallUse, target: Namespace): boolean {
  if (unit === 0 || !file.reshapes(unit) || program.graph.trace.replayed(file, unit)) return false;
  const defines = (each: Node): boolean =>
    each.kind === "def"
      ? each.name === name
      : each.kind === "singleton-class" && contains(each, (inner) => literalName(inner) === name.replace(/=$/, ""));
  return (
    descendants(file.unit(unit)).some((each) => each.end <= node.start && defines(each)) ||
    program
      .uses(file, unit)
      .calls.some(
        (call) =>
          call.node.end <= node.start &&
          RESHAPING_METHODS.has(call.name) &&
          !IRRELEVANT.test(call.name) &&
          mayAdd(program, call, target, name),
      )
  );
}

export function mayGainMethod(program: Program, target: Namespace, name: string): boolean {
  return chanceOfGaining(program, target, name) !== undefined;
}
