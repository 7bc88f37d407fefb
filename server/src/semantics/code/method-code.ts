import { ancestorsOf } from "../../graph/ancestors";
import { type Method, originalOf } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import type { BlockNode, DefNode, Node } from "../../syntax/nodes";
import { stringsIn, Trait } from "../../syntax/outline";
import { sentName } from "../../syntax/receivers";
import type { Site, SourceFile } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import type { Program } from "../program";

const METHOD_OBJECT_CALLS = ["bind", "bind_call", "super_method"];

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

export function callsSuper(method: Method): boolean {
  const { body } = originalOf(method);
  if (body.kind === "block") return contains(body.closure.site.node, ({ kind }) => kind === "super");
  return body.kind === "def" && body.site.file.has(body.site.node.unit, Trait.callsSuper);
}

/** The name of the method that a node calls, through `send` too. */
export function calledName(node: Node): string | undefined {
  return node.kind === "call" ? (sentName(node) ?? node.name) : undefined;
}

/** Whether part of a method did not parse, so that we cannot say what it lacks. */
export function isDamaged(method: Method): boolean {
  const { file, node } = originalOf(method).site ?? {};
  return node !== undefined && file?.damage.some(({ start, end }) => start <= node.end && end >= node.start) === true;
}

/** Whether a method may run the one that it overrides: by `super`, or through a method object. */
export function mayPassOn(method: Method): boolean {
  const { body } = originalOf(method);
  if (callsSuper(method) || isDamaged(method)) return true;
  if (body.kind === "def" && !mayHold(body.site, METHOD_OBJECT_CALLS)) return false;
  return codeContains(
    method,
    (node) =>
      node.kind === "call" &&
      (METHOD_OBJECT_CALLS.includes(node.name) ||
        (node.name === "call" && node.receiver?.kind === "local" && body.kind === "block")),
  );
}

/** Whether instances of a class can still run a method under another name. */
export function survivesAsAlias(method: Method, lookup: Namespace): boolean {
  return ancestorsOf(lookup).some(({ methods }) =>
    [...methods.values()].some(
      (each) => each.body.kind === "alias" && each !== method && originalOf(each) === originalOf(method),
    ),
  );
}

/** Whether a method only ever raises, as one does that forbids a use. */
export function onlyRaises(method: Method): boolean {
  return codeOf(method)?.node.body.some((node) => node.kind === "call" && /^(raise|fail)$/.test(node.name)) === true;
}

/** Whether a method has every statement of another, word for word. What is done with the result of `super` counts each time. */
export function repeats(method: Method, other: Method): boolean {
  const [own, others] = [codeOf(method), codeOf(other)];
  if (!own || !others) return false;
  const textOf = (file: SourceFile, node: Node): string => file.slice(node).replace(/\s+/g, " ");
  const statements = new Set(own.node.body.map((node) => textOf(own.file, node)));
  return others.node.body.every(
    (node) =>
      node.kind === "super" ||
      (!contains(node, ({ kind }) => kind === "super") && statements.has(textOf(others.file, node))),
  );
}

/** The methods that the `def`s and `define_method` blocks of a file gave rise to: one list for each piece of code. */
export function methodsWrittenIn(program: Program, file: SourceFile): readonly (readonly Method[])[] {
  return program.memo(findWrittenMethods, file);
}

function findWrittenMethods(program: Program, file: SourceFile): (readonly Method[])[] {
  const { definitions } = program.graph.trace;
  const found: (readonly Method[])[] = [];
  for (let unit = 0; unit < file.unitCount; unit++) {
    const blocks = file.reshapes(unit)
      ? program
          .uses(file, unit)
          .regions.slice(1)
          .map(({ node }) => node)
      : [];
    for (const node of [file.defOf(unit), ...blocks]) {
      const methods = node && definitions.get(node);
      if (methods) found.push(methods);
    }
  }
  return found;
}

/** Whether one of some names occurs in a method, which takes no decoding. */
function mayHold({ file, node: { unit } }: Site<DefNode>, names: readonly string[]): boolean {
  return stringsIn(file.outlineFor(unit), unit).some((each) => names.includes(each));
}
