import { provenFailures } from "../../../evidence/calls/proven-failures";
import type { Doubt } from "../../../evidence/doubts";
import type { Report } from "../../../evidence/finding";
import { doubtsAboutUnseenMixing } from "../../../evidence/load-doubts";
import { nameOf } from "../../../evidence/locations";
import { wiringFixes } from "../../../fixes/hooks/wire-companion";
import { hidesAncestors } from "../../../graph/gap";
import { findMethod } from "../../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../../graph/namespace";
import { CONCERN_CLASS_METHODS, CONCERN_FILE } from "../../../libraries/concern";
import { hasImaginedHosts, intendedVerbs } from "../../../semantics/chains/imagined-hosts";
import { unseenMixingOf } from "../../../semantics/chains/unseen-mixing";
import type { Region } from "../../../semantics/code/uses";
import { HOOK_NAMES, isConcern, isMachinery, isMixingCall, VERBS } from "../../../semantics/hooks/hooks";
import { intendedHostsOf, type NestedModule } from "../../../semantics/hooks/unwired-modules";
import { purposeOf } from "../../../semantics/loading/file-purposes";
import type { Program } from "../../../semantics/program";
import { literalName } from "../../../syntax/nodes";
import { LITERALS } from "../../../syntax/roles";
import type { Site } from "../../../syntax/source-file";
import { descendants } from "../../../syntax/walk";
import { atDeclaration } from "../../reports";
import { atMixing, code, listed, named } from "../../wording";
import { isMeantFor, reopenedMixinDoubts, whyNotWired } from "./failing-call";

/** Code that looks up such a module by its name, as plugin systems do: `plugin.const_get(:ClassMethods)`. */
function lookupByName(program: Program, name: string): Site | undefined {
  for (const { file, unit } of program.mentions(name, LITERALS)) {
    if (file.path.endsWith(CONCERN_FILE) || purposeOf(program, file) === "test") continue;
    const node = descendants(file.unit(unit)).find((each) => literalName(each) === name);
    if (node) return { file, node };
  }
  return undefined;
}

/** A hook that the mixin has from elsewhere, as from a home-made Concern, may have more in mind than we saw. */
function borrowedHookDoubts({ mixin }: NestedModule): Doubt[] {
  const unread = mixin.singleton.segment.flatMap(({ gaps }) => gaps).find(hidesAncestors);
  const borrowed = VERBS.map((verb) => findMethod(mixin.singleton, HOOK_NAMES[verb])).find(
    (hook) => hook && !isMachinery(hook) && hook.owner !== mixin.singleton,
  );
  const site = unread?.site ?? borrowed?.site;
  const sentence = `${named(mixin)} is extended with a module whose hook may see to it`;
  return unread || borrowed ? [{ kind: "relies-on-unread", site, sentence }] : [];
}

/** A mixin that is handed to someone else, or has no host in view, may be a plugin. */
function pluginDoubts(program: Program, { mixin, module }: NestedModule): Doubt[] {
  const isHandedOn = mixin.hosts.length === 0 || program.graph.trace.escaped.has(mixin);
  const site = isHandedOn ? program.memo(lookupByName, module.simpleName ?? "") : undefined;
  const sentence = `code that loading does not run looks up ${code(module.simpleName ?? "")} by its name`;
  return site ? [{ kind: "run-time-code", site, sentence }] : [];
}

function isIdle({ hosts, methods, mixins, singletonIfAny }: Namespace): boolean {
  const hasSomethingToGive = methods.size + mixins.length > 0;
  return hasSomethingToGive && hosts.length === 0 && !singletonIfAny?.methods.size;
}

/** Whether a hook that no host has run yet, or a macro such as `acts_as_list`, says in so many words to mix it in. */
function isWiredLater(program: Program, { module, verb }: NestedModule): boolean {
  const site = unseenMixingOf(program, module, verb);
  const around = site ? site.file.nodesAt(site.node.start) : [];
  return around.some((node) => isMixingCall(node) && node.args.some((argument) => argument === site?.node));
}

/** A plugin has only nested modules, for its framework to pick up. A mixin has a hook, or methods of its own. */
function isMixinForImaginedHosts(program: Program, mixin: Namespace): boolean {
  const isMixin = mixin.methods.size > 0 || intendedVerbs(program, mixin).length > 0;
  return isMixin && hasImaginedHosts(program, mixin);
}

/** For a `ClassMethods` or `InstanceMethods` that nothing mixes in, while no call is known to fail for that. */
export function unusedModuleReport(program: Program, nested: NestedModule, site: Site): Report | undefined {
  const { mixin, module, verb } = nested;
  const hosts = intendedHostsOf(nested);
  if (!isIdle(module)) return undefined;
  if (hosts.length === 0 && !isMixinForImaginedHosts(program, mixin)) return undefined;
  if (isWiredLater(program, nested)) return undefined;
  // A Concern that is only extended misses its blocks too, and is reported there.
  if (module.simpleName === CONCERN_CLASS_METHODS && program.graph.trace.concerns.get(mixin)?.blocks.size)
    return undefined;
  // A call that fails for want of it gets the finding.
  if (provenFailures(program, module.methods.values(), (call) => isMeantFor(nested, call)).length > 0) return undefined;
  const whom = `${verb === "include" ? "instances of " : ""}${listed(hosts) || "its hosts"}`;
  return {
    claim: "mistake",
    at: nameOf(site),
    message: `Nothing ${verb}s ${named(module)}, and ${whyNotWired(nested)}: its methods never reach ${whom}.`,
    related: mixin.hosts.length > 0 ? mixin.hosts.slice(0, 5).flatMap(atMixing) : atDeclaration(mixin),
    doubts: [
      ...doubtsAboutUnseenMixing(program, module, VERBS),
      ...borrowedHookDoubts(nested),
      ...reopenedMixinDoubts(nested),
      ...pluginDoubts(program, nested),
    ],
    fixes: () => wiringFixes(program, nested),
  };
}

/** For `module ClassMethods` in the block of `concerning`, which opens no scope, so the Concern lacks it. */
export function misplacedModuleReport(
  program: Program,
  module: Namespace,
  site: Site,
  around: Region,
): Report | undefined {
  const self = around.node.kind === "block" ? around.selves?.classes[0] : undefined;
  const concern = self && attachedNamespace(self);
  if (!concern || !isConcern(concern) || !module.parent || module.parent === concern) return undefined;
  if (module.simpleName !== CONCERN_CLASS_METHODS || !isIdle(module)) return undefined;
  return {
    claim: "mistake",
    at: nameOf(site),
    message:
      `This is ${named(module)}, because a block does not change where constants go. So ${named(concern)} has no ` +
      `${code(CONCERN_CLASS_METHODS)} to extend its host with. Write \`class_methods do\`.`,
    related: atDeclaration(concern),
    doubts: doubtsAboutUnseenMixing(program, module, VERBS),
  };
}
