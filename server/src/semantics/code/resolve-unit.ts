import type { Graph } from "../../graph/graph";
import { relationHas } from "../../libraries/rails/results";
import {
  type AssignNode,
  type BlockNode,
  type CallNode,
  literalName,
  type NamespaceNode,
  type Node,
  type VariableNode,
} from "../../syntax/nodes";
import { LITERAL_CLASSES, sentName } from "../../syntax/receivers";
import type { SourceFile } from "../../syntax/source-file";
import { symbolCallsIn } from "../../syntax/symbol-calls";
import { forEachChild } from "../../syntax/walk";
import { blockRegion } from "./block-self";
import { expectsError, rescuesNoMethod, testsSelf } from "./guards";
import { blocksOfMacro, type MacroBlock, symbolsOfMacro } from "./macro-arguments";
import { isMutator } from "./mutators";
import { constantIn, namespaceRegion } from "./regions";
import { resultOf, type Selves, selvesIn, selvesOf } from "./selves";
import { type Stability, stableLocals } from "./stable-locals";
import { targetOfSymbol } from "./symbol-targets";
import type { AccessKind, CallUse, Region, SuperUse, UnitUses, VariableUse } from "./uses";

const NONE: readonly never[] = [];
const REFLECTION: ReadonlyMap<string, AccessKind> = new Map([
  ["instance_variable_get", "read"],
  ["instance_variable_set", "write"],
  ["instance_variable_defined?", "test"],
  ["class_variable_get", "read"],
  ["class_variable_set", "write"],
  ["class_variable_defined?", "test"],
]);

/** Reads one unit from top to bottom, and works out which objects its calls and variables belong to. */
class Resolver {
  readonly regions: Region[] = [];
  readonly calls: CallUse[] = [];
  readonly variables: VariableUse[] = [];
  readonly supers: SuperUse[] = [];
  private branchDepth = 0;
  /** Set once an early `return` or `next` has been passed. */
  private mayHaveLeft = false;
  private guarded = false;
  private locals: Map<string, Selves | undefined> | undefined;
  private stability: Map<string, Stability> | undefined;
  /** The blocks ahead that were given to a macro which runs them with another `self`. */
  private macroBlocks: Map<Node, MacroBlock> | undefined;
  private readonly visitChild = (node: Node): void => void this.visit(node);

  constructor(
    private readonly graph: Graph,
    private readonly file: SourceFile,
    private readonly unit: number,
    private region: Region,
  ) {
    this.regions.push(region);
    forEachChild(region.node, this.visitChild);
  }

  private get conditional(): boolean {
    return this.branchDepth > 0 || this.mayHaveLeft;
  }

  private visitAll(nodes: readonly Node[]): void {
    for (const node of nodes) this.visit(node);
  }

  /** Returns the objects that the node may evaluate to, if we know them. `mayShowClass` must foresee each such node. */
  private visit(node: Node): Selves | undefined {
    switch (node.kind) {
      case "call":
        return this.visitCall(node, "read");
      case "local":
        return this.branchDepth === 0 || this.stability?.get(node.name) === "once"
          ? this.locals?.get(node.name)
          : undefined;
      case "string":
      case "symbol":
      case "number":
      case "nil":
      case "true":
      case "false":
        return undefined;
      case "self":
        return this.region.onRelation ? undefined : this.region.selves;
      case "ivar":
      case "cvar":
        return void this.addVariable(node, "read", undefined);
      case "assign":
        return this.visitAssignment(node);
      case "constant":
        if (node.scope && node.scope.kind !== "constant") this.visit(node.scope);
        return selvesOf([constantIn(this.graph, this.region, node, this.file)]);
      case "if":
        return void this.visitBranches(node.test, node.then, node.otherwise);
      case "and":
      case "or":
        return void this.visitBranches(node.left, [node.right], []);
      case "case":
        return void this.visitBranches(node.subject, node.clauses, node.otherwise);
      case "parameter":
        // A default is worked out only if the caller gives no value.
        return void this.visitBranches(undefined, node.value ? [node.value] : NONE, NONE);
      case "loop":
        return void this.visitBranches(undefined, node.tests, node.body);
      case "block":
      case "lambda":
        return void this.visitBlock(node, undefined);
      case "class":
      case "module":
      case "singleton-class":
        return void this.visitNamespace(node);
      case "sequence":
        return node.items.map((item) => this.visit(item)).pop();
      case "defined":
        return void this.visitDefined(node.value);
      case "begin": {
        const { guarded } = this;
        this.guarded ||= rescuesNoMethod(node);
        this.visitAll(node.body);
        this.guarded = guarded;
        this.visitBranches(undefined, node.rescues, []);
        return void this.visitAll(node.ensure);
      }
      case "super":
        this.supers.push({
          file: this.file,
          node,
          unit: this.unit,
          region: this.region,
          conditional: this.conditional,
        });
        return void forEachChild(node, this.visitChild);
      case "return":
      case "next":
      case "break":
        this.visit(node.value);
        this.mayHaveLeft = true;
        return undefined;
      default:
        return void forEachChild(node, this.visitChild);
    }
  }

