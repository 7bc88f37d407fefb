import { doubtsAboutCallInVain } from "../../evidence/calls/unknown-receivers";
import type { Report } from "../../evidence/finding";
import { firstLineOf } from "../../evidence/locations";
import { extendInstead, prependOnClassFixes, verbFixes } from "../../fixes/sides/change-verb";
import { type Method, methodLabel } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Mixing, type Namespace } from "../../graph/namespace";
import { callersOf } from "../../semantics/calls/callers";
import type { FailingCall } from "../../semantics/calls/failing-calls";
import { callsInVain, familyOf } from "../../semantics/calls/unreachable-methods";
import { isMacro, misplacedMixin, type MisplacedMixin } from "../../semantics/chains/misplaced-mixins";
import { wrapperOnWrongSide } from "../../semantics/chains/missed-overrides";
import { instanceEvalAround, isClassSide, otherSide, subjectOf } from "../../semantics/chains/sides";
import { hostsOf } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import type { CallReport, Rule } from "../rule";
import { atCalls, atDefinition, atMixing, callLabel, code, named, raises } from "../wording";

function reason({ mixing, side }: MisplacedMixin): string {
  const { verb, mixin, host } = mixing;
  const statement = code(`${verb} ${mixin.label}`);
  const owner = named(subjectOf(host));
  switch (side) {
    case "singleton":
      return `inside \`class <<\`, ${statement} gives its methods to the singleton class of ${owner}. There, \`include\` gives them to ${owner} itself.`;
    case "main":
      return `at the top level, ${statement} gives its methods to the top-level object alone. Every object gets them from \`include\`.`;
    case "class":
      return `${statement}${verb === "extend" ? "" : " in the singleton class"} gives its methods to ${owner} itself. Its instances get them from \`include\`${verb === "extend" ? "" : " in the class body"}.`;
    case "instance": {
      const recipients = host.kind === "module" ? `whatever includes ${owner}` : `instances of ${owner}`;
      return `${statement} gives its methods to ${recipients}${mixing.site && instanceEvalAround(mixing.site) ? ", even inside `instance_eval`" : ""}. The ${host.kind} itself gets them from \`extend\`.`;
    }
  }
}

/** `object.include M`, or `include M` in the `instance_eval` of an object that is no class or module. */
function includeOnObject({ receiver, use, always }: FailingCall, program: Program): CallReport | undefined {
  const meant =
    use.name === "include" && !isClassSide(receiver) ? findMethod(otherSide(receiver), use.name) : undefined;
  const mixin = use.args[0] && program.constantAt(use.file, use.args[0]);
  if (
    meant?.body.kind !== "builtin" ||
    mixin?.type !== "namespace" ||
    mixin.kind !== "module" ||
    (use.onSelf && use.region.methods.length > 0)
  )
    return undefined;
  return {
    meant,
    message: `\`include\` raises NoMethodError: only a class or module has it, and this is an instance of ${named(receiver)}. One object gets the methods of ${named(mixin)} from \`extend\`.`,
    related: mixin.declarations
      .slice(0, 1)
      .map((site) => ({ at: firstLineOf(site), message: `${named(mixin)} is defined here` })),
    fixes: () => (always ? extendInstead(program, use) : []),
  };
}

function wrapperReport(program: Program, use: CallUse, mixing: Mixing): Report | undefined {
  const missed = wrapperOnWrongSide(program, mixing);
  if (!missed) return undefined;
  const {
    method,
    target,
    mixing: { host, mixin },
  } = missed;
  const remedy = isClassSide(host)
    ? "an instance method, and this puts the module before the class methods"
    : "a class method, and `prepend` puts the module before the instance methods";
  return {
    claim: "mistake",
    at: firstLineOf(use),
    message: `${named(mixin)} never wraps ${code(methodLabel(target))}: that is ${remedy}.`,
    related: [
      ...atDefinition(method, "This `super` has nothing to call"),
      ...atDefinition(target, `${code(target.name)} is defined here`),
    ],
    fixes: () => prependOnClassFixes(use, missed.mixing),
  };
}

function isCalledFromOutside(program: Program, method: Method): boolean {
  return callersOf(program, method).some(({ region }) => !region.methods.some(({ owner }) => owner === method.owner));
}

