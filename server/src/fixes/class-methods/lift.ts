import type { Location, TextEdit } from "../../evidence/finding";
import type { Scope } from "../../graph/context";
import { type Method, originalOf, type Visibility } from "../../graph/method";
import { subjectOf } from "../../semantics/chains/sides";
import type { Program } from "../../semantics/program";
import { literalName } from "../../syntax/nodes";
import { allNodes } from "../concerns/rescope";
import { type Code, paragraphs } from "../editing/code";
import { insert } from "../editing/edits";
import { liftStatement } from "../editing/moves";
import { constantHolder, referenceTo } from "../editing/references";
import { type Sections, VISIBILITIES } from "../editing/visibility";
import { droppingSelf, type Member } from "./members";
import { signatureOfMember } from "./signatures";

function scopeOfMethod({ body }: Method): Scope | undefined {
  if (body.kind === "def") return body.scope;
  return body.kind === "block" ? body.closure.frame.scope : undefined;
}

function isPrivateConstant(program: Program, name: string): boolean {
  return program.callsNamed("private_constant").some(({ args }) => args.some((each) => literalName(each) === name));
}

/**
 * The edits that make a member's constants mean the same in another scope, or undefined if none can.
 * Inside `module ClassMethods`, Ruby no longer searches the modules that the outer module includes.
 */
export function keepingConstants(program: Program, member: Member, scope: Scope): TextEdit[] | undefined {
  const { methods, body, statement } = member;
  const [method] = methods;
  const before = method && scopeOfMethod(method);
  if (!method || !before) return [];
  const mayInherit = subjectOf(method.owner).segment.some(({ origin }) => origin === "unresolved");
  const signature = signatureOfMember(member);
  const edits: TextEdit[] = [];
  for (const node of allNodes(body.file, signature ? [signature, statement] : [statement])) {
    if (node.kind !== "constant" || node.scope || (member.node.kind === "def" && node === member.node.target)) continue;
    const holder = constantHolder(program, before, node.name);
    if (!holder && mayInherit) return undefined;
    if (holder === constantHolder(program, scope, node.name)) continue;
    const path = holder === program.graph.object ? "" : holder && referenceTo(program, holder, scope);
    if (path === undefined || isPrivateConstant(program, node.name)) return undefined;
    edits.push(insert(body.file, node.start, `${path}::`));
  }
  return edits;
}

/** The section that a member goes into, and the visibility that it has there. An alias goes below its original. */
function placeOf(member: Member, members: readonly Member[]): { section: Visibility; visibility: Visibility } {
  const [method] = member.methods;
  const original = method && members.find((other) => other !== member && other.methods.includes(originalOf(method)));
  if (original && member.statement === member.node)
    return { section: placeOf(original, members).section, visibility: originalOf(method).visibility };
  const visibility = method?.visibility ?? "public";
  return { section: member.statement === member.node ? visibility : "public", visibility };
}

/**
 * Members as the definitions of instance methods, with their comments, `sig`s and visibility, for a body in `scope`.
 * `orphans` are further comments, for the first of them.
 */
export function liftMembers(
  program: Program,
  members: readonly Member[],
  scope: Scope,
  to: Location,
  orphans: readonly string[],
): Sections | undefined {
  const pieces: Record<Visibility, Code[]> = { public: [], protected: [], private: [] };
  for (const member of members) {
    const constants = keepingConstants(program, member, scope);
    if (!constants) return undefined;
    const { section, visibility } = placeOf(member, members);
    const exceptions = member.methods
      .filter((method) => method.visibility !== visibility)
      .map((method) => `${method.visibility} :${method.name}`);
    const code = [
      ...(member === members[0] ? orphans : []),
      ...liftStatement(member.body, member.statement, to, [...droppingSelf(member), ...constants]),
      ...exceptions,
    ];
    const follows = member.methods[0]?.body.kind === "alias" ? pieces[section].pop() : undefined;
    pieces[section].push([...(follows ?? []), ...code]);
  }
  return Object.fromEntries(VISIBILITIES.map((visibility) => [visibility, paragraphs(pieces[visibility])]));
}
