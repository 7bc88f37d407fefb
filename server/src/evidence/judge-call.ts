import { ancestorsOf, descendantsOf, hasAncestor } from "../graph/ancestors";
import type { Gap } from "../graph/gap";
import type { Method } from "../graph/method";
import { findMethod, gapsFor } from "../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import { HOLE } from "../graph/value";
import { NARROW_METHOD_MISSING } from "../libraries/habits";
import { type FailingCall, isKernelFunction, reachedFrom } from "../semantics/calls/failing-calls";
import { isClassSide, subjectOf } from "../semantics/chains/sides";
import { rescuesNoMethod } from "../semantics/code/guards";
import { gatedLocal } from "../semantics/code/locals";
import { codeContains } from "../semantics/code/method-code";
import { concreteClasses } from "../semantics/code/selves";
import type { CallUse } from "../semantics/code/uses";
import { loadersOf } from "../semantics/loading/fixed-order";
import { mayRunInClassBody } from "../semantics/loading/fragments";
import { isInLibrary } from "../semantics/loading/origins";
import { chanceOfGaining, isAddedBefore } from "../semantics/loading/run-time-changes";
import type { Program } from "../semantics/program";
import { literalName } from "../syntax/nodes";
import { LITERALS } from "../syntax/roles";
import type { SourceFile } from "../syntax/source-file";
import { contains } from "../syntax/walk";
import { isSuspectAnyway, mayBeAddedToEveryObject } from "./unread-libraries";

const PROBES =
  /^(respond_to\?|(public_|private_)?method_defined\?|instance_methods|stubs?|expects|receive|should_receive)$/;

/** A gap that only says "some library is missing here, or defines we know not what", and not "this very method may be there". */
function isMissingLibrary({ reason, subject = "", site, mayDefine }: Gap): boolean {
  const inLibrary = site !== undefined && isInLibrary(site);
  if (reason === "method-missing") return inLibrary && NARROW_METHOD_MISSING.test(subject);
  return (
    reason === "unresolved" ||
    reason === "reopened" ||
    reason === "unknown-call" ||
    (inLibrary && reason !== "native" && (mayDefine?.(HOLE) ?? true))
  );
}

/** Whether the file asks if the method exists, or stubs it. Asking the other side of the class does not count. */
export function isProbed(program: Program, { file, name, receivers }: CallUse): boolean {
  const sides = new Set(receivers && concreteClasses(receivers).map(isClassSide));
  const asksElsewhere = (probe: CallUse): boolean =>
    probe.name === "respond_to?" &&
    sides.size === 1 &&
    probe.receivers?.classes.every((each) => each.kind !== "module" && !sides.has(isClassSide(each))) === true;
  return program
    .mentionsIn(file, name)
    .some(
      ({ unit }) =>
        program
          .uses(file, unit)
          .calls.some((call) => PROBES.test(call.name) && literalName(call.args[0]) === name && !asksElsewhere(call)) ||
        contains(
          file.unit(unit),
          (node) => node.kind === "defined" && contains(node, (inner) => inner.kind === "call" && inner.name === name),
        ),
    );
}

/** The classes and modules in whose bodies a name is given to a call on we know not what. */
function scopesNaming(program: Program, name: string): Set<Namespace> {
  const calls = program
    .mentions(name, LITERALS)
    .flatMap(({ file, unit }) => (unit === 0 ? program.lastingMemo(blindCallsInBodies, file) : []));
  return new Set(
    calls
      .filter(({ args }) => args.some((argument) => literalName(argument) === name))
      .flatMap(({ region }) => region.scopes.filter(({ outer }) => outer).map(({ namespace }) => namespace)),
  );
}

function blindCallsInBodies(program: Program, file: SourceFile): CallUse[] {
  return program
    .uses(file, 0)
    .calls.filter(
      ({ receivers, region, args }) => !receivers && args.length > 0 && region.scopes.some(({ outer }) => outer),
    );
}

/** A macro inside a block whose `self` we do not know, in the class's own body: `with_options(...) { has_many :items }`. */
function namedInUnreadBlock(program: Program, receiver: Namespace, name: string): boolean {
  const scopes = program.lastingMemo(scopesNaming, name.replace(/[=?!]$/, ""));
  return (
    scopes.size > 0 && ancestorsOf(attachedNamespace(receiver) ?? receiver).some((ancestor) => scopes.has(ancestor))
  );
}

/** A base class without subclasses so far, whose `inherited` hook will add to those that come. */
function equipsSubclasses(lookup: Namespace): boolean {
  const subject = subjectOf(lookup);
  const hook = subject.subclasses.some(({ kind }) => kind === "class")
    ? undefined
    : findMethod(subject.singleton, "inherited")?.body;
  return hook?.kind === "def" && !isInLibrary(hook.site) && hook.site.file.reshapes(hook.site.node.unit);
}

