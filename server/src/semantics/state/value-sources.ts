import { HOOKS, type Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { STRING_INFLECTIONS } from "../../libraries/class-state";
import type { CallNode, DefNode, Node, ParameterNode, VariableNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains, descendants, forEachChild } from "../../syntax/walk";
import { isMutator } from "../code/mutators";
import { concreteClasses, distinct, type Selves } from "../code/selves";
import type { Region } from "../code/uses";
import type { Program } from "../program";
import { parentOf, type Place } from "./surroundings";

/** Code in a method, a block or a class body. */
export type Code = Place & { readonly region: Region };

/**
 * What goes into a value, through locals and helper methods.
 *
 * - `caller`: an argument, or the result of the block.
 * - `identity`: `self`, its class or its name, which tell one class from another. In a hook, the host.
 * - `self`: what `self` holds: an `@x`, or the answer of a method that hosts and subclasses supply.
 * - `collaborator`: the answer of an object that `self` holds, as in `connection.server_version`.
 */
export type Source = "caller" | "identity" | "self" | "collaborator";

/** Ruby's own methods whose answer says which object or class was asked. */
const IDENTIFIES = /^(name|class|to_s|inspect|singleton_class|object_id|__id__|hash|itself|new)$/;
/** Those whose answer depends on the receiver in another way. The rest, such as `rand` and `format`, are functions. */
const DEPENDS_ON_RECEIVER =
  /^(dup|clone|superclass|ancestors|(public_)?send|const_get|instance_variable_get|(public_)?(instance_)?methods?)$/;
const DATA_CLASSES = ["String", "Array", "Hash", "Integer", "Enumerable"];
const MAX_HELPER_DEPTH = 3;

/** In `table[key] = value` and `table << value`, the value goes into `table`, and not into `key`. */
function fills(target: Node | undefined, name: string): boolean {
  if (target?.kind === "call") return fills(target.receiver, name);
  const isVariable = (node: Node): boolean => (node.kind === "local" || node.kind === "ivar") && node.name === name;
  return target !== undefined && contains(target, isVariable);
}

/** An `@x` that the method has just set anew holds nothing of its object's own, and is as good as a local. */
function isSetBefore({ file, unit }: Place, { name, start }: VariableNode): boolean {
  const isIt = (node: Node): boolean => node.kind === "ivar" && node.name === name;
  const setsAnew = (node: Node): boolean =>
    node.kind === "assign" && node.operator === "" && isIt(node.target) && !contains(node.value, isIt);
  return unit > 0 && file.unit(unit).body.some((node) => node.end <= start && setsAnew(node));
}

/** The methods that a call on `self` may run. Without a host in view, a mixin has its own and those of every object. */
function methodsFor({ graph }: Program, selves: Selves | undefined, name: string): readonly (Method | undefined)[] {
  const classes = selves ? concreteClasses(selves) : [];
  const lookups = [...classes, ...classes.flatMap(({ subclasses }) => subclasses)];
  if (lookups.length > 0) return distinct(lookups.map((lookup) => findMethod(lookup, name)));
  return [(selves?.classes[0] && findMethod(selves.classes[0], name)) ?? findMethod(graph.object, name)];
}

/** Follows the values of one unit back to their sources. */
class SourceFinder {
  private readonly seenLocals = new Set<string>();

  /** @param depth How many helper methods lie between this unit and the value in question. */
  constructor(
    private readonly program: Program,
    private readonly code: Code,
    private readonly found: Set<Source>,
    private readonly depth: number,
  ) {}

  visit(node: Node): void {
    if (node.kind === "local") this.visitLocal(node.name);
    else if (node.kind === "ivar" && isSetBefore(this.code, node)) this.visitLocal(node.name);
    else if (node.kind === "ivar" || node.kind === "super") this.addHeld(node);
    else if (node.kind === "yield" && this.depth === 0) this.found.add("caller");
    else if (node.kind === "self") this.found.add("identity");
    if (node.kind !== "call" || (node.receiver && node.receiver.kind !== "self"))
      return forEachChild(node, (child) => this.visit(child));
    this.visitCallOnSelf(node);
    forEachChild(node, (child) => child !== node.receiver && this.visit(child));
  }

  /** `table.upcase` is still the data of `self`, while `connection.server_version` asks another object. */
  private addHeld(node: Node): void {
    const { program, code } = this;
    const call = parentOf(program, code, node);
    const isData = (name: string): boolean =>
      STRING_INFLECTIONS.has(name) || DATA_CLASSES.some((each) => findMethod(program.graph.core(each), name));
    this.found.add(call?.kind === "call" && call.receiver === node && !isData(call.name) ? "collaborator" : "self");
  }

  private visitCallOnSelf(call: CallNode): void {
    const methods = methodsFor(this.program, this.code.region.selves, call.name);
    const body = methods.length === 1 ? methods[0]?.body : undefined;
    if (body?.kind === "class-variable") return;
    if (body?.kind === "def") return this.visitHelper(body.site);
    if (methods.every((method) => method?.body.kind === "builtin")) return this.visitBuiltin(call.name);
    // `Pathname(path)` and `BigDecimal(text)` are functions, wherever they are defined.
    if (!/^[A-Z]/.test(call.name)) this.addHeld(call);
  }

  private visitBuiltin(name: string): void {
    if (IDENTIFIES.test(name)) this.found.add("identity");
    else if (DEPENDS_ON_RECEIVER.test(name)) this.found.add("self");
  }

  private visitHelper({ file, node: { unit } }: Site<DefNode>): void {
    if (this.depth >= MAX_HELPER_DEPTH) return;
    const node = file.unit(unit);
    const code = { file, unit, node, region: this.code.region };
    const finder = new SourceFinder(this.program, code, this.found, this.depth + 1);
    for (const statement of node.body) finder.visit(statement);
  }

  private visitLocal(name: string): void {
    if (this.seenLocals.has(name)) return;
    this.seenLocals.add(name);
    for (const node of descendants(this.code.file.unit(this.code.unit))) {
      if (node.kind === "assign" && fills(node.target, name)) this.visit(node.value);
      else if (node.kind === "parameter" && node.name === name) this.visitParameter(node);
      else if (node.kind === "call" && isMutator(node.name) && fills(node.receiver, name))
        for (const argument of node.args) this.visit(argument);
    }
  }

  /**
   * A hook's parameter is the host, and a block's comes from what it iterates over. A helper's are counted at its call.
   */
  private visitParameter(parameter: ParameterNode): void {
    const { program, code } = this;
    if (parameter.value) this.visit(parameter.value);
    const owner = parentOf(program, code, parameter);
    const call = owner && parentOf(program, code, owner);
    const isOfDef = owner === code.file.unit(code.unit);
    const isOfMethod = isOfDef || (call?.kind === "call" && /^define_(singleton_)?method$/.test(call.name));
    if (!isOfMethod && call?.kind === "call" && call.receiver) return this.visit(call.receiver);
    if (!isOfMethod || this.depth > 0) return;
    this.found.add(isOfDef && HOOKS.has(code.file.defOf(code.unit)?.name ?? "") ? "identity" : "caller");
  }
}

/** Where some values in a piece of code come from. Empty if they are the same whoever runs it. */
export function sourcesOf(program: Program, code: Code, values: readonly Node[]): ReadonlySet<Source> {
  const found = new Set<Source>();
  const finder = new SourceFinder(program, code, found, 0);
  for (const value of values) finder.visit(value);
  return found;
}
