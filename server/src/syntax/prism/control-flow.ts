import * as prism from "@ruby/prism/src/nodes.js";
import { bindUnknown } from "../lower/assignments";
import type { ClauseNode, Node, UnaryNode } from "../nodes";
import { type PrismNode, translating, type Translation, type Translator, type TranslatorEntry } from "./translation";

/** The nodes whose children are patterns too. A guard is an `if` or `unless` around its pattern. */
const PATTERN_PARTS = [
  prism.ArrayPatternNode,
  prism.FindPatternNode,
  prism.HashPatternNode,
  prism.AlternationPatternNode,
  prism.CapturePatternNode,
  prism.AssocNode,
  prism.AssocSplatNode,
  prism.SplatNode,
  prism.ImplicitNode,
  prism.ParenthesesNode,
  prism.StatementsNode,
  prism.IfNode,
  prism.UnlessNode,
];

/** A pattern of `case ... in`, reduced to the locals that it binds and the expressions that it reads. */
function pattern(translation: Translation, node: PrismNode): Node {
  if (node instanceof prism.LocalVariableTargetNode) return bindUnknown(translation.node(node));
  if (!PATTERN_PARTS.some((each) => node instanceof each))
    return translation.list("opaque", node, [translation.node(node)]);
  const inTextOrder = node.compactChildNodes().sort((a, b) => a.location.startOffset - b.location.startOffset);
  return translation.list(
    "opaque",
    node,
    inTextOrder.map((child) => pattern(translation, child)),
  );
}

function rescueClauses(translation: Translation, first: prism.RescueNode | null): ClauseNode[] {
  const clauses: ClauseNode[] = [];
  for (let node = first; node; node = node.subsequent) {
    const tests = translation.nodes(node.exceptions);
    const error = node.reference ? [bindUnknown(translation.node(node.reference))] : [];
    const body = [...error, ...translateBody(translation, node.statements)];
    // Prism's node covers the later clauses too.
    const { start, end } = translation.span(node.keywordLoc);
    clauses.push({ kind: "clause", start, end: (body.at(-1) ?? tests.at(-1))?.end ?? end, tests, body });
  }
  return clauses;
}

function guardedBody(translation: Translation, node: prism.BeginNode): Node[] {
  const main = translateBody(translation, node.statements);
  const rescues = rescueClauses(translation, node.rescueClause);
  const otherwise = translateBody(translation, node.elseClause);
  const ensure = translateBody(translation, node.ensureClause);
  const firstClause = node.rescueClause ?? node.ensureClause;
  if (!firstClause) return main;
  // Without `begin`, Prism's node covers the whole method or block.
  const inner = {
    start: main[0]?.start ?? translation.span(firstClause).start,
    end: [...main, ...rescues, ...otherwise, ...ensure].at(-1)?.end ?? translation.span(firstClause).start,
  };
  const span = node.beginKeywordLoc ? translation.span(node) : inner;
  return [{ kind: "begin", ...span, body: [...main, ...otherwise], rescues, ensure }];
}

/** The statements of a body. With `rescue` or `ensure` clauses, they are one `begin` node. */
export function translateBody(translation: Translation, node: PrismNode | null): Node[] {
  if (!node) return [];
  if (node instanceof prism.ElseNode || node instanceof prism.EnsureNode)
    return translateBody(translation, node.statements);
  if (node instanceof prism.BeginNode && !node.beginKeywordLoc) return guardedBody(translation, node);
  const statements = node instanceof prism.StatementsNode ? node.body : [node];
  return statements.flatMap((each) => {
    const statement = translation.node(each);
    // The identifier that a blanked region left may have been taken for the name of a method or parameter.
    const unparsed = translation.blanked.takeIn(statement.start, statement.end);
    return unparsed ? [statement, unparsed] : statement;
  });
}

function caseClause(translation: Translation, node: prism.WhenNode | prism.InNode): ClauseNode {
  const tests =
    node instanceof prism.WhenNode ? translation.nodes(node.conditions) : [pattern(translation, node.pattern)];
  return { kind: "clause", ...translation.span(node), tests, body: translateBody(translation, node.statements) };
}

function jump(kind: UnaryNode["kind"]): Translator<prism.ReturnNode | prism.NextNode | prism.BreakNode> {
  return (translation, node) => {
    const span = translation.span(node);
    const args = translation.nodes(node.arguments_?.arguments_);
    const [first = { kind: "nil", start: span.end, end: span.end } as const] = args;
    const several = args.length > 1 || first.kind === "splat";
    return { kind, ...span, value: several ? translation.list("array", node.arguments_ ?? node, args) : first };
  };
}

export const CONTROL_FLOW_TRANSLATORS: readonly TranslatorEntry[] = [
  ...translating([prism.IfNode], (translation, node) => ({
    kind: "if",
    ...translation.span(node),
    test: translation.node(node.predicate),
    then: translateBody(translation, node.statements),
    otherwise: translateBody(translation, node.subsequent),
  })),
  ...translating([prism.UnlessNode], (translation, node) => ({
    kind: "if",
    ...translation.span(node),
    test: translation.node(node.predicate),
    otherwise: translateBody(translation, node.statements),
    then: translateBody(translation, node.elseClause),
  })),
  ...translating([prism.AndNode, prism.OrNode], (translation, node) => ({
    kind: node instanceof prism.AndNode ? "and" : "or",
    ...translation.span(node),
    left: translation.node(node.left),
    right: translation.node(node.right),
  })),
  ...translating([prism.WhileNode, prism.UntilNode], (translation, node) => ({
    kind: "loop",
    ...translation.span(node),
    tests: [translation.node(node.predicate)],
    body: translateBody(translation, node.statements),
  })),
  ...translating([prism.ForNode], (translation, node) => ({
    kind: "loop",
    ...translation.span(node),
    tests: [bindUnknown(translation.node(node.index)), translation.node(node.collection)],
    body: translateBody(translation, node.statements),
  })),
  ...translating([prism.CaseNode, prism.CaseMatchNode], (translation, node) => ({
    kind: "case",
    ...translation.span(node),
    subject: translation.optional(node.predicate),
    clauses: node.conditions.map((each) => caseClause(translation, each as prism.WhenNode | prism.InNode)),
    otherwise: translateBody(translation, node.elseClause),
  })),
  ...translating([prism.MatchPredicateNode, prism.MatchRequiredNode], (translation, node) =>
    translation.list("opaque", node, [translation.node(node.value), pattern(translation, node.pattern)]),
  ),
  ...translating([prism.BeginNode], (translation, node) =>
    translation.list("sequence", node, guardedBody(translation, node)),
  ),
  ...translating([prism.ParenthesesNode], (translation, node) =>
    translation.list("sequence", node, translateBody(translation, node.body)),
  ),
  ...translating([prism.PreExecutionNode, prism.PostExecutionNode], (translation, node) => {
    const kind = node instanceof prism.PreExecutionNode ? "sequence" : "opaque";
    return translation.list(kind, node, translateBody(translation, node.statements));
  }),
  ...translating([prism.RescueModifierNode], (translation, node) => {
    const body = [translation.node(node.expression)];
    const handler = translation.node(node.rescueExpression);
    const clause: ClauseNode = { kind: "clause", start: handler.start, end: handler.end, tests: [], body: [handler] };
    return { kind: "begin", ...translation.span(node), body, rescues: [clause], ensure: [] };
  }),
  ...translating([prism.ReturnNode], jump("return")),
  ...translating([prism.NextNode], jump("next")),
  ...translating([prism.BreakNode], jump("break")),
];
