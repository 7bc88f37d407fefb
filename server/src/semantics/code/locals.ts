import { findMethod } from "../../graph/method-lookup";
import { ADDED_TO_EVERY_OBJECT } from "../../libraries/habits";
import type { AssignNode, DefNode, NamespaceNode, Node, ParameterNode, VariableNode } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walk";
import type { Program } from "../program";

export interface LocalWrite {
  readonly target: VariableNode;
  readonly assignment: AssignNode;
  /** What it is a statement of. Undefined for an argument, a condition or a part of another assignment. */
  readonly statement: Node | undefined;
}

/** One local variable or parameter. Two blocks that each assign a name have one each. */
export interface Local {
  readonly name: string;
  /** Where it first occurs. */
  readonly declaration: ParameterNode | VariableNode;
  readonly writes: LocalWrite[];
  /** With `binding`, `eval` and a bare `super`, which read locals without naming them. */
  readonly reads: Node[];
}

/** A `def`, `class`, `module` or `class <<`: the locals around it are out of sight inside. */
export interface ScopeGate {
  readonly node: DefNode | NamespaceNode;
  /** Innermost first. Some may be assigned only further down. */
  readonly hidden: readonly Local[];
}

export interface UnitLocals {
  readonly locals: readonly Local[];
  /** The gates that hide a local of this unit, outermost first. */
  readonly gates: readonly ScopeGate[];
}

interface Scope {
  readonly locals: Map<string, Local>;
  readonly outer: Scope | undefined;
  /** A block sees the locals around it. */
  readonly open: boolean;
  /** Calls in it, or in its blocks, that may read any local. */
  readonly reflections: Node[];
}

const EVALUATES = /^(eval|(class|module|instance)_eval)$/;

function readsEveryLocal(node: Node): boolean {
  if (node.kind !== "call") return node.kind === "unparsed";
  return (
    node.name === "binding" || node.name === "local_variables" || (EVALUATES.test(node.name) && node.args.length > 0)
  );
}

function standsAlone(node: Node, parent: Node): boolean {
  switch (parent.kind) {
    case "if":
      return node !== parent.test;
    case "and":
    case "or":
      return node === parent.right;
    case "case":
      return node !== parent.subject;
    case "clause":
    case "loop":
      return parent.body.includes(node);
    case "sequence":
      return node !== parent.items.at(-1);
    default:
      return "body" in parent;
  }
}

function targetsOf(target: Node): Node[] {
  return target.kind === "targets"
    ? target.items.flatMap(targetsOf)
    : target.kind === "splat"
      ? targetsOf(target.value)
      : [target];
}

function localsAround(scope: Scope | undefined): Local[] {
  return scope ? [...scope.locals.values(), ...localsAround(scope.outer)] : [];
}

/** The locals of a unit, given its root. */
export function localsOf(_program: Program, root: Node): UnitLocals {
  const locals: Local[] = [];
  const passed: { node: ScopeGate["node"]; scope: Scope }[] = [];
  const homes = new Map<Local, Scope>();

  function declare(scope: Scope, declaration: ParameterNode | VariableNode): Local {
    const local = { name: declaration.name, declaration, writes: [], reads: [] };
    scope.locals.set(local.name, local);
    homes.set(local, scope);
    locals.push(local);
    return local;
  }

  function resolve(scope: Scope, node: VariableNode): Local {
    for (let each: Scope | undefined = scope; each; each = each.open ? each.outer : undefined) {
      const local = each.locals.get(node.name);
      if (local) return local;
    }
    return declare(scope, node);
  }

  function visit(node: Node, parent: Node, scope: Scope): void {
    switch (node.kind) {
      case "local":
        return void resolve(scope, node).reads.push(node);
      case "parameter":
        for (const name of node.role === "destructured" && node.value ? targetsOf(node.value) : [node])
          if (name.kind === "local" || name.kind === "parameter") declare(scope, name);
        return node.role === "destructured" ? undefined : node.value && visit(node.value, node, scope);
      case "assign":
        for (const target of targetsOf(node.target)) {
          if (target.kind === "local")
            resolve(scope, target).writes.push({
              target,
              assignment: node,
              statement: standsAlone(node, parent) ? parent : undefined,
            });
          else visit(target, node, scope);
        }
        return visit(node.value, node, scope);
      case "def":
        if (node.target) visit(node.target, node, scope);
        return void passed.push({ node, scope });
      case "class":
      case "module":
      case "singleton-class": {
        for (const each of [node.subject, node.superclass]) if (each) visit(each, node, scope);
        passed.push({ node, scope });
        const inner = { locals: new Map(), outer: scope, open: false, reflections: [] };
        return node.body.forEach((statement) => visit(statement, node, inner));
      }
      case "block":
      case "lambda": {
        const inner = { locals: new Map(), outer: scope, open: true, reflections: [] };
        return forEachChild(node, (child) => visit(child, node, inner));
      }
      default:
        if (node.kind === "super" && !node.args)
          for (const local of locals) if (local.declaration.kind === "parameter") local.reads.push(node);
        if (readsEveryLocal(node))
          for (let each: Scope | undefined = scope; each; each = each.open ? each.outer : undefined)
            each.reflections.push(node);
        return forEachChild(node, (child) => visit(child, node, scope));
    }
  }

  visit(root, root, { locals: new Map(), outer: undefined, open: false, reflections: [] });
  for (const [local, { reflections }] of homes) local.reads.push(...reflections);
  const gates = passed.map(({ node, scope }) => ({ node, hidden: localsAround(scope) }));
  return { locals, gates: gates.filter(({ hidden }) => hidden.length > 0) };
}

/** The method that an assignment calls on the local's old value: `+` in `total += 1`, and `strip` in `name = name.strip.downcase`. */
export function firstCallOn({ assignment: { operator, value }, target }: LocalWrite): string | undefined {
  if (operator !== "") return operator === "||" || operator === "&&" ? undefined : operator;
  let call = value;
  while (call.kind === "call" && call.receiver?.kind === "call") call = call.receiver;
  return call.kind === "call" &&
    call.style !== "safe" &&
    call.receiver?.kind === "local" &&
    call.receiver.name === target.name
    ? call.name
    : undefined;
}

/** Whether nothing gives a local a first value, so that each assignment calls a method on nil, which lacks it. */
export function failsOnNil({ graph }: Program, { declaration, writes }: Local): boolean {
  return (
    declaration.kind === "local" &&
    writes.length > 0 &&
    writes.every((write) => {
      const name = firstCallOn(write);
      return name !== undefined && !ADDED_TO_EVERY_OBJECT.has(name) && !findMethod(graph.core("NilClass"), name);
    })
  );
}