/** An extended module that nothing uses on the class, while its methods are called on unknown receivers. */
function unreachableReport(program: Program, use: CallUse, mixing: Mixing): Report | undefined {
  const { mixin, host, cause } = mixing;
  const subject = subjectOf(host);
  if (cause || subject.kind !== "class" || mixin.hosts.some(({ verb }) => verb !== "extend")) return undefined;
  const methods = [...mixin.methods.values()];
  const holders = (): Namespace[] => hostsOf(mixin).map(subjectOf).flatMap(familyOf);
  const calls = methods.flatMap((method) => callsInVain(program, method, holders));
  const [first] = calls;
  if (!first || methods.some((method) => isMacro(method) || isCalledFromOutside(program, method))) return undefined;
  return {
    claim: "mistake",
    at: firstLineOf(use),
    message:
      `${code(first.name)} is called, but never on ${named(subject)} itself, which alone gets it from ` +
      `${code(`extend ${mixin.label}`)}. Its instances get it from \`include\`.`,
    related: atCalls(calls, "This call cannot reach it"),
    doubts: doubtsAboutCallInVain(program, first, subject),
  };
}

function mixingReports(program: Program, use: CallUse): Report[] {
  if (use.name !== "prepend" && use.name !== "extend") return [];
  const hosts = use.receivers?.classes.map((each) => (use.name === "extend" ? each : attachedNamespace(each))) ?? [];
  const mixings = hosts.flatMap((host) => host?.mixins ?? []).filter(({ site }) => site?.node === use.node);
  const report = use.name === "extend" ? unreachableReport : wrapperReport;
  return mixings.flatMap((mixing) => report(program, use, mixing) ?? []).slice(0, 1);
}

export const wrongMixinVerb: Rule = {
  id: "wrong-mixin-verb",
  explanation: {
    summary: "A module is included where its use needs `extend`, or the reverse",
    reports:
      "A call on a class of a method that an included module has, and a call on an instance of a method that an extended module has. " +
      "Also `extend` inside `class << base`, `include` inside `instance_eval`, a `prepend` whose module wraps a method of the other side, " +
      "and an `extend` whose methods are called only on receivers that cannot be the class.",
    why:
      "`include` puts a module among the ancestors of a class, so its instances get the methods. `extend` puts it among those of the singleton " +
      "class, so the class itself gets them. Both act on `self`: `instance_eval` does not change what `include` does, and inside `class << base`, " +
      "`self` is already the singleton class.",
    example: `module CodeFormat
  def pad_code(number)
    number.to_s.rjust(4, "0")
  end
end

class Locker
  include CodeFormat

  def self.label(number)
    "L-#{pad_code(number)}"
  end
end

Locker.label(7)
`,
    useInstead: `module CodeFormat
  def pad_code(number)
    number.to_s.rjust(4, "0")
  end
end

class Locker
  extend CodeFormat

  def self.label(number)
    "L-#{pad_code(number)}"
  end
end

Locker.label(7)
`,
    leavesAlone:
      "A module that is mixed in both ways. Where a mixin has a part for each side, such as `ClassMethods`, the verb is right and " +
      "`wrong-side-call` reports the call.",
    fix:
      "Changes the verb if nothing uses the module where it is; that is unsafe, since code outside the project may. Otherwise it adds the other verb, " +
      "which is safe if the module has no hooks, overrides no method there, and its method needs nothing of the first side.",
  },

  *check(file, program) {
    for (let unit = 0; unit < file.unitCount; unit++) {
      if (file.reshapes(unit)) yield* program.uses(file, unit).calls.flatMap((use) => mixingReports(program, use));
    }
  },

  explainCall(call, program) {
    if (call.outOfReach) return undefined;
    const misplaced = misplacedMixin(program, call);
    if (!misplaced) return includeOnObject(call, program);
    const { meant, mixing } = misplaced;
    const [statement] = atMixing(mixing);
    return {
      meant,
      message: `${raises(call)}: ${reason(misplaced)}`,
      related: [...atMixing(mixing), ...atDefinition(meant, `${code(meant.name)} is defined here`)],
      hint: statement && {
        at: statement.at,
        message: `${callLabel(call)} does not reach ${named(mixing.mixin)}: ${reason(misplaced)}`,
      },
      fixes: () =>
        meant.visibility === "public" || call.use.onSelf ? verbFixes(program, misplaced, call.use, meant) : [],
    };
  },
};
