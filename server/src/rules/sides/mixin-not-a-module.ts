import type { Evidence, Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { chainGapsOf, gapsOf } from "../../graph/ancestors";
import type { Scope } from "../../graph/context";
import { hidesAncestors } from "../../graph/gap";
import { MIXIN_HOOKS } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { classOf, type Namespace } from "../../graph/namespace";
import type { Refusal } from "../../graph/trace";
import { isUniversal } from "../../semantics/chains/sides";
import { constantIn } from "../../semantics/code/regions";
import { instancesFromNew, selvesOf } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import { refusalsIn } from "../../semantics/loading/load-errors";
import { originOf } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { constantPath, literalName, type Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { code, named } from "../wording";

const VERB = /^(include|extend|prepend)$/;

function atDeclaration(namespace: Namespace, fallback: Site): Evidence[] {
  const [site] = namespace.declarations;
  return [
    {
      at: site ? nameOf(site) : firstLineOf(fallback),
      message: `${named(namespace)} is ${site ? "defined as " : ""}a ${namespace.kind}${site ? " here" : ""}`,
    },
  ];
}

/** Whether Ruby is sure to find this class or module under its name, and not one of a library that was not read. */
function isBeyondDoubt(program: Program, { file, node }: Site, subject: Namespace): boolean {
  if (subject.origin === "implied" || subject.gaps.some(({ reason }) => reason === "conflict" || reason === "unparsed"))
    return false;
  if (
    subject.declarations.length > 0 &&
    !subject.declarations.some((site) => program.graph.loadTogether(site.file, file))
  )
    return false;
  if (node.kind !== "constant" || node.scope) return true;
  const isOpen = (scope: Scope | undefined): boolean =>
    scope?.outer !== undefined &&
    !scope.namespace.constants.has(node.name) &&
    (scope.namespace.origin === "unresolved" ||
      scope.namespace.gaps.some(({ reason }) => reason === "reopened" || reason === "unparsed") ||
      isOpen(scope.outer));
  return !program.regionAt(file, node.start)?.scopes.some(isOpen);
}

function expectsTypeError({ file, node }: Site): boolean {
  return file
    .nodesAt(node.start)
    .nodes.some(
      (each) =>
        each.kind === "begin" &&
        each.rescues.some(({ tests }) => tests.some((test) => constantPath(test) === "TypeError")),
    );
}

/** Ruby's own `include`, `extend` or `prepend`, and not the matcher of RSpec or the method of Array. */
function mixesIn({ graph }: Program, { name, receivers, region, node, guarded }: CallUse): boolean {
  if (guarded || !VERB.test(name)) return false;
  // A hook's host may be a class with a macro of that name, as a lexer has `prepend :state do`.
  const mayBeMacro = (): boolean =>
    node.block !== undefined ||
    graph.methodsNamed(name).some(({ site, owner }) => site?.file.role === "project" && owner.kind === "singleton");
  const wasRefused = (): boolean =>
    name === "extend" && graph.trace.refusals.some(({ site, certain }) => certain && site.node === node);
  if (!receivers)
    return (
      node.receiver?.kind === "local" &&
      (region.methods.some((method) => MIXIN_HOOKS.has(method.name)) || wasRefused()) &&
      !mayBeMacro()
    );
  return receivers.classes.every((each) => {
    const method = findMethod(each, name);
    // A module's own chain ends before Kernel.
    return method
      ? method.body.kind === "builtin" && (isUniversal(method.owner) || method.owner === classOf(graph.main))
      : name === "extend";
  });
}

/** "a symbol", "a string" or "an instance of `X`", if an argument is plainly no class or module. */
function plainObject(program: Program, { file, region }: CallUse, argument: Node): string | undefined {
  if (literalName(argument) !== undefined) return `a ${argument.kind}`;
  const made =
    argument.kind === "call" && argument.name === "new" && argument.receiver
      ? selvesOf([constantIn(program.graph, region, argument.receiver, file)])
      : undefined;
  const [instance] = (made && instancesFromNew(made)?.classes) ?? [];
  return instance && gapsOf(instance.singleton).length === 0 ? `an instance of ${named(instance)}` : undefined;
}

function classReport(program: Program, use: CallUse, argument: Node, subject: Namespace): Report | undefined {
  const site = { file: use.file, node: argument };
  if (!isBeyondDoubt(program, site, subject)) return undefined;
  // An ancestor that was not read may have a module of the same name, which Ruby would find first.
  const inheritable =
    argument.kind === "constant" &&
    !argument.scope &&
    subject.parent === program.graph.object &&
    use.region.scopes.some(({ namespace }) => chainGapsOf(namespace).some(({ reason }) => reason === "unresolved"));
  return {
    claim: inheritable ? "mistake" : "raises",
    at: firstLineOf(site),
    message: `${code(use.name)} raises TypeError: ${named(subject)} is a class, and only a module can be mixed in. Make it a \`module\`, or inherit from it.`,
    related: atDeclaration(subject, use),
  };
}

/** C code or `const_missing` may make a module that the Ruby further down only reopens. */
function mayExistEarlier({ gaps, parent }: Namespace): boolean {
  return (
    gaps.some(({ reason }) => reason === "native") ||
    (parent !== undefined && findMethod(parent.singleton, "const_missing")?.site?.file.role === "project")
  );
}

function argumentReport(
  program: Program,
  use: CallUse,
  argument: Node,
  refusals: readonly Refusal[],
): Report | undefined {
  const { file } = use;
  const at = firstLineOf({ file, node: argument });
  const object = plainObject(program, use, argument);
  if (object) {
    const message = `${code(use.name)} raises TypeError: it takes a module, and this is ${object}.`;
    return {
      claim: "raises",
      at,
      message,
      related: [{ at: nameOf(use), message: `${code(use.name)} is called here` }],
    };
  }
  const early = refusals.find(
    ({ kind, site, certain, cause }) =>
      kind === "used-before-definition" &&
      certain &&
      site.node.start === argument.start &&
      originOf(site, cause).file === file,
  );
  const definition = early?.subject.declarations[0];
  if (
    early &&
    definition &&
    !mayExistEarlier(early.subject) &&
    !early.subject.gaps.some(hidesAncestors) &&
    !program.calls("autoload").some(({ args }) => literalName(args[0]) === early.subject.simpleName)
  ) {
    const message = `${named(early.subject)} does not exist yet, so this raises NameError: Ruby runs a file from top to bottom, and its definition comes further down.`;
    return {
      claim: "raises",
      at,
      message,
      related: [{ at: nameOf(definition), message: `${named(early.subject)} is defined here` }],
    };
  }
  const value = constantIn(program.graph, use.region, argument, file);
  const refused = refusals.find(
    ({ kind, site, certain }) =>
      kind === "class-as-mixin" && site.node === use.node && (certain || argument.kind === "constant"),
  )?.subject;
  // A constant that the loader has evaluated may have meant something else at that moment.
  const evaluated = program.graph.trace.followed.has(use.node);
  const subject =
    argument.kind === "constant"
      ? refused || !evaluated
        ? value
        : undefined
      : use.args.length === 1
        ? refused
        : undefined;
  return subject?.type === "namespace" && subject.kind === "class" && subject.origin !== "unresolved"
    ? classReport(program, use, argument, subject)
    : undefined;
}

/** A module after `<` or in `Class.new`, and a Concern's `ClassMethods` that is a class. */
function declarationReport(program: Program, { kind, site, subject, cause }: Refusal): Report | undefined {
  if (kind === "class-as-mixin" && site.node.kind === "class" && cause) {
    const message = `Mixing in this Concern raises TypeError: it extends its host with ${named(subject)}, which must be a \`module\`, and not a \`class\`.`;
    return {
      claim: "raises",
      at: nameOf(site),
      message,
      related: [{ at: firstLineOf(cause.site), message: "The Concern is mixed in here" }],
    };
  }
  if (kind !== "module-as-superclass" || cause || !isBeyondDoubt(program, site, subject)) return undefined;
  const message = `This raises TypeError: ${named(subject)} is a module, and only a class can be a superclass. \`include\` it, or make it a \`class\`.`;
  return { claim: "raises", at: firstLineOf(site), message, related: atDeclaration(subject, site) };
}

export const mixinNotAModule: Rule = {
  id: "mixin-not-a-module",
  explanation: {
    summary: "A class is mixed in, a module is inherited from, or a mixin is used above its definition",
    reports:
      "`include`, `extend` or `prepend` of a class, an instance, a symbol or a string; a module after `<`; and a mixin that its file defines only further down.",
    why:
      "Only modules can be mixed in, and only classes can be inherited from: anything else raises TypeError. A class body is code that runs " +
      "from top to bottom, so a module must exist before the line that mixes it in.",
    example: `class Numbering
  def next_number
    @number = (@number || 0) + 1
  end
end

class Raffle
  extend Numbering
end
`,
    useInstead: `module Numbering
  def next_number
    @number = (@number || 0) + 1
  end
end

class Raffle
  extend Numbering
end
`,
    leavesAlone:
      "A constant that no file defines, and a module that another file also defines or that `autoload` provides.",
  },

  *check(file, program) {
    const refusals = refusalsIn(program, file);
    for (let unit = 0; unit < file.unitCount; unit++) {
      for (const use of file.reshapes(unit)
        ? program.uses(file, unit).calls.filter((call) => mixesIn(program, call))
        : []) {
        yield* use.args
          .flatMap((argument) => argumentReport(program, use, argument, refusals) ?? [])
          .filter(() => !expectsTypeError(use));
      }
    }
    for (const refusal of new Map(refusals.map((each) => [each.site.node, each])).values()) {
      const report = refusal.certain ? declarationReport(program, refusal) : undefined;
      if (report && !expectsTypeError(refusal.site)) yield report;
    }
  },
};
