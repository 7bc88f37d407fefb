import { ancestorsOf } from "../../graph/ancestors";
import type { Scope } from "../../graph/context";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { classOf, type Mixing, type Namespace } from "../../graph/namespace";
import { contains } from "../../syntax/walk";
import type { FailingCall } from "../calls/failing-calls";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";
import { isClassSide, isUniversal, mixingOf, otherSide, subjectOf } from "./sides";

/** A mixin that has the method of a failing call, but sits in another chain of the same class. */
export interface MisplacedMixin {
  readonly meant: Method;
  readonly mixing: Mixing;
  /** The chain that it joined: the instances', the class's own, that of the singleton class as an object, or that of the top-level `self`. */
  readonly side: "instance" | "class" | "singleton" | "main";
}

const FOR_MODULES_ALONE = /^(define_method|alias_method|attr_\w+|include|prepend|(class|module)_(eval|exec)|new)$/;

function isWithin(scope: Scope | undefined, module: Namespace): boolean {
  return scope?.outer !== undefined && (scope.namespace === module || isWithin(scope.outer, module));
}

/** Whether a call is a part of the mixin's own code: of its hook, its `included` block or its `ClassMethods`. */
function isMadeBy({ region }: CallUse, module: Namespace): boolean {
  return region.scopes.some(
    (scope) => isWithin(scope, module) && (scope.namespace === module || scope.namespace.kind !== "class"),
  );
}

/** Whether mixing a module in also gave the other side of its host a module, so that it is built for the verb it got. */
function servesBothSides({ mixin, host }: Mixing): boolean {
  return (
    otherSide(host).mixins.some(({ cause }) => cause?.receiver === mixin) ||
    (host.kind !== "singleton" && mixin.constants.has("ClassMethods"))
  );
}

/** A method that defines methods or mixes in, as `def_delegators` does, works only where `self` is a class or module. */
export function isMacro({ body, owner }: Method): boolean {
  if (body.kind !== "def") return body.kind === "builtin" && owner.origin !== "core";
  return contains(
    body.site.file.unit(body.site.node.unit),
    (node) => node.kind === "call" && !node.receiver && FOR_MODULES_ALONE.test(node.name),
  );
}

/** Whether the side that a mixin is on was chosen by design, so that the call is what is wrong. */
function isWhereItBelongs({ use }: FailingCall, { mixing, meant }: MisplacedMixin): boolean {
  const { mixin, host, cause, site } = mixing;
  const onClass = host.kind === "singleton";
  if (site?.file.role !== "project" || (meant.cause?.kind === "hook" && meant.cause.receiver === meant.owner))
    return true;
  if (mixin.simpleName === "ClassMethods" || mixin.simpleName === "InstanceMethods")
    return onClass === (mixin.simpleName === "ClassMethods");
  const inHost = use.region.scopes.every(({ namespace }) => subjectOf(namespace) === subjectOf(host));
  if (
    servesBothSides(mixing) ||
    (onClass && isMacro(meant)) ||
    (!inHost && (isMadeBy(use, mixin) || isMadeBy(use, meant.owner)))
  )
    return true;
  // A hook that brings a module to each side has made its choice.
  return (
    cause !== undefined &&
    otherSide(host).mixins.some((other) => other.cause?.site.node === cause.site.node && other.mixin !== cause.receiver)
  );
}

function mixedInto(lookup: Namespace, name: string, side: MisplacedMixin["side"]): MisplacedMixin | undefined {
  const meant = findMethod(lookup, name);
  const mixing = meant && mixingOf(lookup, meant.owner);
  return meant && mixing && !isUniversal(mixing.host) ? { meant, mixing, side } : undefined;
}

/** The mixin that would have answered a failing call, had it been mixed in with the other verb. */
export function misplacedMixin({ graph }: Program, call: FailingCall): MisplacedMixin | undefined {
  const {
    receiver,
    use: { name, file, onSelf },
  } = call;
  if (subjectOf(receiver).kind === "singleton") return undefined;
  const onClass = isClassSide(receiver);
  // `extend M` inside `class << self` extends the singleton class.
  const tooDeep =
    onClass && ancestorsOf(receiver).some((each) => each.singletonIfAny?.mixins.length)
      ? mixedInto(receiver.singleton, name, "singleton")
      : undefined;
  const found = mixedInto(otherSide(receiver), name, onClass ? "instance" : "class");
  if (tooDeep || found) return tooDeep ?? (found && !isWhereItBelongs(call, found) ? found : undefined);
  const atTopLevel = onSelf ? mixedInto(classOf(graph.main), name, "main") : undefined;
  return atTopLevel?.mixing.site?.file === file ? atTopLevel : undefined;
}
