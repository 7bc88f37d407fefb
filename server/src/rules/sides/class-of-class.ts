import { isSurelyAbsent } from "../../evidence/calls/absence";
import type { Report } from "../../evidence/finding";
import { firstLineOf } from "../../evidence/locations";
import { dropClassFixes } from "../../fixes/sides/drop-class";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { isClassSide } from "../../semantics/chains/sides";
import { concreteClasses } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Mention } from "../../semantics/index/file-names";
import type { Program } from "../../semantics/program";
import { RESHAPING_METHODS } from "../../syntax/reshaping";
import { CALLS } from "../../syntax/roles";
import type { Rule } from "../rule";
import { code, named } from "../wording";
import { isDeliberate, isHarmless } from "./class-of-class-intent";
import { classReceiverOf, HOOKS_GIVEN_A_MODULE, mixinForClassesAlone } from "./class-of-class-receivers";

/** A constant that no file defines is taken for a class, as is the host of a library's class methods. */
function metaclassOf({ graph }: Program, subject: Namespace | undefined): Namespace | undefined {
  return !subject || subject.origin === "unresolved" ? graph.core("Class") : subject.metaclass;
}

function isMissing(program: Program, metaclass: Namespace, next: CallUse): boolean {
  if (findMethod(metaclass.singleton, next.name)) return false;
  return isSurelyAbsent(program, { ...next, classes: [metaclass.singleton], exact: true });
}

function consequenceOf(metaclass: Namespace, next: CallUse | undefined, fails: boolean): string {
  if (!next) return "";
  if (fails) return `, and ${code(`${metaclass.label}.${next.name}`)} raises NoMethodError`;
  if (!RESHAPING_METHODS.has(next.name) && !next.name.endsWith("_variable_set")) return "";
  return `, and ${code(next.name)} changes something that every ${metaclass.label.toLowerCase()} shares`;
}

function reportOn(program: Program, use: CallUse, calls: readonly CallUse[]): Report | undefined {
  const { file, node } = use;
  const next = calls.find((call) => call.node.receiver === node);
  const receiver = classReceiverOf(program, use, next);
  const metaclass = receiver && metaclassOf(program, receiver.subject);
  if (!receiver || metaclass?.origin !== "core" || receiver.subject === metaclass) return undefined;
  if (isDeliberate(program, use)) return undefined;
  const fails = next !== undefined && isMissing(program, metaclass, next);
  const ifItRuns = isHarmless(program, use, next) ? "notable" : "mistake";
  const what = receiver.subject ? named(receiver.subject) : "the host class";
  return {
    claim: fails ? "raises" : ifItRuns,
    at: firstLineOf(use),
    message:
      `${code(file.slice(node.receiver ?? node))} is already ${what} here, ` +
      `so ${code(file.slice(node))} is ${named(metaclass)}${consequenceOf(metaclass, next, fails)}.`,
    related: receiver.evidence,
    fixes: () => dropClassFixes(program, use, next, fails),
  };
}

/**
 * False for the common case, in which an instance asks for its own class, or a method that is no hook asks an unknown
 * object.
 */
function mayAskAClass(program: Program, mention: Mention): boolean {
  if (HOOKS_GIVEN_A_MODULE.test(mention.file.defOf(mention.unit)?.name ?? "")) return true;
  const mayBeClass = (classes: readonly Namespace[]): boolean =>
    concreteClasses({ classes, exact: false }).some(isClassSide) ||
    classes.some((each) => mixinForClassesAlone(program, each));
  const sketch = program.sketch(mention);
  if (!sketch) return true;
  return sketch.someCall("class", (_, lookups) => !lookups || mayBeClass(lookups));
}

function asksForClass({ name, node, args, guarded }: CallUse): boolean {
  return name === "class" && node.receiver !== undefined && args.length === 0 && !guarded;
}

export const classOfClass: Rule = {
  id: "class-of-class",
  explanation: {
    summary: "`self.class` is used where `self` is already a class or module",
    reports:
      "`self.class` in a class method, a class body, a module that is extended, a library's `ClassMethods`, or a mixin's method that is also called on the class. " +
      "Also `base.class` in a hook, where what follows is meant for the host. It is information where it only puts the wrong name into an error message, is a key in the class's own `@table`, or labels the hosts of a helper module that also serves itself.",
    why:
      'A class is an object too, and its class is `Class`. So in class-level code `self.class.name` is "Class", the class\'s own methods are ' +
      "missing from `self.class`, and whatever is defined or stored there is shared by every class in the program.",
    example: `class Turbine
  def self.tag
    "[#{self.class.name}]"
  end
end

raise "wrong tag" unless Turbine.tag == "[Turbine]"
`,
    useInstead: `class Turbine
  def self.tag
    "[#{name}]"
  end
end

raise "wrong tag" unless Turbine.tag == "[Turbine]"
`,
    leavesAlone:
      "Code that tests which kind of object `self` is, such as `is_a?(Module) ? self : self.class`, or that chooses between `self` and `self.class` by any other test.",
    fix:
      "Drops `.class`. Where it defines methods that are called on the class, it writes `singleton_class`, and in a method that serves both sides it " +
      "tests `self`. It is safe if the code raised and the class has a method that serves the call.",
  },

  check(file, program) {
    const mentions = program.mentionsIn(file, "class", CALLS).filter((mention) => mayAskAClass(program, mention));
    return program
      .usesAt(mentions)
      .flatMap(({ calls }) => calls.filter(asksForClass).flatMap((use) => reportOn(program, use, calls) ?? []));
  },
};
