import { CALL_STYLES, KINDS } from "./kinds";
import { type BlockNode, type CallNode, type Node, PARAMETER_ROLES } from "./nodes";
import { type Outline, Trait } from "./outline";
import { callRole, mayShowClass, sentName } from "./receivers";
import { RESHAPING_METHODS } from "./reshaping";
import { nameWord, Role } from "./roles";
import { roleOfSymbolCall, symbolCallsIn } from "./symbol-calls";
import { Words } from "./words";

const KIND_NUMBERS = new Map(KINDS.map((kind, number) => [kind, number]));

const code = new Words();
const spans = new Words();

class Encoder {
  readonly strings = new Map<string, number>();
  readonly units: number[] = [];
  private readonly parents: number[] = [];
  private unit = 0;
  private traits = 0;
  private blockDepth = 0;
  /** The locals of this unit that have been assigned something whose class the code may show. */
  private readonly shown = new Set<string>();

  writeUnit(root: BlockNode): void {
    this.units.push(code.length, spans.length, this.parents[this.unit] ?? 0);
    this.traits = root.parameters.some(({ role }) => role === "block") ? Trait.takesBlock : 0;
    this.blockDepth = -1;
    if (this.shown.size > 0) this.shown.clear();
    this.write(root, false);
    this.units.push(this.traits);
    this.unit++;
  }

  private text(value: string, role: Role): void {
    let index = this.strings.get(value);
    if (index === undefined) this.strings.set(value, (index = this.strings.size));
    code.push(nameWord(index, role));
  }

  private list(nodes: readonly Node[], assigned: boolean): void {
    code.push(nodes.length);
    for (const each of nodes) this.write(each, assigned);
  }

  /** The names that a call is also known by come before its own: the `x` of `send(:x)`, `&:x` and `a.x ||= 1`. */
  private call(node: CallNode, assigned: boolean): void {
    const sent = sentName(node);
    const role = callRole(node, this.shown);
    if (RESHAPING_METHODS.has(sent ?? node.name)) this.traits |= Trait.reshapes;
    spans.push(node.nameStart);
    for (const { symbol, on } of symbolCallsIn(node)) this.text(symbol.text, roleOfSymbolCall(on, role));
    if (assigned) this.text(`${sent ?? node.name}=`, role);
    if (sent !== undefined) this.text(sent, role);
    this.text(node.name, sent === undefined ? role : Role.other);
    this.write(node.receiver, false);
    this.list(node.args, false);
    this.write(node.block, false);
    code.push(CALL_STYLES.indexOf(node.style));
  }

  /** @param assigned Whether the node is the target of an assignment. */
  private write(node: Node | undefined, assigned: boolean): void {
    if (!node) return void code.push(0);
    const { kind } = node;
    code.push(KIND_NUMBERS.get(kind) ?? 0);
    spans.push(node.start);
    spans.push(node.end);
    switch (kind) {
      case "call":
        return this.call(node, assigned);
      case "local":
        return this.text(node.name, assigned ? Role.assignedLocal : Role.other);
      case "string":
      case "symbol":
        return this.text(node.text, Role.literal);
      case "ivar":
      case "cvar":
        return this.text(node.name, !assigned ? Role.read : this.blockDepth > 0 ? Role.blockWrite : Role.write);
      case "number":
      case "regexp":
        return this.text(node.text, Role.other);
      case "global":
        return this.text(node.name, Role.other);
      case "nil":
      case "true":
      case "false":
      case "self":
      case "root":
      case "file":
      case "unparsed":
        return;
      case "array":
      case "hash":
      case "template":
      case "symbol-template":
      case "sequence":
      case "opaque":
      case "targets":
      case "undef":
      case "yield":
        if (kind === "yield") this.traits |= Trait.yields;
        return this.list(node.items, assigned);
      case "splat":
      case "double-splat":
      case "block-pass":
      case "not":
      case "defined":
      case "return":
      case "next":
      case "break":
        return this.write(node.value, assigned);
      case "pair":
      case "and":
      case "or":
      case "alias":
        if (kind === "alias") this.traits |= Trait.reshapes;
        this.write(node.left, false);
        return this.write(node.right, false);
      case "constant":
        this.text(node.name, Role.other);
        return this.write(node.scope, false);
      case "assign":
        this.write(node.value, false);
        this.text(node.operator, Role.other);
        if (node.target.kind === "local" && mayShowClass(node.value, this.shown)) this.shown.add(node.target.name);
        // `@x += 1` needs a value before it gives one, so it counts as a read.
        return this.write(
          node.target,
          node.operator === "" ||
            node.operator === "||" ||
            (node.target.kind !== "ivar" && node.target.kind !== "cvar"),
        );
      case "super":
        this.traits |= Trait.callsSuper;
        code.push(node.args ? 1 : 0);
        if (node.args) this.list(node.args, false);
        return this.write(node.block, false);
      case "parameter":
        this.text(node.name, Role.other);
        code.push(PARAMETER_ROLES.indexOf(node.role));
        return this.write(node.value, false);
      case "block":
      case "lambda":
        this.blockDepth++;
        this.list(node.parameters, false);
        this.list(node.body, false);
        return void this.blockDepth--;
      case "def":
        this.traits |= Trait.reshapes;
        this.parents[node.unit] = this.unit;
        spans.push(node.nameStart);
        this.text(node.name, Role.definition);
        this.write(node.target, false);
        return void code.push(node.unit);
      case "class":
      case "module":
      case "singleton-class":
        this.traits |= Trait.opensBody;
        this.write(node.subject, false);
        this.write(node.superclass, false);
        return this.list(node.body, false);
      case "if":
        this.write(node.test, false);
        this.list(node.then, false);
        return this.list(node.otherwise, false);
      case "clause":
      case "loop":
        this.list(node.tests, false);
        return this.list(node.body, false);
      case "case":
        this.write(node.subject, false);
        this.list(node.clauses, false);
        return this.list(node.otherwise, false);
      case "begin":
        this.list(node.body, false);
        this.list(node.rescues, false);
        return this.list(node.ensure, false);
    }
  }
}

/** Flattens the units of a file into the arrays of an outline. `decode.ts` reads them in the same order. */
export function encodeUnits(roots: readonly BlockNode[]): Pick<Outline, "strings" | "code" | "spans" | "units"> {
  code.length = spans.length = 0;
  const encoder = new Encoder();
  for (const root of roots) encoder.writeUnit(root);
  return {
    strings: [...encoder.strings.keys()],
    code: code.toArray(),
    spans: spans.toArray(),
    units: new Int32Array(encoder.units),
  };
}
