import { isSurelyAbsent } from "../../evidence/calls/absence";
import type { Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { hideClassMethods, usePrivateClassMethod } from "../../fixes/sides/private-class-method";
import { HOOKS, type Method, methodLabel } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace } from "../../graph/namespace";
import { callersNeedingPublic, callersOf, couldCallOnSelf } from "../../semantics/calls/callers";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { type CallNode, type DefNode, literalName, type Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import type { Rule } from "../rule";
import { atDefinition, code } from "../wording";

const HIDES = /^(private|protected)$/;
const SETS_VISIBILITY = /^(private|protected|public|module_function)$/;
const ASKS_VISIBILITY = /respond_to|methods$|method_defined\?$|^public_send$/;

/** `public_class_method :x` shows that it is meant to be public, and `private_class_method(*names)` may hide it. */
function settlesVisibility(node: Node, name: string): boolean {
  return (
    node.kind === "call" &&
    /^(private|public)_class_method$/.test(node.name) &&
    node.args.some((argument) => argument.kind !== "def" && (literalName(argument) ?? name) === name)
  );
}

/** The statements that a bare `private` governs. */
function sectionOf(body: readonly Node[], modifier: CallNode): readonly Node[] {
  const rest = body.slice(body.indexOf(modifier) + 1);
  const end = rest.findIndex(
    (node) =>
      node.kind === "unparsed" ||
      (node.kind === "call" && !node.receiver && node.args.length === 0 && SETS_VISIBILITY.test(node.name)),
  );
  return end < 0 ? rest : rest.slice(0, end);
}

/** A `class << self` counts only if it is all that the section holds, and says nothing of visibility itself. */
function classMethodsIn(section: readonly Node[]): DefNode[] {
  const [only] = section;
  if (
    section.length === 1 &&
    only?.kind === "singleton-class" &&
    !contains(only, (node) => node.kind === "call" && SETS_VISIBILITY.test(node.name))
  ) {
    return only.body.filter((node) => node.kind === "def");
  }
  return section.filter((node): node is DefNode => node.kind === "def" && node.target !== undefined);
}

/** Whether outside code calls a method, or asks if it is public: there its visibility makes a difference. */
function isExposureFelt(program: Program, method: Method): boolean {
  return (
    callersOf(program, method).some((call) => !call.onSelf && !couldCallOnSelf(call, method)) ||
    program
      .mentions(method.name)
      .some(
        ({ file, unit }) =>
          contains(file.unit(unit), (node) => literalName(node) === method.name) &&
          contains(file.unit(unit), (node) => node.kind === "call" && ASKS_VISIBILITY.test(node.name)),
      )
  );
}

function sectionReport(program: Program, modifier: CallUse): Report | undefined {
  const { file, node, name, region } = modifier;
  const body = "body" in region.node && region.node.body.includes(node) ? region.node.body : [];
  const section = sectionOf(body, node);
  const exposed = classMethodsIn(section).flatMap((def) => {
    const method = program.graph.trace.definitions
      .get(def)
      ?.find(({ owner, visibility }) => visibility === "public" && region.selves?.classes.includes(owner));
    const meantPublic =
      HOOKS.has(def.name) || def.name === "new" || contains(region.node, (each) => settlesVisibility(each, def.name));
    return method && findMethod(method.owner, def.name) === method && !meantPublic
      ? { def: { file, node: def }, method }
      : [];
  });
  const [first, ...others] = exposed;
  if (!first) return undefined;
  // A `private` that hides instance methods does what it is there for, and a class method may merely stand among them.
  const hidesOthers = section.some((each) => each.kind === "def" && !each.target);
  // A method that calls one of them with a receiver relies on its being public. So does a test, of one that merely stands there.
  const caller = exposed
    .flatMap(({ method }) => callersNeedingPublic(program, method))
    .find(
      (call) =>
        call.unit > 0 ||
        call.region.methods.length > 0 ||
        (hidesOthers && !call.region.selves && program.graph.scripts.has(call.file)),
    );
  const harmless = hidesOthers && !exposed.some(({ method }) => isExposureFelt(program, method));
  const subject = `${code(methodLabel(first.method))} ${others.length === 0 ? "stays" : `and ${others.length} more class method${others.length > 1 ? "s" : ""} below it stay`}`;
  const remedy = caller
    ? `${code(caller.name)} is called with a receiver, so it belongs above ${code(name)}.`
    : "`private_class_method` hides class methods.";
  return {
    claim: caller || harmless ? "notable" : "mistake",
    at: nameOf(first.def),
    message: `${subject} public: ${code(name)} applies to instance methods alone. ${remedy}`,
    related: [
      { at: nameOf(modifier), message: `This ${code(name)} does not affect it` },
      ...others.map(({ def }) => ({ at: nameOf(def), message: `${code(def.node.name)} stays public too` })),
      ...(caller ? [{ at: nameOf(caller), message: "This call needs a public method" }] : []),
    ],
    fixes: () => hideClassMethods(program, exposed),
  };
}

/** `private def self.x` and `private :x` look for an instance method. */
function* argumentReports(program: Program, use: CallUse): Iterable<Report> {
  const { file, name: modifier, args, receivers } = use;
  const [singleton] = receivers?.classes.length === 1 ? receivers.classes : [];
  const subject = singleton && attachedNamespace(singleton);
  if (!singleton || !subject) return;
  const found = args.flatMap((argument) => {
    const name = argument.kind === "def" ? argument.target && argument.name : literalName(argument);
    const method =
      name === undefined || findMethod(program.graph.object, name) ? undefined : findMethod(singleton, name);
    const raises =
      method !== undefined && isSurelyAbsent(program, { classes: [subject], exact: true, name: method.name, file });
    return method && (method.site || name === "new") && (raises || argument.kind === "def")
      ? { argument, method, raises }
      : [];
  });
  for (const { argument, method, raises } of found) {
    const { name } = method;
    const effect = raises ? "raises NameError" : `leaves ${code(`${subject.label}.${name}`)} public`;
    yield {
      claim: raises ? "raises" : "mistake",
      at: nameOf({ file, node: argument }),
      message: `${code(modifier)} ${effect}: it looks for the instance method ${code(`${subject.label}#${name}`)}, and ${code(name)} is a class method. \`private_class_method\` hides those.`,
      related: [
        { at: nameOf(use), message: `This ${code(modifier)} is for instance methods` },
        ...(argument.kind === "def" ? [] : atDefinition(method, `${code(name)} is defined here`)),
      ],
      fixes: () =>
        usePrivateClassMethod(
          program,
          use,
          found.map((each) => each.method),
          raises,
        ),
    };
  }
}

function* reportsIn(program: Program, file: SourceFile, unit: number): Iterable<Report> {
  for (const use of program.uses(file, unit).calls) {
    if (use.onSelf && !use.guarded && HIDES.test(use.name))
      yield* use.args.length === 0 ? [sectionReport(program, use) ?? []].flat() : argumentReports(program, use);
  }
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
      "A method that `private_class_method` or `public_class_method` names, and hooks such as `self.included`.",
    fix:
      "Adds `private_class_method`, unless the project calls the method with a receiver that cannot become `self`. It is unsafe, since callers outside " +
      "the project would break. Replacing a `private` that raises is safe.",
  },

  *check(file, program) {
    for (let unit = 0; unit < file.unitCount; unit++)
      if (unit === 0 || file.reshapes(unit)) yield* reportsIn(program, file, unit);
  },
};
