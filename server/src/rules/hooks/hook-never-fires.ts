import type { Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { classHookFixes } from "../../fixes/hooks/class-hook";
import { deadHookFixes, matchingHookFixes } from "../../fixes/hooks/revive-hook";
import { strayBlockFixes } from "../../fixes/hooks/stray-block";
import { chainGapsOf } from "../../graph/ancestors";
import { HOOKS, type Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace } from "../../graph/namespace";
import { mixinsIn, otherSide } from "../../semantics/chains/sides";
import { methodsWrittenIn } from "../../semantics/code/method-code";
import type { CallUse } from "../../semantics/code/uses";
import { deadClassHook } from "../../semantics/hooks/never-fires/class-hooks";
import {
  type UnfiredHook,
  HOOK_LIKE,
  whyHookIsDead,
  whyMethodIsDead,
} from "../../semantics/hooks/never-fires/mixing-hooks";
import { type Hook, HOOK_NAMES, hooksOf, verbOfHook } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import type { Rule } from "../rule";
import { atDefinition, atMixing, code, listed, named, raises } from "../wording";
import { hookLostBy, skippedHooks, suppliedBy } from "./skipped-hooks";

function hookLabel({ method, verb }: Hook): string {
  return method ? code(method.name) : `The ${code(HOOK_NAMES[verb])} block`;
}

function reason(dead: UnfiredHook): string {
  const { module, verb } = dead.hook;
  const hosts = listed(dead.mixings.map(({ host }) => host));
  const proper = code(`self.${HOOK_NAMES[verb]}`);
  switch (dead.kind) {
    case "instance-side":
      return `without \`self.\` it is an ordinary method that ${named(module)} passes on to ${hosts}. Ruby calls ${proper}`;
    case "too-deep":
      return `inside \`class << self\`, \`def self.\` defines it on the singleton class of ${named(module)}, and not on the module`;
    case "misnamed":
      return `the hook that Ruby calls when ${named(module)} is ${HOOK_NAMES[verb]} is named ${proper}`;
    case "other-verb":
      return `it waits for ${code(verb)}, but ${named(module)} is only ever ${HOOK_NAMES[dead.verb]}, by ${hosts}`;
    case "too-late":
      return `it is defined after ${named(module)} was ${HOOK_NAMES[verb]} by ${hosts}`;
    case "replaced":
      return `a module has only one ${proper}, and a later definition in ${named(module)} replaces this one`;
  }
}

function deadHookReport(program: Program, dead: UnfiredHook): Report {
  return {
    claim: "mistake",
    at: nameOf(dead.hook.site),
    message: `${hookLabel(dead.hook)} never runs: ${reason(dead)}.`,
    related: [
      ...(dead.kind === "replaced" ? atDefinition(dead.by, "This definition replaces it") : []),
      ...dead.mixings.slice(0, 5).flatMap(atMixing),
    ],
    fixes: () => deadHookFixes(program, dead),
  };
}

function classHookReport(program: Program, method: Method): Report | undefined {
  const dead = deadClassHook(program, method);
  if (!dead || !method.site) return undefined;
  const { kind, holder, watched } = dead;
  const [subclass] = watched.flatMap(({ subclasses }) =>
    subclasses.flatMap((each) => (each.kind === "class" ? each.declarations : [])),
  );
  const expected = `Ruby calls it as a class method of ${listed(watched)}, but this one is`;
  const why = {
    "instance-side": `${expected} a method of instances`,
    "on-module": `${expected} on ${named(holder)} itself, and no host gets a module's \`self.\` methods`,
    misnamed: `${named(holder)} is a class, and cannot be mixed in. The hook for a subclass is \`inherited\``,
  }[kind];
  return {
    claim: "mistake",
    at: nameOf(method.site),
    message: `${code(method.name)} never runs: ${why}.`,
    related: [
      ...holder.hosts.slice(0, 3).flatMap(atMixing),
      ...((method.name === "inherited" || kind === "misnamed") && subclass
        ? [{ at: firstLineOf(subclass), message: "This subclass does not set it off" }]
        : []),
      ...(holder.kind === "class"
        ? holder.declarations.slice(0, 1).map((site) => ({ at: nameOf(site), message: `${named(holder)} is a class` }))
        : []),
    ],
    fixes: () => classHookFixes(program, method, dead),
  };
}

/** `included do` where `included` is still Ruby's own hook, which wants a host and takes no block. */
function strayBlockReport(program: Program, use: CallUse): Report | undefined {
  const [singleton, ...others] = use.receivers?.classes ?? [];
  const module = singleton && attachedNamespace(singleton);
  const callee = singleton && findMethod(singleton, use.name);
  if (
    module?.kind !== "module" ||
    others.length > 0 ||
    use.conditional ||
    use.guarded ||
    !use.receivers?.exact ||
    callee?.owner.origin !== "core"
  )
    return undefined;
  // A call such as `class_methods do` leaves a gap, and lacks the same `extend`.
  if (chainGapsOf(module.singleton).some(({ subject }) => subject !== "class_methods")) return undefined;
  const why =
    use.name === "extended"
      ? "neither Ruby nor ActiveSupport::Concern has such a block. The hook is `def self.extended(base)`"
      : `${named(module)} does not \`extend ActiveSupport::Concern\`, so ${code(use.name)} is Ruby's own hook, which takes no block`;
  return {
    claim: "raises",
    at: nameOf(use),
    message: `${code(`${use.name} do`)} raises ArgumentError: ${why}.`,
    related: module.declarations
      .slice(0, 1)
      .map((site) => ({ at: nameOf(site), message: `${named(module)} is declared here` })),
    fixes: () => strayBlockFixes(program, use, module),
  };
}

function blockReport(program: Program, use: CallUse): Report | undefined {
  const verb = verbOfHook(use.name);
  if (!verb || !use.node.block || use.args.length > 0) return undefined;
  const modules = use.receivers?.classes.flatMap((each) => attachedNamespace(each) ?? []) ?? [];
  const hook =
    modules.length === 1
      ? modules.flatMap((module) => hooksOf(program.graph, module, verb)).find(({ site }) => site.node === use.node)
      : undefined;
  const dead = hook && whyHookIsDead(program, hook);
  return dead ? deadHookReport(program, dead) : strayBlockReport(program, use);
}

function mixingReport(program: Program, use: CallUse): Report | undefined {
  const hosts =
    use.name === "include" || use.name === "prepend"
      ? (use.receivers?.classes.flatMap((each) => attachedNamespace(each) ?? []) ?? [])
      : [];
  for (const mixing of hosts.flatMap(({ mixins }) => mixins.filter(({ site }) => site?.node === use.node))) {
    const hook = hookLostBy(program, mixing);
    if (!hook) continue;
    return {
      claim: "mistake",
      at: firstLineOf(use),
      message: `${code(mixing.verb)} does not run the ${code(HOOK_NAMES[hook.verb])} hook of ${named(hook.module)}, so ${named(mixing.host)} goes without what it sets up.`,
      related: [{ at: nameOf(hook.site), message: `This runs only for ${code(hook.verb)}` }],
      fixes: () => matchingHookFixes(program, hook, mixing.verb),
    };
  }
  return undefined;
}

export const hookNeverFires: Rule = {
  id: "hook-never-fires",
  explanation: {
    summary: "A hook is written where Ruby never calls it",
    reports:
      "`def included`, `extended`, `prepended` or `inherited` without `self.`; a hook or a Concern's block for one verb, on a module that is only mixed in with another; " +
      "`def self.inherited` on a module; a hook that is misnamed, replaced, or defined after the mixing; and `included do` in a module that is no Concern. " +
      "Where the hook fires for other hosts, the `include` or `prepend` that goes without it is reported, or the call that fails after an `extend`.",
    why:
      "Each verb calls one method on the module itself: `include` calls `included`, `extend` calls `extended`, and `prepend` calls `prepended`. " +
      "`inherited` is called on the superclass. Ruby says nothing of a hook that it does not find. A Concern's `prepended` block needs Rails 6.1, and there is no `extended` block.\n\n" +
      "Inside a hook, `base.include(X)` and `base.prepend(X)` need no `send`: both have been public since Ruby 2.1.",
    example: `module Stamped
  def included(base)
    base.extend(ClassMethods)
  end

  module ClassMethods
    def stamp = "entered"
  end
end

class Passport
  include Stamped
end

Passport.stamp
`,
    useInstead: `module Stamped
  def self.included(base)
    base.extend(ClassMethods)
  end

  module ClassMethods
    def stamp = "entered"
  end
end

class Passport
  include Stamped
end

Passport.stamp
`,
    leavesAlone:
      "`def included` in a module that other modules extend, or in a subclass of `Module`. A module that has hooks for several verbs, " +
      "a hook that only objects to its verb, and a module that nothing mixes in yet.",
    fix:
      "Adds `self.`, renames the hook to the one that the verb calls, changes the verb, or moves `inherited` into `ClassMethods`. " +
      "Each is unsafe: code that never ran starts to run.",
  },

  explainCall(call, program) {
    for (const { namespace: module, route } of [...mixinsIn(call.receiver), ...mixinsIn(otherSide(call.receiver))]) {
      const mixing = route.at(-1);
      for (const { hook, dead } of mixing ? program.memo(skippedHooks, mixing) : []) {
        const meant = suppliedBy(program, hook, dead, call.use.name);
        if (!meant || !mixing) continue;
        const why = dead ? `never runs: ${reason(dead)}` : `does not run for ${code(mixing.verb)}`;
        return {
          meant,
          message: `${raises(call)}: ${code(meant.name)} comes from the ${code(hook.method?.name ?? HOOK_NAMES[hook.verb])} hook of ${named(module)}, which ${why}.`,
          related: [{ at: nameOf(hook.site), message: "This hook does not run" }, ...atMixing(mixing)],
          causeIsReported:
            (dead !== undefined && hook.site.file.role === "project") || hookLostBy(program, mixing) !== undefined,
          fixes: () => (dead ? deadHookFixes(program, dead) : matchingHookFixes(program, hook, mixing.verb)),
        };
      }
    }
    return undefined;
  },

  *check(file, program) {
    for (const methods of methodsWrittenIn(program, file)) {
      const [method] = methods;
      if (!method || methods.length > 1) continue;
      const dead = HOOK_LIKE.test(method.name) ? program.memo(whyMethodIsDead, method) : undefined;
      const report = dead
        ? deadHookReport(program, dead)
        : HOOKS.has(method.name)
          ? classHookReport(program, method)
          : undefined;
      if (report) yield report;
    }
    for (const use of program.uses(file, 0).calls) {
      const report = blockReport(program, use) ?? mixingReport(program, use);
      if (report) yield report;
    }
  },
};
