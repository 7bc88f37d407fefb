import { ancestorsOf } from "../graph/ancestors";
import { type Method, originalOf } from "../graph/method";
import type { Namespace } from "../graph/namespace";
import { type BlockNode, literalName, type Node } from "../syntax/nodes";
import { SEND_METHODS } from "../syntax/reshaping";
import type { Site, SourceFile } from "../syntax/source-file";
import { contains } from "../syntax/walk";
import type { Program } from "./program";

const CALLS_METHOD_OBJECT = /^(bind|bind_call|super_method)$/;

/** The parameters and body that run for a method, if `def` or `define_method` made it. */
export function codeOf(method: Method): Site<BlockNode> | undefined {
  const { body } = originalOf(method);
  if (body.kind === "def") return { file: body.site.file, node: body.site.file.unit(body.site.node.unit) };
  return body.kind === "block" ? body.closure.site : undefined;
}

export function codeContains(method: Method, test: (node: Node) => boolean): boolean {
  const code = codeOf(method);
  return code !== undefined && contains(code.node, test);
}

/** By the code's node, which an edit replaces. */
const superCallers = new WeakMap<Node, boolean>();

export function callsSuper(method: Method): boolean {
  const code = codeOf(method)?.node;
  if (code && !superCallers.has(code)) superCallers.set(code, contains(code, ({ kind }) => kind === "super"));
  return code !== undefined && superCallers.get(code) === true;
}

/** The name of the method that a node calls, through `send` too. */
export function calledName(node: Node): string | undefined {
  if (node.kind !== "call") return undefined;
  return (SEND_METHODS.has(node.name) ? literalName(node.args[0]) : undefined) ?? node.name;
}

/** Whether part of a method did not parse, so that we cannot say what it lacks. */
export function isDamaged(method: Method): boolean {
  const { file, node } = originalOf(method).site ?? {};
  return node !== undefined && file?.outline.damage.some(({ start, end }) => start <= node.end && end >= node.start) === true;
}

/** Whether a method may run the one that it overrides: by `super`, or through a method object. */
export function mayPassOn(method: Method): boolean {
  return isDamaged(method) || codeContains(method, (node) => node.kind === "super" || (node.kind === "call"
    && (CALLS_METHOD_OBJECT.test(node.name) || (node.name === "call" && node.receiver?.kind === "local" && originalOf(method).body.kind === "block"))));
}

/** Whether instances of a class can still run a method under another name. */
export function survivesAsAlias(method: Method, lookup: Namespace): boolean {
  return ancestorsOf(lookup).some(({ methods }) => [...methods.values()].some((each) => each.body.kind === "alias" && each !== method && originalOf(each) === originalOf(method)));
}

/** Whether a method only ever raises, as one does that forbids a use. */
export function onlyRaises(method: Method): boolean {
  return codeOf(method)?.node.body.some((node) => node.kind === "call" && /^(raise|fail)$/.test(node.name)) === true;
}

/** The methods that the `def`s and `define_method` blocks of a file gave rise to: one list for each piece of code. */
export function methodsWrittenIn(program: Program, file: SourceFile): readonly (readonly Method[])[] {
  return program.memo(findWrittenMethods, file);
}

function findWrittenMethods(program: Program, file: SourceFile): Method[][] {
  const { definitions } = program.graph.trace;
  const found: Method[][] = [];
  for (let unit = 0; unit < file.unitCount; unit++) {
    const blocks = file.reshapes(unit) ? program.uses(file, unit).regions.slice(1).map(({ node }) => node) : [];
    for (const node of [file.defOf(unit), ...blocks]) {
      const methods = node && definitions.get(node);
      if (methods) found.push(methods);
    }
  }
  return found;
}
