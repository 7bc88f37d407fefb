import type { Fix } from "../../evidence/finding";
import { lookupInherited } from "../../graph/constant-lookup";
import type { Namespace } from "../../graph/namespace";
import { callersOf } from "../../semantics/calls/callers";
import { isConcern } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import { literalName } from "../../syntax/nodes";
import { departureOf } from "../class-methods/departure";
import { classMethodsOf } from "../class-methods/group";
import { memberOf } from "../class-methods/members";
import { existingTargets } from "../class-methods/target";
import { type Body, bodyOf, extentOf, isSignature, piecesOf } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { makeFix, replace } from "../editing/edits";
import { hasLocals, scopeOf } from "../editing/modules";
import { liftComments } from "../editing/moves";
import { constantHolder } from "../editing/references";
import { LOADS_ACTIVE_SUPPORT, requireActiveSupport } from "../editing/requires";
import { CONCERN_METHODS, hostsCanTell } from "../safety/conversion";
import { proofOf, UNSAFE } from "../safety/proof";
import { asBlockCode, hostCall, ignoresClassMethods } from "./hook-statements";
import { readsAlikeIn } from "./rescope";

const LOADS_CONCERN = ["active_support", "active_support/concern", ...LOADS_ACTIVE_SUPPORT];

/** Many gems work with ActiveSupport if it is there. That does not make it there. */
function usesActiveSupport(program: Program): boolean {
  const { graph } = program;
  return (
    (graph.namespaceNamed("ActiveSupport::Concern")?.hosts.length ?? 0) > 0 ||
    (graph.namespaceNamed("Rails::Application")?.subclasses.length ?? 0) > 0 ||
    program
      .callsNamed("require")
      .some(
        ({ args, unit, conditional, guarded }) =>
          unit === 0 && !conditional && !guarded && LOADS_CONCERN.includes(literalName(args[0]) ?? ""),
      )
  );
}

/** `module ClassMethods` becomes `class_methods do` where that changes nothing. A Concern takes either. */
function asClassMethodsBlock(program: Program, module: Namespace, home: Body): Step[] {
  const [target] = existingTargets(program, module);
  const scope = scopeOf(program, home);
  const convertible =
    target?.home.owner === home.owner &&
    target.body.owner.kind === "module" &&
    classMethodsOf(module)?.declarations.length === 1 &&
    !hasLocals(home);
  // RDoc reads a comment after the module's name, and none after `do`.
  if (
    !convertible ||
    !scope ||
    !readsAlikeIn(program, target.body, target.scope, scope) ||
    /^[ \t]*#/.test(home.file.text.slice(target.body.start, target.anchor.end))
  )
    return [];
  return [replace(home.file, { start: target.anchor.start, end: target.body.start }, "class_methods do")];
}

/** Rewrites a module that has `self.included` in `home` as an ActiveSupport::Concern. */
export function toConcern(program: Program, module: Namespace, home: Body): Fix[] {
  const { graph } = program;
  const method = module.singleton.methods.get("included");
  const member = method && !isConcern(module) ? memberOf(program, module, method) : undefined;
  const scope = scopeOf(program, home);
  if (!method || member?.node.kind !== "def" || member.home.owner !== home.owner || !scope) return [];
  const { file } = home;
  const hook = bodyOf({ file, node: member.node });
  const {
    parameters: [parameter, ...others],
    body,
  } = file.unit(member.node.unit);
  const rivals = module.singleton.segment.some(
    (each) =>
      [...CONCERN_METHODS, ...(each === module.singleton ? [] : ["included"])].some((name) => each.methods.has(name)) ||
      each.origin === "unresolved",
  );
  if (parameter?.role !== "required" || others.length > 0 || hook.statements !== body || rivals || hasLocals(home))
    return [];
  if (
    callersOf(program, method).length > 0 ||
    module.hosts.some(({ time }) => time < method.time) ||
    member.body.statements.some((each, at, all) => isSignature(each) && all[at + 1] === member.statement)
  )
    return [];

  // A Concern extends its host with any `ClassMethods` that it can see, an inherited one too.
  const classMethods = lookupInherited(
    module,
    "ClassMethods",
    graph.object,
    (namespace, name) => namespace.constants.get(name)?.value,
  );
  const extension = hook.statements.find((statement) => {
    const call = hostCall(statement, parameter.name);
    return (
      call?.name === "extend" &&
      call.args.length === 1 &&
      call.args[0] !== undefined &&
      classMethods !== undefined &&
      program.constantAt(file, call.args[0]) === classMethods
    );
  });
  const dropped = hook.statements.filter((statement) => statement === extension || statement.kind === "super");
  const block = asBlockCode(program, module, hook, parameter.name, dropped);
  const hasBlock = hook.statements.length > dropped.length;
  const difference = hostsCanTell(program, module, hasBlock);
  const departure = departureOf(program, module, [member]);
  if ((classMethods && !extension) || !block || !departure || difference === "yes") return [];

  // A Concern extends first, and runs its block after.
  const earlier = hook.statements.slice(0, extension ? hook.statements.indexOf(extension) : 0);
  if (
    !earlier.every(
      (statement) => dropped.includes(statement) || ignoresClassMethods(program, file, statement, parameter.name),
    )
  )
    return [];
  const comments = [
    ...departure.orphans,
    ...liftComments(file, extentOf(member.body, member.statement), member.statement),
  ];
  const code = hasBlock
    ? [...comments, `included do${block.usesHost ? ` |${parameter.name}|` : ""}`, block.code, "end"]
    : [];
  const root = (constantHolder(program, scope, "ActiveSupport") ?? graph.object) === graph.object ? "" : "::";
  const [first] = piecesOf(home);
  const opening = [`extend ${root}ActiveSupport::Concern`];
  const edits = editsFor([
    first?.statement
      ? { body: home, kind: "before", statement: first.statement, code: opening }
      : { body: home, kind: "start", code: opening },
    { body: home, kind: "before", statement: member.anchor, code },
    ...departure.steps,
    ...asClassMethodsBlock(program, module, home),
  ]);
  return makeFix(
    `Convert \`${module.label}\` to an ActiveSupport::Concern`,
    usesActiveSupport(program) ? proofOf(program, { kind: "conversion", module, hasBlock }) : UNSAFE,
    edits,
    requireActiveSupport(file, "active_support/concern", LOADS_CONCERN),
  );
}
