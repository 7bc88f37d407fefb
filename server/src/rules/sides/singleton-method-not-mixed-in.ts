import type { Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { singletonCallFixes, singletonSuperFixes, unusedSingletonFixes } from "../../fixes/singleton-method";
import { HOOKS, type Method, methodLabel } from "../../graph/method";
import { findMethod, findSuperMethod, gapsFor } from "../../graph/method-lookup";
import { attachedNamespace } from "../../graph/namespace";
import { mayBeCalled } from "../../semantics/calls/callers";
import { singletonOverride } from "../../semantics/chains/missed-overrides";
import { isClassSide, mixinsIn, otherSide } from "../../semantics/chains/sides";
import { hostsOf } from "../../semantics/code/selves";
import type { SuperUse } from "../../semantics/code/uses";
import { mayGainMethod } from "../../semantics/loading/run-time-changes";
import type { Program } from "../../semantics/program";
import { Trait } from "../../syntax/outline";
import type { Rule } from "../rule";
import { atDefinition, atMixing, callLabel, code, listed, named, raises } from "../wording";

/** A public `def self.x` of a mixin that nothing calls, on the module or elsewhere. */
function unusedReport(program: Program, method: Method): Report | undefined {
  const module = attachedNamespace(method.owner);
  if (
    module?.kind !== "module" ||
    !method.site ||
    method.cause ||
    method.visibility !== "public" ||
    HOOKS.has(method.name)
  )
    return undefined;
  const mixing = module.hosts.find(
    ({ host, site }) => host.kind === "class" && host.origin === "source" && site?.file.role === "project",
  );
  const hasClassMethods =
    module.constants.has("ClassMethods") ||
    module.methods.has(method.name) ||
    module.singleton.segment.includes(module);
  if (
    !mixing ||
    hasClassMethods ||
    !program.calls(method.name).isEmpty ||
    program.graph.methodsNamed(method.name).length > 1 ||
    mayBeCalled(program, method)
  )
    return undefined;
  // A module whose other `self.` methods are in use is known to be called by its name.
  if ([...method.owner.methods.values()].some((other) => !HOOKS.has(other.name) && mayBeCalled(program, other)))
    return undefined;
  return {
    claim: "notable",
    at: nameOf(method.site),
    message: `${code(method.name)} can be called on ${named(module)} alone, not on ${listed(hostsOf(module))}: ${code(mixing.verb)} does not pass on \`self.\` methods.`,
    related: atMixing(mixing),
    fixes: () => unusedSingletonFixes(program, module, method),
  };
}

function overrideReport(program: Program, method: Method): Report | undefined {
  const missed = singletonOverride(program, method);
  if (!missed || !method.site) return undefined;
  const { target, mixing } = missed;
  return {
    claim: "mistake",
    at: nameOf(method.site),
    message: `${named(mixing.host)} goes on using ${code(methodLabel(target))}: this ${code(method.name)} is defined on ${named(mixing.mixin)} itself, and ${code(mixing.verb)} does not pass on \`self.\` methods.`,
    related: [...atDefinition(target, "This method runs instead"), ...atMixing(mixing)],
    fixes: () => unusedSingletonFixes(program, mixing.mixin, method),
  };
}

/** `super` in a host's class method, where a mixin has a `self.` method of that name. */
function superReport(program: Program, use: SuperUse): Report | undefined {
  const [method, another] = use.region.methods;
  const host = method && !another && !HOOKS.has(method.name) ? attachedNamespace(method.owner) : undefined;
  if (!method || !host || findSuperMethod(method.owner, method.owner, method.name)) return undefined;
  const { name, owner } = method;
  const mixin = [...mixinsIn(host), ...mixinsIn(owner)].find(
    ({ namespace }) => namespace.singletonIfAny?.methods.get(name)?.site,
  );
  const meant = mixin?.namespace.singleton.methods.get(name);
  if (!mixin || !meant || use.conditional || gapsFor(owner, name).length > 0 || mayGainMethod(program, owner, name))
    return undefined;
  return {
    claim: "raises",
    at: { file: use.file, start: use.node.start, end: use.node.start + "super".length },
    message: `\`super\` in ${code(methodLabel(method))} raises NoMethodError: ${code(name)} is defined on ${named(mixin.namespace)} itself, and ${code(mixin.mixing.verb)} does not pass on \`self.\` methods.`,
    related: [...atDefinition(meant, `${code(name)} is defined here`), ...atMixing(mixin.mixing)],
    fixes: () => singletonSuperFixes(program, owner, mixin.namespace, meant),
  };
}

export const singletonMethodNotMixedIn: Rule = {
  id: "singleton-method-not-mixed-in",
  explanation: {
    summary: "A module's own `self.` method is called on a class that mixes the module in",
    reports:
      "A call, on a host or on its instance, of a method that lives on the mixin itself: `def self.x`, a method in `class << self`, " +
      "the class side of `mattr_*`, or a method of a module that the mixin extends. Also a `def self.x` that is meant to override a class method of the host, and never does. " +
      "As information, a mixin's public `def self.x` that nothing calls yet.",
    why:
      "`include`, `prepend` and `extend` put a module into an ancestor chain, so they pass on its instance methods. `def self.x` goes into the " +
      "module's singleton class, which joins no other chain. To give hosts a class method, put it in a second module and extend each host with that one.",
    example: `module Billing
  def self.rate
    3
  end
end

class Order
  include Billing
end

Order.rate
`,
    useInstead: `module Billing
  def self.included(base)
    base.extend(ClassMethods)
  end

  module ClassMethods
    def rate
      3
    end
  end
end

class Order
  include Billing
end

Order.rate
`,
    leavesAlone: "Hooks such as `self.included`, and helpers that are called on the module by its name.",
    fix:
      "Moves the method, and the `self.` methods that it calls, into `ClassMethods`, which the matching hook or the Concern hands to each host. " +
      "`extend ClassMethods` keeps calls on the module working. A method that needs the module's own variables stays, and `ClassMethods` forwards to it. " +
      "For a call on an instance, it adds an instance method. The other fix calls the method on the module. " +
      "Unsafe if the method touches `@ivars` or `@@vars`, or may hide a method that a host inherits.",
  },

  explainCall(call, program) {
    const {
      receiver,
      use: { name },
    } = call;
    if (HOOKS.has(name)) return undefined;
    for (const { namespace: module, mixing } of [
      ...mixinsIn(isClassSide(receiver) ? otherSide(receiver) : receiver),
      ...mixinsIn(isClassSide(receiver) ? receiver : otherSide(receiver)),
    ]) {
      const meant = findMethod(module.singleton, name);
      if (!meant?.site || meant.owner.origin === "core" || meant.owner.kind === "class") continue;
      // With `extend self` or `module_function`, the module passes the method on, and the verb is at fault. A private copy takes no receiver.
      const copy = meant.body.kind === "class-variable" ? undefined : findMethod(module, name);
      if (copy && (copy.visibility === "public" || call.use.onSelf)) continue;
      const extension = mixinsIn(module.singleton).find(({ namespace }) => namespace === meant.owner)?.mixing;
      const place = extension
        ? `${named(module)} gets ${code(name)} by extending ${named(meant.owner)}`
        : `${code(name)} is defined on ${named(module)} itself`;
      const [hint] = atDefinition(
        meant,
        `${callLabel(call)} does not reach this method: it can be called on ${named(module)} alone.`,
      );
      return {
        meant,
        message: `${raises(call)}: ${place}, and ${code(mixing.verb)} does not pass on ${extension ? "what a module extends" : "`self.` methods"}.`,
        related: [
          ...atDefinition(meant, `${code(name)} is defined here`),
          ...(extension ? atMixing(extension) : []),
          ...atMixing(mixing),
        ],
        hint,
        fixes: () => singletonCallFixes(program, call, module, meant),
      };
    }
    return undefined;
  },

  *check(file, program) {
    for (let unit = 1; unit < file.unitCount; unit++) {
      const def = file.defOf(unit);
      const [method] = (def && program.graph.trace.definitions.get(def)) ?? [];
      const report = method && (overrideReport(program, method) ?? unusedReport(program, method));
      if (report) yield report;
      if (method?.owner.attached && file.has(unit, Trait.callsSuper))
        yield* program.uses(file, unit).supers.flatMap((use) => superReport(program, use) ?? []);
    }
  },
};