  private visitBranches(test: Node | undefined, first: readonly Node[], second: readonly Node[]): void {
    const { guarded } = this;
    if (test) this.visit(test);
    this.guarded ||= test !== undefined && testsSelf(test);
    this.branchDepth++;
    this.visitAll(first);
    this.visitAll(second);
    this.branchDepth--;
    // After `return unless is_a?(Class)`, the rest of the method is guarded too.
    if (!this.mayHaveLeft) this.guarded = guarded;
  }

  private visitDefined(node: Node): void {
    if (node.kind === "ivar" || node.kind === "cvar") this.addVariable(node, "test", undefined);
    else if (node.kind === "sequence") for (const item of node.items) this.visitDefined(item);
  }

  private addVariable(node: VariableNode, access: AccessKind, statement: Node | undefined): void {
    const { file, unit, region, conditional } = this;
    this.variables.push({
      file,
      node,
      unit,
      region,
      conditional,
      name: node.name,
      access,
      holders: node.kind === "ivar" && !region.assumed && !region.onRelation ? region.selves : undefined,
      statement,
    });
  }

  private addCall(node: CallNode, called: Pick<CallUse, "name" | "args" | "symbol" | "receivers" | "onSelf">): CallUse {
    const { file, unit, region, conditional, guarded } = this;
    const { name, args, symbol, receivers, onSelf } = called;
    const use = { file, node, unit, region, conditional, name, args, symbol, receivers, onSelf, guarded };
    this.calls.push(use);
    return use;
  }

  /** `instance_variable_get(:@x)` and its kin. */
  private addReflection({ file, node, unit, region, conditional, name: method, args, receivers }: CallUse): void {
    const access = args.length > 0 ? REFLECTION.get(method) : undefined;
    const name = access && literalName(args[0]);
    if (!access || !name) return;
    this.variables.push({ file, node, unit, region, conditional, name, access, holders: receivers, statement: node });
  }

  /** In `@x[k] << v`, the change reaches `@x`. */
  private visitReceiver(receiver: Node, mutation: Node | undefined): Selves | undefined {
    if (mutation && (receiver.kind === "ivar" || receiver.kind === "cvar"))
      return void this.addVariable(receiver, "mutate", mutation);
    return mutation && receiver.kind === "call" && receiver.name === "[]"
      ? this.visitCall(receiver, "read", mutation)
      : (this.visit(receiver) ?? this.literal(receiver));
  }

  private literal(node: Node): Selves | undefined {
    const name = node.kind === "number" && !/^[\d_]+$/.test(node.text) ? undefined : LITERAL_CLASSES.get(node.kind);
    return name === undefined ? undefined : selvesIn([this.graph.core(name)], true);
  }

  private implicitReceivers(name: string): Selves | undefined {
    return this.region.onRelation && relationHas(name) ? undefined : this.region.selves;
  }

  /** The calls that a call makes on the author's behalf, as `map(&:total)` and `before_save :round_total` do. */
  private addSymbolCalls(use: CallUse): void {
    const { graph, guarded } = this;
    const { node } = use;
    for (const each of symbolCallsIn(node)) {
      const target = targetOfSymbol(graph, use, each);
      if (target) this.addCall(node, { name: each.symbol.text, args: NONE, symbol: each.symbol, ...target });
    }
    for (const { symbol, receivers, isCalled } of symbolsOfMacro(graph, node)) {
      this.guarded = guarded || !isCalled;
      this.addCall(node, { name: symbol.text, args: NONE, symbol, receivers, onSelf: true });
    }
    this.guarded = guarded;
  }

