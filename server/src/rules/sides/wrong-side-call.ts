import type { Doubt } from "../../evidence/doubts";
import type { Evidence, Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { hostMethodFixes } from "../../fixes/sides/wrap-in-hook";
import { wrongSideFixes } from "../../fixes/sides/wrong-side";
import { type Method, methodLabel } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { RAILS_NAMESPACE } from "../../libraries/habits";
import type { FailingCall } from "../../semantics/calls/failing-calls";
import { libraryMacroOwner, type WrongSide, wrongSideOf } from "../../semantics/calls/wrong-sides";
import { instanceEvalAround, isClassSide, mixingOf, otherSide, subjectOf } from "../../semantics/chains/sides";
import { isAliasOnIntermediateModule } from "../../semantics/hooks/intermediate-modules";
import type { Program } from "../../semantics/program";
import type { SourceFile } from "../../syntax/source-file";
import type { CallReport, Rule } from "../rule";
import { atDefinition, atMixing, callLabel, code, named, raises } from "../wording";
import { classMethodInVain } from "./class-methods-in-vain";
import { type MisnamedMethod, misnamedMethods } from "./misnamed-methods";

const BODY_RUNS_ONCE = "A module's body runs once, for the module; its `included` hook runs for each host.";

/** "here `self` is" for a call without a receiver, and "it is called on" for one with. */
function calledOn({ use }: FailingCall): string {
  return use.onSelf ? "here `self` is" : "it is called on";
}

function madeByInstanceEval({ site }: Method): boolean {
  return site?.node.kind === "def" && !site.node.target && instanceEvalAround(site) !== undefined;
}

function reason(call: FailingCall, wrong: WrongSide): string {
  const { meant } = wrong;
  const name = code(meant.name);
  const subject = subjectOf(call.receiver);
  switch (wrong.kind) {
    case "instance-method":
      return `${name} is an instance method${meant.owner === subject ? "" : ` from ${named(meant.owner)}`}, and ${calledOn(call)} the ${subject.kind} ${named(subject)} itself.`;
    case "class-method": {
      const origin =
        meant.owner.origin === "core" && !meant.owner.attached
          ? "belongs to classes and modules"
          : `is a class method${meant.owner.kind === "module" ? ` from ${named(meant.owner)}` : ""}`;
      return `${name} ${origin}${madeByInstanceEval(meant) ? ", as is any `def` in the `instance_eval` of a class" : ""}, and ${calledOn(call)} an instance of ${named(subject)}.`;
    }
    case "singleton-body":
      return `${name} is a method of ${named(subject)}, and ${calledOn(call)} its singleton class${call.use.onSelf ? ", as in any `class <<` body" : ""}.`;
    case "singleton-of-singleton":
      return `inside \`class << self\`, ${code(`def self.${meant.name}`)} defines a method of the singleton class, not of ${named(subject)}.`;
    case "host-method":
      return (
        `${name} is a class method of ${wrong.host ? named(wrong.host) : `the classes that include ${named(subject)}`}, and ${calledOn(call)} the module ${named(subject)}.` +
        (call.use.onSelf && call.use.region.methods.length === 0 ? ` ${BODY_RUNS_ONCE}` : "")
      );
    case "nested":
      return `${name} belongs to ${named(wrong.nested)}, and ${code(`${wrong.mixing.verb} ${wrong.mixing.mixin.label}`)} does not pass on the methods of a nested class.`;
    case "other-half":
      return meant.owner.simpleName === "ClassMethods"
        ? `${name} is a class method from ${named(meant.owner)}, and here \`self\` is an instance of the host.`
        : `${name} is an instance method from ${named(meant.owner)}, and ${calledOn(call)} the host class itself.`;
    case "outer":
      return `${name} belongs to ${named(wrong.outer)}, and ${named(subject)} is only nested in it. That gives it the constants of ${named(wrong.outer)}, but none of its methods.`;
  }
}

function evidence(call: FailingCall, wrong: WrongSide): Evidence[] {
  const { meant } = wrong;
  const { file, region } = call.use;
  const subject = subjectOf(call.receiver);
  const mixing =
    wrong.kind === "nested"
      ? wrong.mixing
      : wrong.kind === "host-method"
        ? wrong.host && (mixingOf(wrong.host, subject) ?? mixingOf(wrong.host.singleton, subject))
        : mixingOf(otherSide(call.receiver), meant.owner);
  const found = [...atDefinition(meant, `${code(meant.name)} is defined here`), ...(mixing ? atMixing(mixing) : [])];
  if (found.length > 0) return found;
  const [method] = call.use.onSelf ? region.methods : [];
  return method
    ? atDefinition(method, "It is called from this method")
    : [
        {
          at: firstLineOf(subject.declarations[0] ?? { file, node: region.node }),
          message: `${named(subject)} is defined here`,
        },
      ];
}

/** A module is extended with another for the sake of its macros, and the name of one need not be Rails' alone. */
function doubtsAboutOwnMacros(module: Namespace): Doubt[] {
  return module.singleton.mixins
    .filter(({ mixin }) => mixin.origin === "unresolved" && !RAILS_NAMESPACE.test(mixin.label))
    .map(({ mixin, site }) => ({
      kind: "relies-on-unread",
      site,
      sentence: `${named(module)} is extended with ${named(mixin)}, whose macros were not read`,
    }));
}

function libraryMacroReport(program: Program, call: FailingCall): CallReport | undefined {
  const owner = libraryMacroOwner(call);
  if (!owner) return undefined;
  const { file, region, name } = call.use;
  const module = subjectOf(call.receiver);
  return {
    meant: undefined,
    message: `${raises(call)}: ${code(name)} is a class method of ${code(owner)}, and here \`self\` is the module ${named(module)}. ${BODY_RUNS_ONCE}`,
    related: [{ at: nameOf({ file, node: region.node }), message: `This is the body of ${named(module)}` }],
    doubts: doubtsAboutOwnMacros(module),
    fixes: () => hostMethodFixes(program, call, undefined),
  };
}

function misnamedReport(file: SourceFile, { macro, argument, lookup, meant, doubts }: MisnamedMethod): Report {
  const side = isClassSide(lookup) ? "class methods" : "instance methods";
  const remedy = isClassSide(lookup)
    ? ""
    : isClassSide(meant.owner) || meant.owner.hosts.some(({ verb }) => verb === "extend")
      ? " Inside `class << self` it would find it."
      : " A mixin reaches the methods of its host in its `included` hook.";
  return {
    claim: "raises",
    at: firstLineOf({ file, node: argument }),
    message: `${code(macro)} raises NameError: it looks among the ${side} of ${named(lookup)}, and the method is ${code(methodLabel(meant))}.${remedy}`,
    related: atDefinition(meant, `${code(meant.name)} is defined here`),
    doubts,
  };
}

export const wrongSideCall: Rule = {
  id: "wrong-side-call",
  explanation: {
    summary: "An instance method is called on a class or module, or a class method on an instance",
    reports:
      "A call of a method that exists only on the other side of the class: an instance method where `self` is the class or module, or the " +
      "reverse, as with `include` or `define_method` in an instance method. Also a host's macro in the body of a mixin, a class method in the body of " +
      "`class << self`, a method of a class that is only nested in the mixin, a method of the module that the caller is only nested in, and `alias` or `private_class_method` with a method of the other side. " +
      "In a program, also a plain class's `def self.x` that is called only on receivers that cannot be the class.",
    why:
      "A class and its instances are different objects, each with an ancestor chain of its own, and a call without a receiver goes to `self` alone. " +
      "In a class body, a `def self.x` or a method of `ClassMethods`, `self` is the class. In an instance method it is the instance, and the class is " +
      "`self.class`. In a module's body it is the module, and never a host.",
    example: `class Pool
  def self.reserve_lane(number)
    "lane #{number}"
  end

  def start_lesson
    reserve_lane(3)
  end
end

Pool.new.start_lesson
`,
    useInstead: `class Pool
  def self.reserve_lane(number)
    "lane #{number}"
  end

  def start_lesson
    self.class.reserve_lane(3)
  end
end

Pool.new.start_lesson
`,
    leavesAlone:
      "A name that is defined nowhere, and a block whose `self` is not known, such as one that a class gives to a macro.",
    fix:
      "Calls a class method through `self.class`, turns `include` and `define_method` into `extend` and `define_singleton_method`, and moves a host's macro " +
      "into the hook. These change only code that raises, and are safe where the finding is an error and the new code can run. For an instance method it offers `module_function`, " +
      "`extend self`, `def self.` or a new instance, which are unsafe unless the method is a private helper of a module.",
  },

  explainCall(call, program) {
    const wrong = wrongSideOf(program, call);
    if (!wrong) return libraryMacroReport(program, call);
    const { meant } = wrong;
    const [hint] = atDefinition(meant, `${callLabel(call)} does not reach this method.`);
    return {
      meant,
      message: `${raises(call)}: ${reason(call, wrong)}`,
      related: evidence(call, wrong),
      hint,
      fixes: () => wrongSideFixes(program, call, wrong),
    };
  },

  *check(file, program) {
    for (let unit = 0; unit < file.unitCount; unit++) {
      const def = file.defOf(unit);
      const [method] = (def && program.graph.trace.definitions.get(def)) ?? [];
      const inVain = method && classMethodInVain(program, method);
      if (inVain) yield inVain;
      if (unit > 0 && !file.reshapes(unit)) continue;
      for (const misnamed of misnamedMethods(program, file, unit)) {
        if (!isAliasOnIntermediateModule(program, misnamed.lookup, { file, node: misnamed.argument }))
          yield misnamedReport(file, misnamed);
      }
    }
  },
};
