import type { Report } from "../../evidence/finding";
import { doubtsAboutConditions } from "../../evidence/load-doubts";
import { definitionOf, firstLineOf } from "../../evidence/locations";
import { type Method, methodLabel } from "../../graph/method";
import { append } from "../../graph/trace";
import { isUniversal } from "../../semantics/chains/sides";
import { arityOf, rejects } from "../../semantics/code/arity";
import type { CallUse } from "../../semantics/code/uses";
import { callsMeantForModule } from "../../semantics/collisions/misdirected-calls";
import { keepsMeaning, MODULE_METHODS } from "../../semantics/collisions/module-methods";
import { isInLibrary, originOf } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { type SourceFile, visibleSite } from "../../syntax/source-file";
import { onePerPlace } from "../reports";
import type { Rule } from "../rule";
import { atCalls, code, named } from "../wording";

function overrideReport(program: Program, method: Method): Report | undefined {
  const calls = keepsMeaning(method) ? [] : callsMeantForModule(program, method);
  const [call] = calls;
  if (!call || !method.site) return undefined;
  const at = isInLibrary(method.site) ? firstLineOf(originOf(method.site, method.cause)) : definitionOf(method);
  const name = code(method.name);
  return (
    at && {
      claim: "mistake",
      at,
      message: `${code(methodLabel(method))} hides Ruby's own ${name}, which ${named(call.receiver)} goes on to use. ${effectOf(method, call.use)}.`,
      related: atCalls(
        calls.map(({ use }) => use),
        `This means Ruby's ${name}`,
      ),
      doubts: doubtsAboutConditions(method),
    }
  );
}

function effectOf(method: Method, call: CallUse): string {
  const written = code(call.file.slice(firstLineOf(call)).slice(0, 60));
  if (rejects(arityOf(method), call)) return `${written} raises ArgumentError`;
  if (/^(private|protected)$/.test(method.name)) return `${written} runs this method, and hides nothing`;
  return `${written} runs this method instead`;
}

function findOverridesByFile(program: Program): Map<SourceFile, Method[]> {
  const byFile = new Map<SourceFile, Method[]>();
  for (const method of [...MODULE_METHODS.keys()].flatMap((name) => program.graph.methodsNamed(name))) {
    const { site, cause, owner } = method;
    if (!site || owner.kind === "class" || isUniversal(owner)) continue;
    append(byFile, visibleSite(isInLibrary(site) ? originOf(site, cause) : site).file, method);
  }
  return byFile;
}

export const overridesModuleMethod: Rule = {
  id: "overrides-module-method",
  explanation: {
    summary: "A class method hides one of Module's own, such as `private` or `include`, which the class goes on to use",
    reports:
      "A class method, a scope or a method of an extended module that has the name of one of Module's, where a later call on that class or a subclass plainly means Ruby's: " +
      "a `private` in the class body, an `include` of a module, a `const_get` of a constant, a call in the code of an ancestor, or arguments that fit Ruby's method alone.",
    why:
      "`private`, `include` and `attr_reader` are no keywords. They are methods of Module, called on the class, and the class's own methods come before them. " +
      "Ruby gives no warning when one is overridden.",
    example: `class Album
  def self.private = []

  private

  def owner_token = "secret"
end

raise "the token is public" if Album.new.respond_to?(:owner_token)
`,
    useInstead: `class Album
  def self.unlisted = []

  private

  def owner_token = "secret"
end

raise "the token is public" if Album.new.respond_to?(:owner_token)
`,
    leavesAlone:
      "An override that calls `super`, keeps the original under an alias, or does the same job with Module's other methods. " +
      "One that is only ever called for its new meaning, and Ruby's hooks. `name`, `to_s` and `inspect` are there to be overridden, and are reported only if a call raises.",
  },

  check: (file, program) =>
    onePerPlace(
      (program.memo(findOverridesByFile, undefined).get(file) ?? []).map((method) => overrideReport(program, method)),
    ),
};
