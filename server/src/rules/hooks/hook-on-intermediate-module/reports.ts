import { doubtOfGap } from "../../../evidence/calls/gaps";
import { provenFailures } from "../../../evidence/calls/proven-failures";
import type { Report } from "../../../evidence/finding";
import { doubtsAboutConditions } from "../../../evidence/load-doubts";
import { firstLineOf, nameOf } from "../../../evidence/locations";
import { hasAncestor } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import { findMethod, gapsFor } from "../../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../../graph/namespace";
import type { FailingCall } from "../../../semantics/calls/failing-calls";
import { hasImaginedHosts } from "../../../semantics/chains/imagined-hosts";
import { isClassSide, mixinsIn, subjectOf } from "../../../semantics/chains/sides";
import { isClassOfSelf } from "../../../semantics/code/call-at";
import { hostsOf } from "../../../semantics/code/selves";
import type { CallUse } from "../../../semantics/code/uses";
import { isConcern, reactsTo, VERBS } from "../../../semantics/hooks/hooks";
import {
  classMethodsLeftAt,
  failedAlias,
  type IntermediateMixing,
  intermediateMixingsIn,
} from "../../../semantics/hooks/intermediate-modules";
import type { Program } from "../../../semantics/program";
import type { CallReport } from "../../rule";
import { atDefinition, atMixing, callLabel, code, listed, named, raises } from "../../wording";
import { doubtsAboutMacro, missingMacros } from "./missing-macros";
import { silentLossAt } from "./silent-losses";

type Consequence = Omit<Report, "at">;

/** A sentence, without its full stop, that says where the hook's work went. */
function whoGetsIt({ mixin, host }: IntermediateMixing, finalHosts: readonly Namespace[]): string {
  const classes = listed(finalHosts) || "the classes that mix it in";
  return isConcern(mixin)
    ? `${named(host)} is no Concern, so ${named(mixin)} is applied to it, and not to ${classes}`
    : `The hook of ${named(mixin)} runs once, for ${named(host)}, and not for ${classes}`;
}

/** Whether a call is made on the class side of a host of the module in between. */
function isOnFinalHost({ host }: IntermediateMixing, { receiver }: FailingCall): boolean {
  const subject = subjectOf(receiver);
  if (!isClassSide(receiver) || subject === host) return false;
  return hasAncestor(subject, host) || hasAncestor(receiver, host);
}

function macroFails(program: Program, mixing: IntermediateMixing): Consequence | undefined {
  const [macro] = missingMacros(program, mixing);
  if (!macro) return undefined;
  const { name, site } = macro.call;
  return {
    claim: "raises",
    message: `${whoGetsIt(mixing, hostsOf(mixing.host))}. It calls ${code(name)}, which a module does not have, so this raises NoMethodError.`,
    related: [{ at: nameOf(site), message: `This calls ${code(name)} on ${named(mixing.host)}` }],
    doubts: doubtsAboutMacro(mixing, macro),
  };
}

function aliasFails(mixing: IntermediateMixing): Consequence | undefined {
  const failed = failedAlias(mixing);
  if (!failed) return undefined;
  const { alias, site, name } = failed;
  const gaps = gapsFor(mixing.host, name);
  return {
    claim: "raises",
    message: `${whoGetsIt(mixing, hostsOf(mixing.host))}. It makes an alias of ${code(name)}, which the module does not have, so this raises NameError.`,
    related: [{ at: firstLineOf(site), message: "The alias is made here" }],
    doubts: [...gaps.flatMap((gap) => doubtOfGap(gap, name) ?? []), ...doubtsAboutConditions(alias)],
  };
}

