import type { Evidence, Report } from "../analysis/finding";
import { firstLineOf, nameOf, originOf } from "../analysis/locations";
import type { Program } from "../analysis/program";
import { constantIn } from "../analysis/regions";
import type { CallUse } from "../analysis/uses";
import { chainGapsOf } from "../graph/ancestors";
import type { Scope } from "../graph/context";
import { hidesAncestors } from "../graph/gap";
import { MIXIN_HOOKS } from "../graph/method";
import { findMethod } from "../graph/method-lookup";
import type { Namespace } from "../graph/namespace";
import { append, type Refusal } from "../graph/trace";
import { literalName, type Node } from "../syntax/nodes";
import type { Site, SourceFile } from "../syntax/source-file";
import type { Rule } from "./rule";
import { code, named } from "./wording";

const VERB = /^(include|extend|prepend)$/;

function refusalsByFile({ graph }: Program): Map<SourceFile, Refusal[]> {
  const byFile = new Map<SourceFile, Refusal[]>();
  for (const refusal of graph.trace.refusals) append(byFile, refusal.site.file, refusal);
  return byFile;
}

function atDeclaration(namespace: Namespace, fallback: Site): Evidence[] {
  const [site] = namespace.declarations;
  return [{ at: site ? nameOf(site) : firstLineOf(fallback), message: `${named(namespace)} is ${site ? "defined as " : ""}a ${namespace.kind}${site ? " here" : ""}` }];
}

/** Whether Ruby is sure to find this class or module under its name, and not one of a library that was not read. */
function isBeyondDoubt(program: Program, { file, node }: Site, subject: Namespace): boolean {
  if (subject.origin === "implied" || subject.gaps.some(({ reason }) => reason === "conflict" || reason === "unparsed")) return false;
  if (subject.declarations.length > 0 && !subject.declarations.some((site) => program.graph.loadTogether(site.file, file))) return false;
  if (node.kind !== "constant" || node.scope) return true;
  const isOpen = (scope: Scope | undefined): boolean => scope?.outer !== undefined && !scope.namespace.constants.has(node.name)
    && (scope.namespace.origin === "unresolved" || scope.namespace.gaps.some(({ reason }) => reason === "reopened" || reason === "unparsed") || isOpen(scope.outer));
  return !program.regionAt(file, node.start)?.scopes.some(isOpen);
}

/** Ruby's own `include`, `extend` or `prepend`, and not the matcher of RSpec or the method of Array. */
function mixesIn({ name, receivers, region, node, guarded }: CallUse): boolean {
  if (guarded || !VERB.test(name)) return false;
  if (receivers) return receivers.classes.every((each) => findMethod(each, name)?.body.kind === "builtin" ? /^(Module|Kernel|#<Class:#<Object>>)$/.test(findMethod(each, name)?.owner.label ?? "") : name === "extend" && !findMethod(each, name));
  return node.receiver?.kind === "local" && region.methods.some((method) => MIXIN_HOOKS.has(method.name));
}

function classReport(program: Program, use: CallUse, argument: Node, subject: Namespace): Report | undefined {
  const site = { file: use.file, node: argument };
  if (!isBeyondDoubt(program, site, subject)) return undefined;
  // An ancestor that was not read may have a module of the same name, which Ruby would find first.
  const inheritable = argument.kind === "constant" && !argument.scope && subject.parent === program.graph.object
    && use.region.scopes.some(({ namespace }) => chainGapsOf(namespace).some(({ reason }) => reason === "unresolved"));
  return {
    severity: inheritable ? "warning" : "error",
    at: firstLineOf(site),
    message: `${code(use.name)} raises TypeError: ${named(subject)} is a class, and only a module can be mixed in. Make it a \`module\`, or inherit from it.`,
    related: atDeclaration(subject, use),
  };
}

function argumentReport(program: Program, use: CallUse, argument: Node, refusals: readonly Refusal[]): Report | undefined {
  const { file } = use;
  const at = firstLineOf({ file, node: argument });
  if (literalName(argument) !== undefined) {
    const message = `${code(use.name)} raises TypeError: it takes the module itself, and this is a ${argument.kind}.`;
    return { severity: "error", at, message, related: [{ at: nameOf(use), message: `${code(use.name)} does not look up names` }] };
  }
  const early = refusals.find(({ kind, site, certain, cause }) => kind === "used-before-definition" && certain
    && site.node.start === argument.start && originOf(site, cause).file === file);
  const definition = early?.subject.declarations[0];
  if (early && definition && !early.subject.gaps.some(hidesAncestors) && !program.callsNamed("autoload").some(({ args }) => literalName(args[0]) === early.subject.simpleName)) {
    const message = `${named(early.subject)} does not exist yet, so this raises NameError: Ruby runs a file from top to bottom, and its definition comes further down.`;
    return { severity: "error", at, message, related: [{ at: nameOf(definition), message: `${named(early.subject)} is defined here` }] };
  }
  const value = constantIn(program.graph, use.region, argument, file);
  const refused = refusals.find(({ kind, site, certain }) => kind === "class-as-mixin" && site.node === use.node && (certain || argument.kind === "constant"))?.subject;
  // A constant that the loader has evaluated may have meant something else at that moment.
  const evaluated = program.graph.trace.followed.has(use.node);
  const subject = argument.kind === "constant" ? (refused || !evaluated ? value : undefined) : use.args.length === 1 ? refused : undefined;
  return subject?.type === "namespace" && subject.kind === "class" && subject.origin !== "unresolved" ? classReport(program, use, argument, subject) : undefined;
}

export const mixinNotAModule: Rule = {
  id: "mixin-not-a-module",
  explanation: {
    summary: "A class is mixed in, a module is inherited from, or a mixin is used above its definition",
    reports: "`include`, `extend` or `prepend` of a class, a symbol or a string; a module after `<`; and a mixin that its file defines only further down.",
    why: "Only modules can be mixed in, and only classes can be inherited from: anything else raises TypeError. A class body is code that runs "
      + "from top to bottom, so a module must exist before the line that mixes it in.",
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
    leavesAlone: "A constant that no file defines, and a module that another file also defines or that `autoload` provides.",
  },

  * check(file, program) {
    const refusals = program.memo(refusalsByFile, undefined).get(file) ?? [];
    for (let unit = 0; unit < file.unitCount; unit++) {
      for (const use of file.reshapes(unit) ? program.uses(file, unit).calls.filter(mixesIn) : []) {
        yield* use.args.flatMap((argument) => argumentReport(program, use, argument, refusals) ?? []);
      }
    }
    const inherited = new Map(refusals.filter(({ kind, site }) => kind === "module-as-superclass" && site.node.kind === "constant").map((each) => [each.site.node, each]));
    for (const { site, subject, certain } of inherited.values()) {
      if (!certain || !isBeyondDoubt(program, site, subject)) continue;
      const message = `This raises TypeError: ${named(subject)} is a module, and only a class can be a superclass. \`include\` it, or make it a \`class\`.`;
      yield { severity: "error", at: firstLineOf(site), message, related: atDeclaration(subject, site) };
    }
  },
};
