import type { Evidence } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { callerOn } from "../../semantics/calls/callers";
import { hasUnseenHosts } from "../../semantics/calls/failing-calls";
import { imaginedLandingsOf, mixinGivingMacros } from "../../semantics/chains/imagined-hosts";
import { isClassSide, mixinsIn, subjectOf } from "../../semantics/chains/sides";
import { concreteClasses, hostsOf, type Selves } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { RESHAPING_METHODS } from "../../syntax/reshaping";
import { atSite } from "../state-wording";
import { atDefinition, atMixing, code, named } from "../wording";
import { tellsSidesApart } from "./class-of-class-intent";

/** Whether the receiver of a `.class` is a class or module already. */

export interface ClassReceiver {
  /** Undefined for the class of a library's user, which is out of view. */
  readonly subject: Namespace | undefined;
  /** What shows it. */
  readonly evidence: readonly Evidence[];
}

export const HOOKS_GIVEN_A_MODULE = /^(included|prepended|inherited|append_features|prepend_features)$/;

/** No class runs the `initialize` of a module that it extends, and `self.included` waits for hosts that include it. */
function isWrittenForInstances({ methods, singleton }: Namespace): boolean {
  return methods.has("initialize") || (singleton.methods.has("included") && singleton.methods.has("extended"));
}

/** A module that is extended here may be written for `include` elsewhere. */
function isForClassesAlone(program: Program, module: Namespace): boolean {
  if (module.singleton.segment.includes(module)) return false;
  return module.simpleName === "ClassMethods" || !(hasUnseenHosts(program, module) || isWrittenForInstances(module));
}

function isModuleFunction(methods: readonly Method[]): boolean {
  return methods.some(({ owner }) => owner.kind === "module" && methods.some((copy) => copy.owner === owner.singleton));
}

function runsOnClassesAlone(program: Program, receivers: Selves, { region }: CallUse): boolean {
  if (!concreteClasses(receivers).every(isClassSide) || isModuleFunction(region.methods)) return false;
  return receivers.classes.every((each) => each.kind !== "module" || isForClassesAlone(program, each));
}

function atSelf({ file, region, receivers }: CallUse, singleton: Namespace): Evidence[] {
  const mixing = mixinsIn(singleton).find(({ namespace }) => receivers?.classes.includes(namespace))?.mixing;
  if (mixing) return atMixing(mixing);
  const [method] = region.methods;
  if (method) return atDefinition(method, `In this method, \`self\` is ${named(singleton)} itself`);
  return [atSite({ file, node: region.node }, `Here \`self\` is ${named(singleton)} itself`)];
}

/** The mixin that hands a module to the classes of a library's users, and never to their instances. */
export function mixinForClassesAlone(program: Program, module: Namespace): Namespace | undefined {
  if (module.kind !== "module" || hostsOf(module).length > 0) return undefined;
  const landings = imaginedLandingsOf(program, module);
  return landings.every(({ side }) => side === "class") ? mixinGivingMacros(program, module) : undefined;
}

function imaginedSelf(program: Program, use: CallUse): ClassReceiver | undefined {
  const [method] = use.region.methods;
  const mixin = method && mixinForClassesAlone(program, method.owner);
  if (!mixin || tellsSidesApart(use)) return undefined;
  return {
    subject: undefined,
    evidence: atDefinition(method, `The hosts of ${named(mixin)} get this as a class method`),
  };
}

function receiverOfSelf(program: Program, use: CallUse, receivers: Selves): ClassReceiver | undefined {
  const singletons = concreteClasses(receivers).filter(isClassSide);
  const [first] = singletons;
  if (!first) return imaginedSelf(program, use);
  if (runsOnClassesAlone(program, receivers, use)) return { subject: subjectOf(first), evidence: atSelf(use, first) };
  // A method that serves both sides is at fault where the code runs it for a class.
  for (const singleton of tellsSidesApart(use) ? [] : singletons) {
    const caller = use.region.methods.map((method) => callerOn(program, method, singleton)).find(Boolean);
    if (!caller) continue;
    const evidence = [...atSelf(use, singleton), atSite(caller, `This runs it for ${named(singleton)}`)];
    return { subject: subjectOf(singleton), evidence };
  }
  return undefined;
}

/** The hook whose parameter is the receiver, as in `base.class`. */
function hookGiving({ node: { receiver }, region, file, unit }: CallUse): Method | undefined {
  const isParameter = receiver?.kind === "local" && file.unit(unit).parameters[0]?.name === receiver.name;
  return isParameter ? region.methods.find(({ name }) => HOOKS_GIVEN_A_MODULE.test(name)) : undefined;
}

function classesGivenTo({ owner }: Method): Namespace[] {
  const hooked = subjectOf(owner);
  return (hooked.kind === "class" ? [hooked] : hostsOf(hooked)).map(({ singleton }) => singleton);
}

/**
 * `base.class` in a hook and `Order.class` can be deliberate, unless what follows was plainly meant for the class
 * itself.
 */
function receiverOfOther(use: CallUse, next: CallUse): ClassReceiver | undefined {
  const hook = hookGiving(use);
  const classes = hook ? classesGivenTo(hook) : concreteClasses(use.receivers ?? { classes: [], exact: true });
  const [singleton] = classes;
  const meant = singleton && classes.every(isClassSide) ? findMethod(singleton, next.name) : undefined;
  if (!singleton || !meant) return undefined;
  const asksHostsName = hook !== undefined && /^(name|to_s)$/.test(meant.name);
  if (meant.owner.origin === "core" && !RESHAPING_METHODS.has(meant.name) && !asksHostsName) return undefined;
  const subject = subjectOf(singleton);
  const evidence = [
    ...(hook ? atDefinition(hook, "This hook is given the class itself") : []),
    ...atDefinition(meant, `${code(meant.name)} is defined here`),
    ...subject.declarations.map((site) => ({ at: nameOf(site), message: `${named(subject)} is defined here` })),
  ];
  return { subject, evidence: evidence.slice(0, 1) };
}

/** `next` is the call that is made on the result of `.class`. */
export function classReceiverOf(program: Program, use: CallUse, next: CallUse | undefined): ClassReceiver | undefined {
  if (use.onSelf) return use.receivers && receiverOfSelf(program, use, use.receivers);
  return next && receiverOfOther(use, next);
}
