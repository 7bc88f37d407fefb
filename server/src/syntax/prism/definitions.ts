import * as prism from "@ruby/prism/src/nodes.js";
import { implicitParameters } from "../implicit-parameters";
import type { NamespaceNode, Node, ParameterNode } from "../nodes";
import { translateBody } from "./control-flow";
import { type PrismNode, translating, type Translation, type TranslatorEntry } from "./translation";

function parametersFor(translation: Translation, node: PrismNode): ParameterNode[] {
  const one = (role: ParameterNode["role"], name: string, value?: PrismNode): ParameterNode[] => [
    { kind: "parameter", ...translation.span(node), name, role, value: value && translation.node(value) },
  ];
  if (node instanceof prism.RequiredParameterNode) return one("required", node.name);
  if (node instanceof prism.BlockLocalVariableNode) return one("required", node.name);
  if (node instanceof prism.MultiTargetNode) return one("destructured", "", node);
  if (node instanceof prism.OptionalParameterNode) return one("optional", node.name, node.value);
  if (node instanceof prism.RequiredKeywordParameterNode) return one("keyword", node.name);
  if (node instanceof prism.OptionalKeywordParameterNode) return one("keyword", node.name, node.value);
  if (node instanceof prism.RestParameterNode) return one("rest", node.name ?? "*");
  if (node instanceof prism.KeywordRestParameterNode) return one("keyword-rest", node.name ?? "**");
  if (node instanceof prism.BlockParameterNode) return one("block", node.name ?? "&");
  if (node instanceof prism.ForwardingParameterNode) return [...one("rest", "*"), ...one("block", "&")];
  // A list of parameters; or `**nil`, which has no children.
  return node.compactChildNodes().flatMap((child) => parametersFor(translation, child));
}

function blockParameters(translation: Translation, node: prism.BlockNode | prism.LambdaNode): ParameterNode[] {
  const { parameters } = node;
  const { start } = translation.span(node);
  if (parameters instanceof prism.ItParametersNode) return implicitParameters("it", start);
  if (parameters instanceof prism.NumberedParametersNode) return implicitParameters(`_${parameters.maximum}`, start);
  return parameters ? parametersFor(translation, parameters) : [];
}

function translateDef(translation: Translation, node: prism.DefNode): Node {
  const { units } = translation;
  const span = translation.span(node);
  const name = translation.span(node.nameLoc);
  const target = translation.optional(node.receiver);
  // The number is taken first, so that a method comes before those defined inside it.
  const unit = units.length++;
  const parameters = node.parameters ? parametersFor(translation, node.parameters) : [];
  units[unit] = {
    kind: "block",
    start: name.end,
    end: span.end,
    parameters,
    body: translateBody(translation, node.body),
  };
  return { kind: "def", ...span, nameStart: name.start, name: translation.text(node.nameLoc), target, unit };
}

function namespace(
  translation: Translation,
  kind: NamespaceNode["kind"],
  node: prism.ClassNode | prism.ModuleNode | prism.SingletonClassNode,
  subject: PrismNode,
): Node {
  return {
    kind,
    ...translation.span(node),
    subject: translation.node(subject),
    superclass: node instanceof prism.ClassNode ? translation.optional(node.superclass) : undefined,
    body: translateBody(translation, node.body),
  };
}

export const DEFINITION_TRANSLATORS: readonly TranslatorEntry[] = [
  ...translating([prism.DefNode], translateDef),
  ...translating([prism.BlockNode, prism.LambdaNode], (translation, node) => ({
    kind: node instanceof prism.LambdaNode ? "lambda" : "block",
    ...translation.span(node),
    parameters: blockParameters(translation, node),
    body: translateBody(translation, node.body),
  })),
  ...translating([prism.ClassNode], (translation, node) => namespace(translation, "class", node, node.constantPath)),
  ...translating([prism.ModuleNode], (translation, node) => namespace(translation, "module", node, node.constantPath)),
  ...translating([prism.SingletonClassNode], (translation, node) =>
    namespace(translation, "singleton-class", node, node.expression),
  ),
  ...translating([prism.AliasMethodNode], (translation, node) => ({
    kind: "alias",
    ...translation.span(node),
    left: translation.node(node.newName),
    right: translation.node(node.oldName),
  })),
  ...translating([prism.UndefNode], (translation, node) =>
    translation.list("undef", node, translation.nodes(node.names)),
  ),
];
