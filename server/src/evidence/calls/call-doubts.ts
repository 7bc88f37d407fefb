import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { type FailingCall, reachedFrom } from "../../semantics/calls/failing-calls";
import { isClassSide, subjectOf } from "../../semantics/chains/sides";
import { concreteClasses } from "../../semantics/code/selves";
import { isTestOnly, purposeOf } from "../../semantics/loading/file-purposes";
import { isOnOwnClass } from "../../semantics/code/uses";
import { loadersOf } from "../../semantics/loading/fixed-order";
import { mayRunInClassBody } from "../../semantics/loading/fragments";
import { additionsBefore } from "../../semantics/loading/run-time-changes";
import type { Program } from "../../semantics/program";
import { blockDoubts } from "../blocks";
import type { Doubt } from "../doubts";
import { evaluatedFileDoubt } from "../load-doubts";
import { doubtOfAddition, doubtsAboutAbsence } from "./absence";
import { asContractDoubts } from "./contracts";
import { guardDoubt } from "./guards";
import { unseenHostDoubt } from "./library-names";
import { namesakeDoubt } from "./namesakes";

/**
 * Whether the program names a class whose method only a test or tool defines, and one that does not load the calling
 * file. That class stands in for one that we did not read, as `spec/mocks/ffi.rb` does for a gem's.
 */
function isOnStandIn(program: Program, { use, receiver }: FailingCall, { site, owner }: Method): boolean {
  const { graph } = program;
  const script = site && !graph.scriptOf(use.file) ? graph.scriptOf(site.file) : undefined;
  if (!script || loadersOf(program, use.file).has(script)) return false;
  const inherits = (lookup: Namespace): boolean => hasAncestor(subjectOf(lookup), subjectOf(owner));
  // A call on `self` that fails for a test's own host or subclass is that test's fault.
  return inherits(receiver) && (!use.onSelf || use.region.methods.some((method) => inherits(method.owner)));
}

/** The call may run in another program than the graph shows, where its receiver is not what it seems. */
function programDoubt(program: Program, call: FailingCall, meant: Method | undefined): Doubt | undefined {
  const other = (sentence: string): Doubt => ({ kind: "other-program", site: meant?.site, sentence });
  if (mayRunInClassBody(program, call.use)) return evaluatedFileDoubt(meant?.site);
  if (!meant?.site) return undefined;
  if (!program.graph.loadTogether(meant.site.file, call.use.file)) return other("the method belongs to another script");
  if (isTestOnly(program, subjectOf(meant.owner)) && purposeOf(program, call.use.file) !== "test")
    return other("the method belongs to a module or class that only tests declare");
  return isOnStandIn(program, call, meant) ? other("the method belongs to a test's stand-in for the class") : undefined;
}

function unreachedDoubt(program: Program, call: FailingCall): Doubt | undefined {
  if (!call.partial || reachedFrom(program, call)) return undefined;
  const sentence = `it works for other hosts, and nothing shows that it runs for \`${subjectOf(call.receiver).label}\``;
  return { kind: "unreached", site: undefined, sentence };
}

/** The receiver may be another object than we take it for. */
function receiverDoubts({ use, receiver, hostsUnseen }: FailingCall): Doubt[] {
  const doubts = use.onSelf || isOnOwnClass(use) ? blockDoubts(use.file, use.region) : [];
  if (!hostsUnseen) return doubts;
  const onClass = !use.onSelf || isClassSide(receiver) || receiver.simpleName === "ClassMethods" || !use.region.selves;
  return [...doubts, unseenHostDoubt(use.name, onClass)];
}

/** Whether the near miss is the method with which another host of the same mixin answers the call. */
function isAnotherHosts({ use: { receivers, name }, partial }: FailingCall, meant: Method): boolean {
  return (
    partial && receivers !== undefined && concreteClasses(receivers).some((host) => findMethod(host, name) === meant)
  );
}

/** All that speaks against the failure of a call. `meant` is the near miss that a rule has found for it. */
export function doubtsAboutCall(program: Program, call: FailingCall, meant: Method | undefined): Doubt[] {
  const { use, lacking, exact } = call;
  const { name, file, node } = use;
  const unknowns = [
    ...doubtsAboutAbsence(program, { classes: lacking, exact, name, file, node }),
    ...additionsBefore(program, use, call.receiver).map(doubtOfAddition),
    ...receiverDoubts(call),
  ];
  const own = [guardDoubt(program, use), programDoubt(program, call, meant), unreachedDoubt(program, call)];
  const doubts = [...own.filter((doubt) => doubt !== undefined), ...unknowns];
  if (!meant || unknowns.length === 0) return doubts;
  if (isAnotherHosts(call, meant)) return asContractDoubts(call.receiver, name, doubts);
  const namesake = namesakeDoubt(program, call, meant);
  return namesake ? [...doubts, namesake] : doubts;
}
