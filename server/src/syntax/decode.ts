import { Block, Declaration } from "./editable-nodes";
import { CALL_STYLES, KINDS } from "./kinds";
import {
  type BlockNode,
  type ClauseNode,
  type DefNode,
  type Node,
  PARAMETER_ROLES,
  type ParameterNode,
  type UnaryNode,
} from "./nodes";
import { type Outline, UnitField, unitField } from "./outline";
import { indexIn } from "./roles";

const NO_NODES: readonly never[] = [];

class Decoder {
  private at: number;
  private spanAt: number;

  constructor(
    private readonly outline: Outline,
    unit: number,
    private readonly defs: (DefNode | undefined)[],
  ) {
    this.at = unitField(outline, unit, UnitField.code);
    this.spanAt = unitField(outline, unit, UnitField.spans);
  }

  private word(): number {
    return this.outline.code[this.at++] ?? 0;
  }

  private offset(): number {
    return this.outline.spans[this.spanAt++] ?? 0;
  }

  private text(): string {
    return this.outline.strings[indexIn(this.word())] ?? "";
  }

  /** The last of the names that a call is known by is its own. */
  private callName(): string {
    while ((this.outline.code[this.at + 1] ?? 0) < 0) this.at++;
    return this.text();
  }

  private list<T extends Node>(): readonly T[] {
    const length = this.word();
    if (length === 0) return NO_NODES;
    const nodes = new Array<T>(length);
    for (let index = 0; index < length; index++) nodes[index] = this.node<T>();
    return nodes;
  }

  node<T extends Node | undefined = Node>(): T {
    return this.optional() as T;
  }

  private optional(): Node | undefined {
    const kind = KINDS[this.word()];
    if (kind === undefined) return undefined;
    const start = this.offset();
    const end = this.offset();
    switch (kind) {
      case "call":
        return {
          kind,
          start,
          end,
          nameStart: this.offset(),
          name: this.callName(),
          receiver: this.optional(),
          args: this.list(),
          block: this.node<BlockNode | UnaryNode | undefined>(),
          style: CALL_STYLES[this.word()] ?? "plain",
        };
      case "local":
      case "ivar":
      case "cvar":
      case "global":
        return { kind, start, end, name: this.text() };
      case "string":
      case "symbol":
      case "number":
      case "regexp":
        return { kind, start, end, text: this.text() };
      case "constant":
        return { kind, start, end, name: this.text(), scope: this.optional() };
      case "nil":
      case "true":
      case "false":
      case "self":
      case "root":
      case "file":
      case "unparsed":
        return { kind, start, end };
      case "array":
      case "hash":
      case "template":
      case "symbol-template":
      case "sequence":
      case "opaque":
      case "targets":
      case "undef":
      case "yield":
        return { kind, start, end, items: this.list() };
      case "splat":
      case "double-splat":
      case "block-pass":
      case "not":
      case "defined":
      case "return":
      case "next":
      case "break":
        return { kind, start, end, value: this.node() };
      case "pair":
      case "and":
      case "or":
      case "alias":
        return { kind, start, end, left: this.node(), right: this.node() };
      case "assign":
        return { kind, start, end, value: this.node(), operator: this.text(), target: this.node() };
      case "super":
        return {
          kind,
          start,
          end,
          args: this.word() ? this.list() : undefined,
          block: this.node<BlockNode | UnaryNode | undefined>(),
        };
      case "parameter":
        return {
          kind,
          start,
          end,
          name: this.text(),
          role: PARAMETER_ROLES[this.word()] ?? "required",
          value: this.optional(),
        };
      case "block":
      case "lambda":
        return new Block(kind, start, end, this.list<ParameterNode>(), this.list());
      case "def": {
        const def: DefNode = {
          kind,
          start,
          end,
          nameStart: this.offset(),
          name: this.text(),
          target: this.optional(),
          unit: this.word(),
        };
        return (this.defs[def.unit] = def);
      }
      case "class":
      case "module":
      case "singleton-class":
        return new Declaration(kind, start, end, this.node(), this.optional(), this.list());
      case "if":
        return { kind, start, end, test: this.node(), then: this.list(), otherwise: this.list() };
      case "clause":
      case "loop":
        return { kind, start, end, tests: this.list(), body: this.list() };
      case "case":
        return { kind, start, end, subject: this.optional(), clauses: this.list<ClauseNode>(), otherwise: this.list() };
      case "begin":
        return { kind, start, end, body: this.list(), rescues: this.list<ClauseNode>(), ensure: this.list() };
    }
  }
}

/** Rebuilds the nodes of one unit. Each `def` in it is also stored in `defs`, under the number of its own unit. */
export function decodeUnit(outline: Outline, unit: number, defs: (DefNode | undefined)[]): BlockNode {
  return new Decoder(outline, unit, defs).node<BlockNode>();
}

/** The constant such as `A::B` whose code starts at a word, without offsets. Undefined if anything else stands there. */
export function constantAtWord(outline: Outline, code: Int32Array, at: number): Node | undefined {
  const kind = KINDS[code[at] ?? 0];
  if (kind === "root") return { kind, start: 0, end: 0 };
  if (kind !== "constant") return undefined;
  const scope = constantAtWord(outline, code, at + 2);
  return scope || code[at + 2] === 0
    ? { kind, start: 0, end: 0, name: outline.strings[indexIn(code[at + 1] ?? 0)] ?? "", scope }
    : undefined;
}
