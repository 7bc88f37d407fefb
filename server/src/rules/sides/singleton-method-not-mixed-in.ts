import type { Evidence } from "../../evidence/finding";
import { singletonCallFixes } from "../../fixes/singleton-method";
import { HOOKS, type Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { FailingCall } from "../../semantics/calls/failing-calls";
import type { OutOfReach } from "../../semantics/calls/hostless-mixins";
import { isClassSide, isUniversal, type MixedIn, mixinsIn, otherSide } from "../../semantics/chains/sides";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { Trait } from "../../syntax/outline";
import type { CallReport, Rule } from "../rule";
import { atDefinition, atMixing, callLabel, code, named, raises } from "../wording";
import { definitionReport, superReport } from "./singleton-method-definitions";

/** The mixins of a receiver's class, those of its instances first. */
function mixinsOfBothSides(receiver: Namespace): MixedIn[] {
  const forInstances = isClassSide(receiver) ? otherSide(receiver) : receiver;
  return [...mixinsIn(forInstances), ...mixinsIn(otherSide(forInstances))];
}

/** The method of a module itself that a call was meant for. */
function ownMethodOf(module: Namespace, { name, onSelf }: CallUse): Method | undefined {
  const meant = findMethod(module.singleton, name);
  if (!meant?.site || meant.owner.origin === "core" || meant.owner.kind === "class") return undefined;
  // With `extend self` or `module_function`, the module passes the method on, and the verb is at fault.
  const copy = meant.body.kind === "class-variable" ? undefined : findMethod(module, name);
  // A private copy takes no receiver.
  return copy && (copy.visibility === "public" || onSelf) ? undefined : meant;
}

function hintAt(meant: Method, module: Namespace, call: FailingCall): Evidence | undefined {
  const message = `${callLabel(call)} does not reach this method: it can be called on ${named(module)} alone.`;
  return atDefinition(meant, message)[0];
}

function hostReport(program: Program, call: FailingCall, mixedIn: MixedIn, meant: Method): CallReport {
  const { namespace: module, mixing } = mixedIn;
  const name = code(meant.name);
  const extension = mixinsIn(module.singleton).find(({ namespace }) => namespace === meant.owner)?.mixing;
  const reason = extension
    ? `${named(module)} gets ${name} by extending ${named(meant.owner)}, and ${code(mixing.verb)} does not pass on what a module extends`
    : `${name} is defined on ${named(module)} itself, and ${code(mixing.verb)} does not pass on \`self.\` methods`;
  return {
    meant,
    message: `${raises(call)}: ${reason}.`,
    related: [
      ...atDefinition(meant, `${name} is defined here`),
      ...(extension ? atMixing(extension) : []),
      ...atMixing(mixing),
    ],
    hint: hintAt(meant, module, call),
    fixes: () => singletonCallFixes(program, call, module, meant),
  };
}

function hostlessReport(program: Program, call: FailingCall, { module, meant }: OutOfReach): CallReport {
  const name = code(meant.name);
  const reason =
    meant.owner === module.singleton
      ? `${name} is defined on ${named(module)} itself, and mixing in does not pass on \`self.\` methods`
      : `${named(module)} gets ${name} by extending ${named(meant.owner)}, and mixing in does not pass on what a module extends`;
  return {
    meant,
    message: `${raises(call)} in any host: ${reason}.`,
    related: atDefinition(meant, `${name} is defined here`),
    hint: hintAt(meant, module, call),
    fixes: () => singletonCallFixes(program, call, module, meant),
  };
}

export const singletonMethodNotMixedIn: Rule = {
  id: "singleton-method-not-mixed-in",
  explanation: {
    summary: "A module's own `self.` method is called on a class that mixes the module in",
    reports:
      "A call, on a host or on its instance, of a method that lives on the mixin itself: `def self.x`, a method in `class << self`, " +
      "the class side of `mattr_*`, or a method of a module that the mixin extends. A mixin with no host in view is judged for any host. " +
      "Also a `def self.x` that is meant to override a class method of the host and never does, and one that is called only on receivers " +
      "that cannot be the module. As information, a mixin's public `def self.x` that nothing calls yet.",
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
      "Where something may call the method on the module, `extend ClassMethods` keeps that working. A method that needs the module's own variables stays, and `ClassMethods` forwards to it. " +
      "For a call on an instance, it adds an instance method. The other fix calls the method on the module. " +
      "Unsafe if the method keeps variables or depends on which `self` it has, or if working code may notice the new method or constant.",
  },

  explainCall(call, program) {
    const { receiver, use, outOfReach } = call;
    if (HOOKS.has(use.name)) return undefined;
    if (outOfReach) return outOfReach.kind === "own" ? hostlessReport(program, call, outOfReach) : undefined;
    for (const mixedIn of mixinsOfBothSides(receiver)) {
      // Every object has what is mixed into Object, so code in other files shows no interest in it.
      if (isUniversal(mixedIn.mixing.host) && mixedIn.mixing.site?.file !== use.file) continue;
      const meant = ownMethodOf(mixedIn.namespace, use);
      if (meant) return hostReport(program, call, mixedIn, meant);
    }
    return undefined;
  },

  *check(file, program) {
    for (let unit = 1; unit < file.unitCount; unit++) {
      const def = file.defOf(unit);
      const [method] = (def && program.graph.trace.definitions.get(def)) ?? [];
      if (!method?.owner.attached) continue;
      const report = definitionReport(program, method);
      if (report) yield report;
      if (!file.has(unit, Trait.callsSuper)) continue;
      yield* program.uses(file, unit).supers.flatMap((use) => superReport(program, use) ?? []);
    }
  },
};