/** A `method_added` that defines methods may copy each new one to the other side, as `Prime` does. */
function mirrorsMethods(lookup: Namespace): boolean {
  const hook = findMethod(subjectOf(lookup).singleton, isClassSide(lookup) ? "method_added" : "singleton_method_added");
  return (
    hook?.body.kind === "def" &&
    subjectOf(hook.owner).origin !== "core" &&
    !isInLibrary(hook.body.site) &&
    hook.body.site.file.reshapes(hook.body.site.node.unit)
  );
}

/** Whether a lookup is certain to find nothing, would be but for a missing library, or may find something. */
export function certaintyOfAbsence(
  program: Program,
  classes: readonly Namespace[],
  exact: boolean,
  use: Pick<CallUse, "name" | "file"> & Partial<Pick<CallUse, "node">>,
): "absent" | "library-missing" | undefined {
  const { name, file, node } = use;
  let libraryMissing = false;
  // An object that was extended by itself is an instance of its class all the same.
  const candidates = classes.flatMap((each) =>
    exact ? [each, ...each.subclasses.filter(({ attached }) => attached?.type === "instance")] : descendantsOf(each),
  );
  for (const candidate of candidates) {
    const method = findMethod(candidate, name);
    if (method && !(node && isKernelFunction(method, { node, name }))) return undefined;
    // A macro that is itself missing, as in `tag_with :tag`, does not define itself.
    const gaps = gapsFor(candidate, name).filter(
      ({ site, reason, subject }) =>
        !((reason === "macro" || reason === "unknown-call") && subject === name) &&
        (!site || reason === "unresolved" || program.graph.loadTogether(site.file, file)),
    );
    if (!gaps.every(isMissingLibrary)) return undefined;
    libraryMissing ||= gaps.length > 0;
  }
  const mayGetIt = (each: Namespace): boolean =>
    mayBeAddedToEveryObject(program, each, name, node) ||
    (!exact && equipsSubclasses(each)) ||
    namedInUnreadBlock(program, each, name) ||
    mirrorsMethods(each);
  if (classes.some(mayGetIt)) return undefined;
  for (const each of classes) {
    const chance = chanceOfGaining(program, each, name);
    if (chance === "real") return undefined;
    libraryMissing ||= chance === "remote";
  }
  return libraryMissing ? "library-missing" : "absent";
}

/** `fails? { Order.rate }`, where the method that takes the block rescues NoMethodError. */
function isGivenToRescuer({ graph }: Program, { file, node }: CallUse): boolean {
  return file
    .nodesAt(node.start)
    .nodes.some(
      (call) =>
        call.kind === "call" &&
        !call.receiver &&
        call.block !== undefined &&
        call.block.start <= node.start &&
        graph
          .methodsNamed(call.name)
          .some(
            (method) =>
              method.site?.file.role === "project" &&
              codeContains(method, (each) => each.kind === "begin" && rescuesNoMethod(each)),
          ),
    );
}

/**
 * Whether the program names a class whose method only a test or tool defines, and one that does not load the calling file.
 * That class stands in for one that we did not read, as `spec/mocks/ffi.rb` does for a gem's.
 */
function isOnStandIn(program: Program, { use, receiver }: FailingCall, { site, owner }: Method): boolean {
  const { graph } = program;
  const script = site && !graph.scriptOf(use.file) ? graph.scriptOf(site.file) : undefined;
  // A call on `self` that fails for a test's own host or subclass is that test's fault.
  const isNamed =
    !use.onSelf || use.region.methods.some((method) => hasAncestor(subjectOf(method.owner), subjectOf(owner)));
  return (
    script !== undefined &&
    isNamed &&
    hasAncestor(subjectOf(receiver), subjectOf(owner)) &&
    !loadersOf(program, use.file).has(script)
  );
}

/** How severe a failing call is, now that a rule has found the method that was meant. Undefined if it may well work. */
export function judgeCall(program: Program, call: FailingCall, meant: Method): "error" | "warning" | undefined {
  const { use } = call;
  if (meant.site && !program.graph.loadTogether(meant.site.file, use.file)) return undefined;
  if (isOnStandIn(program, call, meant)) return undefined;
  if (isProbed(program, use) || gatedLocal(program, use) || (call.partial && !reachedFrom(program, call)))
    return undefined;
  if (isAddedBefore(program, use, call.receiver) || isGivenToRescuer(program, use) || mayRunInClassBody(program, use))
    return undefined;
  const certainty = certaintyOfAbsence(program, call.lacking, call.exact, use);
  if (certainty === "absent") return "error";
  return certainty && isSuspectAnyway(program, call, meant) ? "warning" : undefined;
}