  private visitCall(node: CallNode, role: "read" | "target" | "both", mutation?: Node): Selves | undefined {
    const sent = sentName(node);
    const name = sent ?? node.name;
    const args = sent === undefined ? node.args : node.args.slice(1);
    const receivers = node.receiver
      ? this.visitReceiver(node.receiver, mutation ?? (isMutator(name) ? node : undefined))
      : this.implicitReceivers(name);
    const symbol = sent === undefined ? undefined : node.args[0];
    const onSelf = !node.receiver || node.receiver.kind === "self";
    const use = this.addCall(node, { name: role === "target" ? `${name}=` : name, args, symbol, receivers, onSelf });
    if (role === "both") this.addCall(node, { ...use, name: `${name}=` });
    this.addSymbolCalls(use);
    for (const [block, known] of blocksOfMacro(this.graph, node)) (this.macroBlocks ??= new Map()).set(block, known);
    this.visitAll(node.args);
    if (node.block?.kind === "block") this.visitBlock(node.block, use);
    else if (node.block) this.visit(node.block);
    this.addReflection(use);
    return receivers && resultOf(name, receivers);
  }

  private visitTarget(target: Node, statement: AssignNode, value: Selves | undefined): void {
    const { operator } = statement;
    if (target.kind === "ivar" || target.kind === "cvar")
      this.addVariable(target, operator === "" ? "write" : operator === "||" ? "default" : "update", statement);
    else if (target.kind === "call") this.visitCall(target, operator === "" ? "target" : "both", statement);
    else if (target.kind === "targets")
      for (const item of target.items)
        this.visitTarget(item.kind === "splat" ? item.value : item, statement, undefined);
    else if (target.kind === "local" && (value || this.locals)) {
      this.stability ??= stableLocals(this.file.unit(this.unit));
      (this.locals ??= new Map()).set(target.name, this.stability.has(target.name) ? value : undefined);
    }
  }

  private visitAssignment(node: AssignNode): Selves | undefined {
    const value = this.visit(node.value);
    this.visitTarget(node.target, node, value);
    return node.operator === "" ? value : undefined;
  }

  private within(region: Region, node: Node, branchDepth: number): void {
    const saved = {
      region: this.region,
      branchDepth: this.branchDepth,
      mayHaveLeft: this.mayHaveLeft,
      guarded: this.guarded,
    };
    if (region !== this.region) this.regions.push(region);
    this.region = region;
    this.branchDepth = branchDepth;
    if (node.kind === "block" || node.kind === "lambda") forEachChild(node, this.visitChild);
    else if ("body" in node) this.visitAll(node.body);
    this.region = saved.region;
    this.branchDepth = saved.branchDepth;
    this.guarded = saved.guarded;
    if (region !== saved.region) this.mayHaveLeft = saved.mayHaveLeft;
  }

  private visitBlock(node: BlockNode, call: CallUse | undefined): void {
    const { guarded, region: outer } = this;
    const known = this.macroBlocks?.get(node);
    // Inside a test framework's block, a lambda is mostly what the test expects to raise.
    this.guarded ||=
      call && call.name !== "lambda" && call.name !== "proc"
        ? expectsError(call.name)
        : this.unit === 0 && outer.selves === undefined;
    const region = known
      ? { node, scopes: outer.scopes, methods: NONE, outer, ...known }
      : blockRegion(this.graph, node, call, outer);
    this.within(region, node, this.branchDepth + 1);
    this.guarded = guarded;
  }

  private visitNamespace(node: NamespaceNode): void {
    const subject = node.kind === "singleton-class" ? this.visit(node.subject) : undefined;
    if (node.superclass) this.visit(node.superclass);
    const { locals } = this;
    this.locals = undefined;
    this.within(namespaceRegion(this.graph, this.file, node, subject, this.region), node, this.branchDepth);
    this.locals = locals;
  }
}

/** An array that has grown keeps spare room, which over all the methods of a project is a tenth of our memory. */
function exactly<T>(items: readonly T[]): readonly T[] {
  return items.length > 0 ? items.slice() : NONE;
}

/** `region` is that of the unit as a whole. */
export function resolveUnit(graph: Graph, file: SourceFile, unit: number, region: Region): UnitUses {
  const { regions, calls, variables, supers } = new Resolver(graph, file, unit, region);
  return { regions: exactly(regions), calls: exactly(calls), variables: exactly(variables), supers: exactly(supers) };
}
