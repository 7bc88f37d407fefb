import { doubtsAboutAbsence } from "../../evidence/calls/absence";
import type { Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { hideClassMethods, usePrivateClassMethod } from "../../fixes/sides/private-class-method";
import { type Method, methodLabel } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { callersNeedingPublic, callersOf, couldCallOnSelf } from "../../semantics/calls/callers";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { literalName, type Node } from "../../syntax/nodes";
import { LITERALS } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import type { Rule } from "../rule";
import { atDefinition, code } from "../wording";
import { exposedBelow, type ExposedMethod, sectionOf } from "./private-sections";

const HIDES = /^(private|protected)$/;
const ASKS_VISIBILITY = /respond_to|methods$|method_defined\?$|^public_send$/;

/** Whether outside code calls a method, or asks if it is public: there its visibility makes a difference. */
function isExposureFelt(program: Program, method: Method): boolean {
  if (callersOf(program, method).some((call) => !call.onSelf && !couldCallOnSelf(call, method))) return true;
  return program
    .mentions(method.name, LITERALS)
    .some(({ file, unit }) =>
      contains(file.unit(unit), (node) => node.kind === "call" && ASKS_VISIBILITY.test(node.name)),
    );
}

/** A method that calls one of them with a receiver relies on its being public. So may a test, if `testsCount`. */
function callNeedingPublic(
  program: Program,
  exposed: readonly ExposedMethod[],
  testsCount: boolean,
): CallUse | undefined {
  const isInMethod = ({ unit, region }: CallUse): boolean => unit > 0 || region.methods.length > 0;
  const isInTest = ({ region, file }: CallUse): boolean => !region.selves && program.graph.scripts.has(file);
  return exposed
    .flatMap(({ method }) => callersNeedingPublic(program, method))
    .find((call) => isInMethod(call) || (testsCount && isInTest(call)));
}

function stayPublic(first: Method, more: number): string {
  const rest = more === 1 ? "1 more class method" : `${more} more class methods`;
  return `${code(methodLabel(first))} ${more === 0 ? "stays" : `and ${rest} below it stay`} public`;
}

function sectionReports(program: Program, modifier: CallUse): Report[] {
  const exposed = exposedBelow(program, modifier);
  const [first, ...others] = exposed;
  if (!first) return [];
  // A `private` that hides instance methods does what it is there for, and a class method may merely stand among them.
  const hidesOthers = sectionOf(modifier).some((each) => each.kind === "def" && !each.target);
  const caller = callNeedingPublic(program, exposed, hidesOthers);
  const isHarmless = hidesOthers && !exposed.some(({ method }) => isExposureFelt(program, method));
  const keyword = code(modifier.name);
  const remedy = caller
    ? `${code(caller.name)} is called with a receiver, so it belongs above ${keyword}.`
    : "`private_class_method` hides class methods.";
  return [
    {
      claim: caller || isHarmless ? "notable" : "mistake",
      at: nameOf(first.def),
      message: `${stayPublic(first.method, others.length)}: ${keyword} applies to instance methods alone. ${remedy}`,
      related: [
        { at: nameOf(modifier), message: `This ${keyword} does not affect it` },
        ...others.map(({ def }) => ({ at: nameOf(def), message: `${code(def.node.name)} stays public too` })),
        ...(caller ? [{ at: nameOf(caller), message: "This call needs a public method" }] : []),
      ],
      fixes: () => hideClassMethods(program, exposed),
    },
  ];
}

/** The class method that an argument of `private` names or defines, unless it fits an instance method as well. */
function classMethodGiven({ graph }: Program, subject: Namespace, argument: Node): Method | undefined {
  const name = argument.kind === "def" ? argument.target && argument.name : literalName(argument);
  if (name === undefined || findMethod(graph.object, name)) return undefined;
  const method = findMethod(subject.singleton, name);
  if (!method?.site && name !== "new") return undefined;
  return argument.kind === "def" || !findMethod(subject, name) ? method : undefined;
}

/** `private def self.x` and `private :x` look for an instance method. */
function argumentReports(program: Program, use: CallUse): Report[] {
  const { file, name: modifier, args, receivers } = use;
  const [singleton, another] = receivers?.classes ?? [];
  const subject = singleton && !another ? attachedNamespace(singleton) : undefined;
  if (!subject) return [];
  const methods = args.flatMap((argument) => classMethodGiven(program, subject, argument) ?? []);
  return args.flatMap((argument): Report | [] => {
    const method = classMethodGiven(program, subject, argument);
    if (!method) return [];
    const { name } = method;
    const doubts = doubtsAboutAbsence(program, { classes: [subject], exact: true, name, file });
    // If there is an instance method of that name after all, `private def self.x` still hides the wrong one.
    const raises = argument.kind !== "def" || doubts.length === 0;
    const effect = raises ? "raises NameError" : `leaves ${code(`${subject.label}.${name}`)} public`;
    return {
      claim: raises ? "raises" : "mistake",
      at: nameOf({ file, node: argument }),
      message:
        `${code(modifier)} ${effect}: it looks for the instance method ${code(`${subject.label}#${name}`)}, ` +
        `and ${code(name)} is a class method. \`private_class_method\` hides those.`,
      related: [
        { at: nameOf(use), message: `This ${code(modifier)} is for instance methods` },
        ...(argument.kind === "def" ? [] : atDefinition(method, `${code(name)} is defined here`)),
      ],
      doubts: raises ? doubts : [],
      fixes: () => usePrivateClassMethod(program, use, methods, raises),
    };
  });
}

function reportsIn(program: Program, file: SourceFile, unit: number): Report[] {
  return program
    .uses(file, unit)
    .calls.filter(({ onSelf, guarded, name }) => onSelf && !guarded && HIDES.test(name))
    .flatMap((use) => (use.args.length === 0 ? sectionReports(program, use) : argumentReports(program, use)));
}

export const ineffectivePrivate: Rule = {
  id: "ineffective-private",
  explanation: {
    summary: "`private` or `protected` is applied to a class method, which stays public",
    reports:
      "A `def self.x` below a bare `private` or `protected`; each such section gets one finding. It is information if other methods rely on calling them with a receiver, " +
      "or if the section also hides instance methods and its class methods are either called by tests or of no concern to outside code. " +
      "Also `private def self.x` and `private :x` for a class method, which raise NameError.",
    why:
      "`private` sets the visibility of the methods that `def` adds to the current class. `def self.x` adds to the singleton class instead, " +
      "and always makes a public method. Use `private_class_method`, or write `private` inside `class << self`.",
    example: `module Stencil
  private

  def self.tidy(text)
    text.strip
  end
end

raise "tidy is public" if Stencil.respond_to?(:tidy)
`,
    useInstead: `module Stencil
  def self.tidy(text)
    text.strip
  end
  private_class_method :tidy
end

raise "tidy is public" if Stencil.respond_to?(:tidy)
`,
    leavesAlone:
      "A method that `private_class_method` or `public_class_method` names, an override of a public class method, and hooks such as `self.included`.",
    fix:
      "Adds `private_class_method`, unless the project calls the method with a receiver that cannot become `self`. It is unsafe, since callers outside " +
      "the project would break. Replacing a `private` that raises is safe if every caller is known.",
  },

  *check(file, program) {
    for (let unit = 0; unit < file.unitCount; unit++)
      if (unit === 0 || file.reshapes(unit)) yield* reportsIn(program, file, unit);
  },
};
