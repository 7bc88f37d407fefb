import { doubtsAboutAbsence } from "../../evidence/calls/absence";
import { doubtsAboutCallInVain } from "../../evidence/calls/unknown-receivers";
import type { Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { dropSelf } from "../../fixes/sides/wrong-side";
import { singletonSuperFixes, unusedSingletonFixes } from "../../fixes/singleton-method";
import { hasAncestor } from "../../graph/ancestors";
import { HOOKS, type Method, methodLabel } from "../../graph/method";
import { attachedNamespace, type Mixing } from "../../graph/namespace";
import { callersOf, mayBeCalled } from "../../semantics/calls/callers";
import { failingCallsNamed } from "../../semantics/calls/failing-calls";
import { isHeldAsValue } from "../../semantics/calls/held-as-value";
import { callsInVain } from "../../semantics/calls/unreachable-methods";
import { singletonOverride, singletonTargetOf } from "../../semantics/chains/missed-overrides";
import { subjectOf } from "../../semantics/chains/sides";
import { hostsOf } from "../../semantics/code/selves";
import type { SuperUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import type { Site } from "../../syntax/source-file";
import { superKeyword } from "../reports";
import { atCalls, atDefinition, atMixing, code, listed, named } from "../wording";

/** What `singleton-method-not-mixed-in` reports where no call on a known receiver fails. */

function notPassedOn({ verb }: Mixing): string {
  return `${code(verb)} does not pass on \`self.\` methods`;
}

/** For a public `def self.x` of a module: a statement of the project that mixes the module into a class. */
function mixingPast({ owner, cause, visibility, name }: Method): Mixing | undefined {
  const module = attachedNamespace(owner);
  if (module?.kind !== "module" || cause || visibility !== "public" || HOOKS.has(name)) return undefined;
  if (module.methods.has(name) || owner.segment.includes(module)) return undefined;
  return module.hosts.find(({ host, site }) => subjectOf(host).kind === "class" && site?.file.role === "project");
}

/** A module whose other `self.` methods are in use is known to be called by its name. */
function hasSiblingInUse(method: Method, isInUse: (sibling: Method) => boolean): boolean {
  return [...method.owner.methods.values()].some((each) => each !== method && !HOOKS.has(each.name) && isInUse(each));
}

/** Nothing calls it, on the module or elsewhere. */
function unusedReport(program: Program, method: Method, site: Site, mixing: Mixing): Report | undefined {
  const { mixin: module, host } = mixing;
  if (host.kind !== "class" || host.origin !== "source" || module.constants.has("ClassMethods")) return undefined;
  if (!program.calls(method.name).isEmpty || program.graph.methodsNamed(method.name).length > 1) return undefined;
  if (mayBeCalled(program, method) || hasSiblingInUse(method, (each) => mayBeCalled(program, each))) return undefined;
  return {
    claim: "notable",
    at: nameOf(site),
    message: `${code(method.name)} can be called on ${named(module)} alone, not on ${listed(hostsOf(module))}: ${notPassedOn(mixing)}.`,
    related: atMixing(mixing),
    fixes: () => unusedSingletonFixes(program, module, method),
  };
}

/** Nothing calls it on the module, but the project calls its name on unknown receivers. */
function unreachableReport(program: Program, method: Method, site: Site, mixing: Mixing): Report | undefined {
  const { mixin: module } = mixing;
  const isOverride = ({ owner }: Method): boolean =>
    owner.kind === "singleton" && hasAncestor(subjectOf(owner), module);
  const calls = callsInVain(program, method, () => [module], isOverride);
  const [first] = calls;
  if (!first || hasSiblingInUse(method, (each) => callersOf(program, each).length > 0)) return undefined;
  return {
    claim: "mistake",
    at: nameOf(site),
    message:
      `${code(method.name)} is called, but never on ${named(module)}, which alone has it: ` +
      `${notPassedOn(mixing)} to ${listed(hostsOf(module))}.`,
    related: [...atCalls(calls, "This call cannot reach it"), ...atMixing(mixing)],
    doubts: doubtsAboutCallInVain(program, first, module),
  };
}

/** In `ClassMethods`, a plain `def` makes a class method already. */
function inClassMethodsReport(program: Program, method: Method, site: Site): Report | undefined {
  const { owner, name, visibility } = method;
  const module = attachedNamespace(owner);
  if (module?.simpleName !== "ClassMethods" || visibility !== "public" || HOOKS.has(name)) return undefined;
  if (module.methods.has(name) || callersOf(program, method).length > 0) return undefined;
  // A call that fails for want of it is reported where it stands.
  if (failingCallsNamed(program, name).length > 0 || isHeldAsValue(program, module)) return undefined;
  return {
    claim: "mistake",
    at: nameOf(site),
    message: `No host gets ${code(name)}: it is defined on ${named(module)} itself, and nothing calls it there. Without \`self.\`, it would be a class method.`,
    related: module.declarations
      .slice(0, 1)
      .map((each) => ({ at: nameOf(each), message: "Hosts are extended with this module" })),
    fixes: () => dropSelf(method),
  };
}

function overrideReport(program: Program, method: Method, site: Site): Report | undefined {
  const missed = singletonOverride(program, method);
  if (!missed) return undefined;
  const { target, mixing } = missed;
  return {
    claim: "mistake",
    at: nameOf(site),
    message:
      `${named(mixing.host)} goes on using ${code(methodLabel(target))}: ` +
      `this ${code(method.name)} is defined on ${named(mixing.mixin)} itself, and ${notPassedOn(mixing)}.`,
    related: [...atDefinition(target, "This method runs instead"), ...atMixing(mixing)],
    fixes: () => unusedSingletonFixes(program, mixing.mixin, method),
  };
}

/** A mixin's `def self.x` that does not get where it was meant to. */
export function definitionReport(program: Program, method: Method): Report | undefined {
  const { site } = method;
  if (!site) return undefined;
  const override = overrideReport(program, method, site) ?? inClassMethodsReport(program, method, site);
  const mixing = override ? undefined : mixingPast(method);
  if (!mixing) return override;
  return unreachableReport(program, method, site, mixing) ?? unusedReport(program, method, site, mixing);
}

/** `super` in a host's class method, where a mixin has a `self.` method of that name. */
export function superReport(program: Program, { file, node, region, conditional }: SuperUse): Report | undefined {
  const [method, another] = region.methods;
  const missed = method && !another && !conditional ? singletonTargetOf(method) : undefined;
  if (!method || !missed) return undefined;
  const { name, owner } = method;
  const { target, mixing } = missed;
  const module = subjectOf(target.owner);
  const doubts = doubtsAboutAbsence(program, { classes: [owner], exact: true, name, file });
  return {
    claim: "raises",
    at: superKeyword({ file, node }),
    message:
      `\`super\` in ${code(methodLabel(method))} raises NoMethodError: ` +
      `${code(name)} is defined on ${named(module)} itself, and ${notPassedOn(mixing)}.`,
    related: [...atDefinition(target, `${code(name)} is defined here`), ...atMixing(mixing)],
    // The method that calls `super` is no target of its own.
    doubts: doubts.filter(({ site }) => site !== method.site),
    fixes: () => singletonSuperFixes(program, owner, module, target),
  };
}
