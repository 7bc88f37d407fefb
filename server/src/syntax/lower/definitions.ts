import { NONE } from "../flat-tree";
import { implicitParameters } from "../implicit-parameters";
import type { BlockNode, NamespaceNode, Node, ParameterNode } from "../nodes";
import { lowerTarget } from "./assignments";
import { lowerBody } from "./control-flow";
import type { Lowering } from "./lowering";

const ROLES: Readonly<Record<string, readonly [ParameterNode["role"], anonymous: string]>> = {
  optional_parameter: ["optional", ""],
  keyword_parameter: ["keyword", ""],
  splat_parameter: ["rest", "*"],
  hash_splat_parameter: ["keyword-rest", "**"],
  block_parameter: ["block", "&"],
};

function lowerParameters(lowering: Lowering, list: number): ParameterNode[] {
  const { tree } = lowering;
  const parameters: ParameterNode[] = [];
  const add = (node: number, role: ParameterNode["role"], name: string, value?: Node): void => {
    lowering.declare(name);
    parameters.push({ kind: "parameter", start: tree.start(node), end: tree.end(node), name, role, value });
  };
  for (let node = tree.first(list); node !== NONE; node = tree.next(node)) {
    const type = tree.type(node);
    const known = ROLES[type];
    const name = tree.first(node);
    if (type === "identifier") add(node, "required", lowering.text(node));
    else if (known)
      add(
        node,
        known[0],
        name === NONE ? known[1] : lowering.text(name),
        tree.next(name) === NONE ? undefined : lowering.lower(tree.next(name)),
      );
    else if (type === "destructured_parameter") add(node, "destructured", "", lowerTarget(lowering, node));
    else if (type === "forward_parameter") {
      add(node, "rest", "*");
      add(node, "block", "&");
    }
  }
  return parameters;
}

/** Parameters, if `first` is a list of them, and then a body. */
function lowerCode(lowering: Lowering, kind: BlockNode["kind"], first: number, start: number, end: number): BlockNode {
  const { tree } = lowering;
  const hasParameters = tree.type(first).endsWith("_parameters");
  const parameters = hasParameters ? lowerParameters(lowering, first) : [];
  let code = hasParameters ? tree.next(first) : first;
  if (kind === "lambda") code = tree.first(code);
  const type = tree.type(code);
  const body =
    code === NONE
      ? []
      : type === "body_statement" || type === "block_body"
        ? lowerBody(lowering, code)
        : [lowering.lower(code)];
  return { kind, start, end, parameters, body };
}

export function lowerBlock(lowering: Lowering, node: number): BlockNode {
  const { tree } = lowering;
  const kind = tree.type(node) === "lambda" ? "lambda" : "block";
  const implicit = tree.type(tree.first(node)).endsWith("_parameters") ? undefined : new Set<string>();
  const lower = (): BlockNode => lowerCode(lowering, kind, tree.first(node), tree.start(node), tree.end(node));
  const block = lowering.inScope("open", lower, implicit);
  const last = implicit?.size ? [...implicit].sort().at(-1) : undefined;
  return last ? { ...block, parameters: implicitParameters(last, block.start) } : block;
}

export function lowerDef(lowering: Lowering, node: number): Node {
  const { tree, units } = lowering;
  const singleton = tree.type(node) === "singleton_method";
  const target = singleton ? lowering.lower(tree.first(node)) : undefined;
  const name = singleton ? tree.next(tree.first(node)) : tree.first(node);
  const end = tree.end(node);
  // The number is taken first, so that a method comes before those defined inside it.
  const unit = units.length++;
  units[unit] = lowering.inScope("closed", () => lowerCode(lowering, "block", tree.next(name), tree.end(name), end));
  return {
    kind: "def",
    start: tree.start(node),
    end,
    nameStart: tree.start(name),
    name: lowering.text(name),
    target,
    unit,
  };
}

export function lowerNamespace(lowering: Lowering, kind: NamespaceNode["kind"], node: number): Node {
  const { tree } = lowering;
  const subject = lowering.lower(tree.first(node));
  let child = tree.next(tree.first(node));
  const superclass = tree.type(child) === "superclass" ? lowering.lower(tree.first(child)) : undefined;
  if (superclass) child = tree.next(child);
  return {
    kind,
    start: tree.start(node),
    end: tree.end(node),
    subject,
    superclass,
    body: lowering.inScope("closed", () => lowerBody(lowering, child)),
  };
}
