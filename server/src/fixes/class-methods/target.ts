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
import { bodiesOf, holds, scopeOf } from "../editing/modules";
import { constantHolder } from "../editing/references";
import { classMethodsOf } from "./group";
import type { Member } from "./members";

const MAGIC_COMMENT = /^#.*\b(?:frozen[_-]string[_-]literal|coding)\s*[:=]\s*[\w-]+/gim;
const FILE_BOUND = /\b(?:__FILE__|__dir__|require_relative|DATA)\b/;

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
    const [place, scope] = [enclosingStatement({ file, node: owner }), scopeOf(program, body)];
    const direct =
      place && (place.statement === owner || (place.statement.kind === "call" && place.statement.block === owner));
    return direct && scope && isEditable(file) && module.declarations.some(({ node }) => node === place.body.owner)
      ? { body, scope, home: place.body, anchor: place.statement }
      : [];
  });
}

/**
 * How to open `ClassMethods` in a body of a module, and the scope inside it. Undefined if the name already means something else there.
 * With `keepScope` it is a block, in which `@@vars` still belong to the module.
 */
export function newTarget(
  program: Program,
  module: Namespace,
  home: Body,
  keepScope = false,
): { wrap: (code: Code) => Code; header: string; scope: Scope } | undefined {
  const outer = scopeOf(program, home);
  const existing = classMethodsOf(module);
  const holder = outer && constantHolder(program, outer, "ClassMethods");
  const inUse =
    holder &&
    (module.segment.includes(holder) ||
      bodiesOf(module).some(({ file, owner }) => /(?<!::)\bClassMethods\b/.test(file.slice(owner))));
  // In a block such as that of `Module.new`, a constant would go to the scope around it.
  if (outer?.namespace !== module || (!existing && inUse)) return undefined;
  // `class_methods` is there only below the `extend` that brings it.
  const concern = module.singleton.mixins.find(({ mixin }) => mixin.name === "ActiveSupport::Concern")?.site;
  const asBlock =
    isConcern(module) &&
    concern !== undefined &&
    (!holds(home, concern) ||
      home.statements.slice(0, home.statements.indexOf(concern.node)).every(({ kind }) => kind === "call"));
  const header = asBlock
    ? "class_methods do"
    : !keepScope
      ? "module ClassMethods"
      : existing
        ? "ClassMethods.module_eval do"
        : "ClassMethods = Module.new do";
  return {
    header,
    wrap: (code) => [header, code, "end"],
    scope:
      asBlock || keepScope ? outer : { namespace: existing ?? new Namespace("module", "source", undefined), outer },
  };
}

function requires({ graph }: Program, from: SourceFile, to: SourceFile): boolean {
  const reached = new Set([from]);
  for (const file of reached) for (const next of graph.requires.get(file) ?? []) reached.add(next);
  return reached.has(to);
}

/** String literals, refinements and `__dir__` depend on the file that code stands in. */
function readsAlike(program: Program, { body: { file }, statement }: Member, other: SourceFile): boolean {
  const habits = (each: SourceFile): string =>
    [
      ...(each.text.match(MAGIC_COMMENT) ?? []),
      ...program
        .uses(each, 0)
        .calls.filter(({ name }) => name === "using")
        .map(({ node }) => each.slice(node)),
    ]
      .join()
      .toLowerCase();
  return habits(file) === habits(other) && !FILE_BOUND.test(file.slice(statement));
}

/** Whether a member can go into a target without some call, made while the code loads, coming before it. */
export function canMoveTo(program: Program, module: Namespace, member: Member, target: Target): boolean {
  const { file } = member.body;
  const sameFile = file === target.body.file;
  if (sameFile && target.anchor.start < member.anchor.start) return true;
  if (!sameFile && !readsAlike(program, member, target.body.file)) return false;
  const early = [...module.singleton.methods.keys()]
    .flatMap((name) => program.callsNamed(name))
    .filter(({ unit, receivers }) => unit === 0 && receivers?.classes.includes(module.singleton));
  // A caller may load the member's file alone.
  const callers =
    sameFile || requires(program, file, target.body.file)
      ? []
      : member.methods.flatMap((method) => callersOf(program, method)).filter((call) => call.file !== file);
  if (!callers.every((call) => requires(program, call.file, target.body.file))) return false;
  return [...early, ...module.hosts.flatMap(({ site }) => (sameFile && site) || [])].every((site) => {
    if (site.file === target.body.file && site.node.start > target.anchor.end) return true;
    if (site.file === file) return site.node.start < member.anchor.start;
    return sameFile || (site.file !== target.body.file && requires(program, site.file, target.body.file));
  });
}