function callsFail(program: Program, mixing: IntermediateMixing): Consequence | undefined {
  if (hostsOf(mixing.host).length === 0) return undefined;
  const methods = program.memo(classMethodsLeftAt, mixing);
  const failures = provenFailures(program, methods, (call) => isOnFinalHost(mixing, call));
  const [first] = failures;
  const receivers = failures.map(({ call }) => call.receiver);
  return (
    first && {
      claim: "raises",
      message: `${whoGetsIt(mixing, receivers)}: ${raises(first.call)}.`,
      related: failures
        .slice(0, 5)
        .map(({ call }) => ({ at: nameOf(call.use), message: `${callLabel(call)} fails here` })),
      doubts: first.doubts,
    }
  );
}

/** `self.class.rate` in a library's module, where only the module itself was given `rate`. */
function callFailsForImaginedHosts(program: Program, mixing: IntermediateMixing): Consequence | undefined {
  const { host } = mixing;
  if (hostsOf(host).length > 0 || !hasImaginedHosts(program, host)) return undefined;
  const hasOwnHook = VERBS.some((verb) => reactsTo(program.graph, host, verb));
  if (hasOwnHook || (isConcern(host) && isConcern(mixing.mixin))) return undefined;
  const isOnHostClass = ({ node: { receiver }, region, guarded }: CallUse): boolean =>
    !guarded && isClassOfSelf(receiver) && region.methods.some(({ owner }) => owner === host);
  const call = program
    .memo(classMethodsLeftAt, mixing)
    .filter(({ name }) => !findMethod(program.graph.core("Class"), name))
    .flatMap(({ name }) => program.callsNamed(name))
    .find(isOnHostClass);
  return (
    call && {
      claim: "mistake",
      message: `${whoGetsIt(mixing, [])}: ${code(`self.class.${call.name}`)} raises NoMethodError there.`,
      related: [{ at: nameOf(call), message: `This needs ${code(call.name)} on the host` }],
    }
  );
}

function lossIsSilent(program: Program, mixing: IntermediateMixing): Consequence | undefined {
  const lost = silentLossAt(program, mixing);
  return (
    lost && { claim: "mistake", message: `${whoGetsIt(mixing, lost.hosts)}: ${lost.loss}.`, related: lost.evidence }
  );
}

/** For an `include` in a plain module: the first thing that goes wrong because the hooks stop there. */
export function intermediateMixingReport(program: Program, mixing: IntermediateMixing): Report | undefined {
  const consequence =
    macroFails(program, mixing) ??
    aliasFails(mixing) ??
    callsFail(program, mixing) ??
    callFailsForImaginedHosts(program, mixing) ??
    lossIsSilent(program, mixing);
  return (
    consequence && {
      ...consequence,
      at: firstLineOf(mixing.site),
      related: [...consequence.related, ...mixing.host.hosts.slice(0, 3).flatMap(atMixing)],
    }
  );
}

/** For a call that fails in a hook that runs for a module, or on a class for which the hook did not run. */
export function explainByIntermediateModule(call: FailingCall, program: Program): CallReport | undefined {
  const { receiver, use } = call;
  const subject = attachedNamespace(receiver);
  if (!subject) return undefined;
  const report = (mixing: IntermediateMixing, meant: Method, finalHosts: readonly Namespace[]): CallReport => ({
    meant,
    message: `${raises(call)}. ${whoGetsIt(mixing, finalHosts)}.`,
    related: [...atMixing(mixing), ...atDefinition(meant, `${code(meant.name)} is defined here`)],
    causeIsReported: mixing.site.file.role === "project",
  });
  for (const mixing of subject.kind === "module" ? program.memo(intermediateMixingsIn, subject) : []) {
    const meant = missingMacros(program, mixing).find((macro) => macro.call.site.node === use.node)?.meant;
    if (meant) return report(mixing, meant, hostsOf(subject));
  }
  for (const { namespace } of [...mixinsIn(receiver), ...mixinsIn(subject)]) {
    for (const mixing of program.memo(intermediateMixingsIn, namespace)) {
      const meant = program.memo(classMethodsLeftAt, mixing).find(({ name }) => name === use.name);
      if (meant && isOnFinalHost(mixing, call)) return report(mixing, meant, [receiver]);
    }
  }
  return undefined;
}
