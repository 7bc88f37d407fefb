import { descendantsOf, hasAncestor } from "../../graph/ancestors";
import { type Method, originalOf } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { literalName } from "../../syntax/nodes";
import { LITERALS } from "../../syntax/roles";
import { contains } from "../../syntax/walk";
import { concreteClasses, hostsOf } from "../code/selves";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";

const MAX_CALL_CHAIN = 4;

function runs(receiver: Namespace, method: Method): boolean {
  const found = findMethod(receiver, method.name);
  return found !== undefined && originalOf(found) === originalOf(method);
}

/** The calls that run a method, for at least one of their known receivers. */
export function callersOf(program: Program, method: Method): readonly CallUse[] {
  return program.memo(findCallers, method);
}

function findCallers(program: Program, method: Method): CallUse[] {
  return program
    .calls(method.name)
    .on(
      (lookup) =>
        runs(lookup, method) || (lookup.kind === "module" && hostsOf(lookup).some((host) => runs(host, method))),
    );
}

/** Whether a call is made on each of its receivers: it names the one, or it is a callback that each host registers. */
function isOnEveryReceiver({ onSelf, receivers, symbol, region, node }: CallUse): boolean {
  if (receivers?.classes.length === 1 || (!onSelf && receivers?.exact)) return true;
  const hasCondition = node.args.some((each) => contains(each, (key) => /^(if|unless)$/.test(literalName(key) ?? "")));
  return symbol !== undefined && region.methods.length === 0 && !hasCondition;
}

/**
 * A call which shows that a method runs with an instance of `receiver`, or of a descendant, as `self`.
 * A mixin's call on `self` shows that only if the calling method itself is shown to run there.
 */
export function callerOn(program: Program, method: Method, receiver: Namespace, depth = 0): CallUse | undefined {
  const isRelated = (lookup: Namespace): boolean => hasAncestor(lookup, receiver) || hasAncestor(receiver, lookup);
  const runsIt = (each: Namespace): boolean =>
    each.kind !== "module" && hasAncestor(each, receiver) && runs(each, method);
  for (const call of program.calls(method.name).on(isRelated)) {
    const classes = call.guarded ? [] : (call.receivers?.classes ?? []);
    if (isOnEveryReceiver(call) && classes.some(runsIt)) return call;
    if (!call.onSelf || call.conditional || depth >= MAX_CALL_CHAIN) continue;
    if (!runs(receiver, method) || !classes.some((each) => hasAncestor(receiver, each))) continue;
    for (const outer of call.region.methods) {
      const origin = outer === method ? undefined : callerOn(program, outer, receiver, depth + 1);
      if (origin) return origin;
    }
  }
  return undefined;
}

/** Whether a name is written as a symbol or string anywhere but where the given method is defined. */
export function isNamedAsData(program: Program, method: Method): boolean {
  const own = method.site?.node;
  const name = method.name;
  return program
    .mentions(name, LITERALS)
    .some(({ file, unit }) =>
      contains(
        file.unit(unit),
        (node) => literalName(node) === name && !(own?.kind === "call" && own.args.includes(node)),
      ),
    );
}

/** Whether anything may call a method where it is: a call that runs it, a call on an unknown object, or its name as a symbol. */
export function mayBeCalled(program: Program, method: Method): boolean {
  return (
    program.calls(method.name).some(({ receivers }) => !receivers) ||
    callersOf(program, method).length > 0 ||
    isNamedAsData(program, method)
  );
}

/** Whether code outside a mixin may call one of its methods on instances of `host`, which has it among its ancestors. */
export function mayBeCalledOn(program: Program, host: Namespace, name: string, mixin: Namespace): boolean {
  const method = findMethod(mixin, name);
  const inMixin = ({ onSelf, region }: CallUse): boolean =>
    onSelf && region.methods.some(({ owner }) => mixin.segment.includes(owner));
  const related = (each: Namespace): boolean => hasAncestor(each, host) || hasAncestor(host, each);
  return (
    program
      .calls(name)
      .some(
        (call) =>
          call.file.role !== "library" &&
          !inMixin(call) &&
          (!call.receivers || concreteClasses(call.receivers).some(related)),
      ) ||
    (method?.site?.file.role === "project" && isNamedAsData(program, method))
  );
}

/** Whether `Order.rate` stands where `self` is Order, so that `self.rate` would do the same. */
export function couldCallOnSelf({ node, name, region, receivers }: CallUse, method: Method): boolean {
  const overridden = descendantsOf(method.owner).some((each) => findMethod(each, name) !== method);
  return (
    node.name === name &&
    !overridden &&
    region.selves?.classes.every((each) => each === method.owner && receivers?.classes.includes(each)) === true
  );
}

/** The calls of a method that have a receiver other than `self`, and would raise if it were private. */
export function explicitCallers(program: Program, method: Method): CallUse[] {
  return callersOf(program, method).filter(
    ({ onSelf, guarded, node }) => !onSelf && !guarded && node.name !== "send" && node.name !== "__send__",
  );
}

export function callersNeedingPublic(program: Program, method: Method): CallUse[] {
  return explicitCallers(program, method).filter((call) => !couldCallOnSelf(call, method));
}
