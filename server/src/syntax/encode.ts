import { CALL_STYLES, KINDS } from "./kinds";
import { type BlockNode, literalName, type Node, PARAMETER_ROLES } from "./nodes";
import type { Outline } from "./outline";
import { RESHAPING_METHODS, SEND_METHODS } from "./reshaping";

const KIND_NUMBERS = new Map(KINDS.map((kind, number) => [kind, number]));

/** Flattens the units of a file into the arrays of an outline. `decode.ts` reads them in the same order. */
export function encodeUnits(roots: readonly BlockNode[]): Pick<Outline, "strings" | "code" | "spans" | "units"> {
  const strings = new Map<string, number>();
  const code: number[] = [];
  const spans: number[] = [];
  const units: number[] = [];
  const parents = new Map<number, number>();
  let unit = 0;
  let reshapes = false;

  function text(value: string): void {
    let index = strings.get(value);
    if (index === undefined) strings.set(value, (index = strings.size));
    code.push(~index);
  }

  function list(nodes: readonly Node[]): void {
    code.push(nodes.length);
    for (const each of nodes) write(each);
  }

  function write(node: Node | undefined): void {
    if (!node) return void code.push(0);
    code.push(KIND_NUMBERS.get(node.kind) ?? 0);
    spans.push(node.start, node.end);
    switch (node.kind) {
      case "nil": case "true": case "false": case "self": case "root": case "file": case "unparsed":
        return;
      case "string": case "symbol": case "number": case "regexp":
        return text(node.text);
      case "local": case "ivar": case "cvar": case "global":
        return text(node.name);
      case "array": case "hash": case "template": case "symbol-template": case "sequence":
      case "opaque": case "targets": case "undef": case "yield":
        return list(node.items);
      case "splat": case "double-splat": case "block-pass": case "not": case "defined": case "return": case "next": case "break":
        return write(node.value);
      case "pair": case "and": case "or": case "alias":
        reshapes ||= node.kind === "alias";
        write(node.left);
        return write(node.right);
      case "constant":
        text(node.name);
        return write(node.scope);
      case "assign":
        write(node.target);
        text(node.operator);
        return write(node.value);
      case "call":
        reshapes ||= RESHAPING_METHODS.has(SEND_METHODS.has(node.name) ? (literalName(node.args[0]) ?? "") : node.name);
        spans.push(node.nameStart);
        write(node.receiver);
        text(node.name);
        list(node.args);
        write(node.block);
        return void code.push(CALL_STYLES.indexOf(node.style));
      case "super":
        code.push(node.args ? 1 : 0);
        if (node.args) list(node.args);
        return write(node.block);
      case "parameter":
        text(node.name);
        code.push(PARAMETER_ROLES.indexOf(node.role));
        return write(node.value);
      case "block": case "lambda":
        list(node.parameters);
        return list(node.body);
      case "def":
        reshapes = true;
        parents.set(node.unit, unit);
        spans.push(node.nameStart);
        text(node.name);
        write(node.target);
        return void code.push(node.unit);
      case "class": case "module": case "singleton-class":
        write(node.subject);
        write(node.superclass);
        return list(node.body);
      case "if":
        write(node.test);
        list(node.then);
        return list(node.otherwise);
      case "clause": case "loop":
        list(node.tests);
        return list(node.body);
      case "case":
        write(node.subject);
        list(node.clauses);
        return list(node.otherwise);
      case "begin":
        list(node.body);
        list(node.rescues);
        return list(node.ensure);
    }
  }

  for (const root of roots) {
    units.push(code.length, spans.length, parents.get(unit) ?? 0);
    reshapes = false;
    write(root);
    units.push(Number(reshapes));
    unit++;
  }
  return { strings: [...strings.keys()], code: new Int32Array(code), spans: new Int32Array(spans), units: new Int32Array(units) };
}
