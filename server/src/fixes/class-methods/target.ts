import type { Scope } from "../../graph/context";
import { Namespace } from "../../graph/namespace";
import { callersOf } from "../../semantics/calls/callers";
import { isConcern } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { type Body, enclosingStatement } from "../editing/body";
import type { Code } from "../editing/code";
import { isEditable } from "../editing/edits";
import { concernSiteOf } from "../editing/hooks";
import { bodiesOf, holds, scopeOf } from "../editing/modules";
import { placeAtStart } from "../editing/moves";
import { constantHolder } from "../editing/references";
import { alwaysLoads } from "../safety/hook-code";
import { readsAlikeAt } from "../safety/moved-method";
import { classMethodsOf } from "./group";
import type { Member } from "./members";

/** A `module ClassMethods` or `class_methods do` that stands straight in its module's body. */
export interface Target {
  readonly body: Body;
  readonly scope: Scope;
  readonly home: Body;
  readonly anchor: Node;
}

export function existingTargets(program: Program, module: Namespace): Target[] {
  const classMethods = classMethodsOf(module);
  return (classMethods ? bodiesOf(classMethods) : []).flatMap((body) => {
    const { file, owner } = body;
    const place = enclosingStatement({ file, node: owner });
    const scope = scopeOf(program, body);
    if (!place || !scope || !isEditable(file)) return [];
    const { statement: anchor, body: home } = place;
    const isDirect = anchor === owner || (anchor.kind === "call" && anchor.block === owner);
    return isDirect && module.declarations.some(({ node }) => node === home.owner) ? { body, scope, home, anchor } : [];
  });
}

/** How to open `ClassMethods`, and the lexical scope inside it. */
export interface Opening {
  readonly header: string;
  readonly wrap: (code: Code) => Code;
  readonly scope: Scope;
}

/** Whether the module already uses the name `ClassMethods` for another's constant. */
function isNameTaken(program: Program, module: Namespace, scope: Scope): boolean {
  const holder = classMethodsOf(module) ? undefined : constantHolder(program, scope, "ClassMethods");
  if (!holder) return false;
  if (module.segment.includes(holder)) return true;
  return bodiesOf(module).some(({ file, owner }) => /(?<!::)\bClassMethods\b/.test(file.slice(owner)));
}

/** `class_methods` is there only below the `extend` that brings it. */
function hasClassMethodsMacro(module: Namespace, home: Body): boolean {
  const concern = concernSiteOf(module);
  if (!isConcern(module) || !concern) return false;
  const above = holds(home, concern) ? home.statements.slice(0, home.statements.indexOf(concern.node)) : [];
  return above.every(({ kind }) => kind === "call");
}

/** With `keepsScope`, `ClassMethods` is opened by a block, in which `@@vars` still belong to the module. */
export function newTarget(program: Program, module: Namespace, home: Body, keepsScope = false): Opening | undefined {
  const outer = scopeOf(program, home);
  // In a block such as that of `Module.new`, a constant would go to the scope around it.
  if (outer?.namespace !== module || isNameTaken(program, module, outer)) return undefined;
  const existing = classMethodsOf(module);
  const opening = (header: string, scope: Scope): Opening => ({ header, scope, wrap: (code) => [header, code, "end"] });
  if (hasClassMethodsMacro(module, home)) return opening("class_methods do", outer);
  if (keepsScope) return opening(existing ? "ClassMethods.module_eval do" : "ClassMethods = Module.new do", outer);
  return opening("module ClassMethods", { namespace: existing ?? new Namespace("module", "source", undefined), outer });
}

/** Whether a member can go into a target, and read as before, without some call coming before it while the code loads. */
export function canMoveTo(program: Program, module: Namespace, member: Member, target: Target): boolean {
  const { file } = member.body;
  const destination = target.body.file;
  if (!readsAlikeAt(program, { file, node: member.statement }, placeAtStart(target.body))) return false;
  if (file === destination && target.anchor.start < member.anchor.start) return true;
  const loadsTarget = (each: SourceFile): boolean => alwaysLoads(program, each, destination);
  // A caller may load the member's file alone.
  const callers = member.methods.flatMap((method) => callersOf(program, method));
  if (!loadsTarget(file) && callers.some((call) => call.file !== file && !loadsTarget(call.file))) return false;
  const callsWhileLoading = [...module.singleton.methods.keys()]
    .flatMap((name) => program.callsNamed(name))
    .filter(({ unit, receivers }) => unit === 0 && receivers?.classes.includes(module.singleton));
  const mixings = file === destination ? module.hosts.flatMap(({ site }) => site ?? []) : [];
  return [...callsWhileLoading, ...mixings].every((site) => {
    if (site.file === destination && site.node.start > target.anchor.end) return true;
    if (site.file === file) return site.node.start < member.anchor.start;
    return file === destination || (site.file !== destination && loadsTarget(site.file));
  });
}
