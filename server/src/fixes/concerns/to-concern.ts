import type { Fix } from "../../evidence/finding";
import type { Namespace } from "../../graph/namespace";
import { callersOf } from "../../semantics/calls/callers";
import { isConcern } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import { literalName, type Node } from "../../syntax/nodes";
import { departureOf } from "../class-methods/departure";
import { classMethodsOf } from "../class-methods/group";
import { type Member, memberOf } from "../class-methods/members";
import { signatureOfMember } from "../class-methods/signatures";
import { existingTargets } from "../class-methods/target";
import { type Body, bodyOf, extentOf, piecesOf } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { makeFix, replace } from "../editing/edits";
import { hasLocals, scopeOf } from "../editing/modules";
import { liftComments } from "../editing/moves";
import { constantHolder } from "../editing/references";
import { LOADS_ACTIVE_SUPPORT, requireActiveSupport } from "../editing/requires";
import { hostsCanTell } from "../safety/conversion";
import { proofOf, UNSAFE } from "../safety/proof";
import { mayAnswerAsConcern, visibleClassMethods } from "./concern-methods";
import { asBlockCode, hostCall, ignoresClassMethods } from "./hook-statements";
import { readsAlikeIn } from "./rescope";

const LOADS_CONCERN = ["active_support", "active_support/concern", ...LOADS_ACTIVE_SUPPORT];

/** Many gems work with ActiveSupport if it is there. That does not make it there. */
function usesActiveSupport(program: Program): boolean {
  const { graph } = program;
  if (graph.namespaceNamed("ActiveSupport::Concern")?.hosts.length) return true;
  if (graph.namespaceNamed("Rails::Application")?.subclasses.length) return true;
  return program
    .callsNamed("require")
    .filter(({ unit, conditional, guarded }) => unit === 0 && !conditional && !guarded)
    .some(({ args }) => LOADS_CONCERN.includes(literalName(args[0]) ?? ""));
}

/** `module ClassMethods` becomes `class_methods do` where that changes nothing. A Concern takes either. */
function asClassMethodsBlock(program: Program, module: Namespace, home: Body): Step[] {
  const [target] = existingTargets(program, module);
  const scope = scopeOf(program, home);
  if (!scope || target?.home.owner !== home.owner || target.body.owner.kind !== "module") return [];
  if (classMethodsOf(module)?.declarations.length !== 1 || hasLocals(home)) return [];
  // RDoc reads a comment after the module's name, and none after `do`.
  const hasComment = /^[ \t]*#/.test(home.file.text.slice(target.body.start, target.anchor.end));
  if (hasComment || !readsAlikeIn(program, target.body, target.scope, scope)) return [];
  return [replace(home.file, { start: target.anchor.start, end: target.body.start }, "class_methods do")];
}

/** A `def self.included(host)` that nothing but Ruby calls, and that can give way to a block. */
interface PlainHook {
  readonly member: Member;
  readonly body: Body;
  readonly host: string;
}

function plainHookOf(program: Program, module: Namespace, home: Body): PlainHook | undefined {
  const method = module.singleton.methods.get("included");
  const member = method && memberOf(program, module, method);
  if (!method || member?.node.kind !== "def" || member.home.owner !== home.owner) return undefined;
  if (callersOf(program, method).length > 0 || signatureOfMember(member)) return undefined;
  if (module.hosts.some(({ time }) => time < method.time)) return undefined;
  const body = bodyOf({ file: home.file, node: member.node });
  const code = home.file.unit(member.node.unit);
  const [parameter, other] = code.parameters;
  const hasRescue = body.statements !== code.body;
  return parameter?.role === "required" && !other && !hasRescue ? { member, body, host: parameter.name } : undefined;
}

/** The hook's statements that a Concern does by itself. Undefined if it would not do them, or not at the same time. */
function doneByConcern(program: Program, module: Namespace, { body, host }: PlainHook): Node[] | undefined {
  const { file, statements } = body;
  const classMethods = visibleClassMethods(program, module);
  const supers = statements.filter(({ kind }) => kind === "super");
  if (!classMethods) return supers;
  const extension = statements.find((statement) => {
    const call = hostCall(statement, host);
    const [argument, other] = call?.name === "extend" ? call.args : [];
    return argument !== undefined && !other && program.constantAt(file, argument) === classMethods;
  });
  if (!extension) return undefined;
  // A Concern extends first, and runs its block after.
  const earlier = statements.slice(0, statements.indexOf(extension)).filter((each) => !supers.includes(each));
  return earlier.every((each) => ignoresClassMethods(program, file, each, host)) ? [...supers, extension] : undefined;
}

/** Rewrites a module that has `self.included` in `home` as an ActiveSupport::Concern. */
export function toConcern(program: Program, module: Namespace, home: Body): Fix[] {
  const { file } = home;
  const scope = scopeOf(program, home);
  const hook = isConcern(module) || hasLocals(home) ? undefined : plainHookOf(program, module, home);
  if (!hook || !scope) return [];
  if (module.singleton.segment.some((each) => mayAnswerAsConcern(each, each !== module.singleton))) return [];
  const { member, host } = hook;
  const dropped = doneByConcern(program, module, hook);
  const block = dropped && asBlockCode(program, module, hook.body, host, dropped);
  const departure = departureOf(program, module, [member]);
  if (!dropped || !block || !departure) return [];
  const hasBlock = hook.body.statements.length > dropped.length;
  if (hostsCanTell(program, module, hasBlock) === "yes") return [];

  const above = liftComments(file, extentOf(member.body, member.statement), member.statement);
  const comments = [...departure.orphans, ...above];
  const code = hasBlock ? [...comments, `included do${block.usesHost ? ` |${host}|` : ""}`, block.code, "end"] : [];
  const isShadowed = (constantHolder(program, scope, "ActiveSupport") ?? program.graph.object) !== program.graph.object;
  const opening = [
    ...(hasBlock ? [] : [...comments, ...block.code]),
    `extend ${isShadowed ? "::" : ""}ActiveSupport::Concern`,
  ];
  const [first] = piecesOf(home);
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
