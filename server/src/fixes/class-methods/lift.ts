import type { TextEdit } from "../../evidence/finding";
import type { Scope } from "../../graph/context";
import { originalOf, type Visibility } from "../../graph/method";
import type { Program } from "../../semantics/program";
import { literalName } from "../../syntax/nodes";
import { descendants } from "../../syntax/walk";
import { extentOf } from "../editing/body";
import { type Code, liftCode, paragraphs } from "../editing/code";
import { insert } from "../editing/edits";
import { constantHolder, referenceTo } from "../editing/references";
import { type Sections, VISIBILITIES } from "../editing/visibility";
import { droppingSelf, type Member } from "./members";

/**
 * The edits that make a member's constants mean the same in another scope, or undefined if none can.
 * Inside `module ClassMethods`, Ruby no longer searches the modules that the outer module includes.
 */
export function keepingConstants(
  program: Program,
  { methods: [method], body: { file }, statement }: Member,
  scope: Scope,
): TextEdit[] | undefined {
  const before =
    method?.body.kind === "def"
      ? method.body.scope
      : method?.body.kind === "block"
        ? method.body.closure.frame.scope
        : undefined;
  if (!method || !before) return [];
  const edits: TextEdit[] = [];
  const roots = [statement];
  for (const root of roots) {
    for (const node of descendants(root)) {
      if (node.kind === "def") roots.push(file.unit(node.unit));
      if (node.kind !== "constant" || node.scope || (statement.kind === "def" && node === statement.target)) continue;
      const holder = constantHolder(program, before, node.name);
      const mayBeInherited =
        !holder &&
        method.owner.attached?.type === "namespace" &&
        method.owner.attached.segment.some(({ origin }) => origin === "unresolved");
      if (holder === constantHolder(program, scope, node.name) && !mayBeInherited) continue;
      const path = holder === program.graph.object ? "" : holder && referenceTo(program, holder, scope);
      if (
        path === undefined ||
        program.callsNamed("private_constant").some(({ args }) => args.some((each) => literalName(each) === node.name))
      )
        return undefined;
      edits.push(insert(file, node.start, `${path}::`));
    }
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

/** Members as the definitions of instance methods, with their comments, `sig`s and visibility, for a body in `scope`. */
export function liftMembers(program: Program, members: readonly Member[], scope: Scope): Sections | undefined {
  const pieces: Record<Visibility, Code[]> = { public: [], protected: [], private: [] };
  for (const member of members) {
    const constants = keepingConstants(program, member, scope);
    if (!constants) return undefined;
    const { section, visibility } = placeOf(member, members);
    const exceptions = member.methods
      .filter((method) => method.visibility !== visibility)
      .map((method) => `${method.visibility} :${method.name}`);
    const code = [
      ...liftCode(member.body.file, extentOf(member.body, member.statement), [...droppingSelf(member), ...constants]),
      ...exceptions,
    ];
    const follows = member.methods[0]?.body.kind === "alias" ? pieces[section].pop() : undefined;
    pieces[section].push([...(follows ?? []), ...code]);
  }
  return Object.fromEntries(VISIBILITIES.map((visibility) => [visibility, paragraphs(pieces[visibility])]));
}
