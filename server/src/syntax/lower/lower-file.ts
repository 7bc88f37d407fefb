import { BlankedRegions } from "../blanked-regions";
import { blockCommentsIn, directivesIn } from "../comments";
import { encodeUnits } from "../encode";
import { type FlatTree, NONE } from "../flat-tree";
import type { Node, Span } from "../nodes";
import type { Outline } from "../outline";
import { lowerAssignment, lowerPattern } from "./assignments";
import {
  lowerArguments,
  lowerBinary,
  lowerCall,
  lowerIdentifier,
  lowerIndex,
  lowerPrefixed,
  lowerUnary,
  variableNode,
} from "./calls";
import {
  lowerBody,
  lowerCase,
  lowerIf,
  lowerJump,
  lowerLoop,
  lowerModifier,
  lowerRescueModifier,
  lowerTernary,
} from "./control-flow";
import { lowerBlock, lowerDef, lowerNamespace } from "./definitions";
import {
  keepVerbatim,
  lowerHeredoc,
  lowerMethodName,
  lowerParts,
  lowerQuoted,
  lowerRegexp,
  textNode,
} from "./literals";
import { Lowering } from "./lowering";

function lowerConstant(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  const start = tree.start(node);
  const end = tree.end(node);
  if (tree.type(node) === "constant")
    return { kind: "constant", start, end, name: lowering.text(node), scope: undefined };
  const first = tree.first(node);
  const second = tree.next(first);
  if (second === NONE)
    return { kind: "constant", start, end, name: lowering.text(first), scope: { kind: "root", start, end: start } };
  return { kind: "constant", start, end, name: lowering.text(second), scope: lowering.lower(first) };
}

function lowerPair(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  const key = tree.first(node);
  // `{ "a-b": 1 }` has a symbol for its key.
  const isQuotedLabel = tree.type(key) === "string" && tree.token(node) === ":";
  const left = isQuotedLabel ? lowerQuoted(lowering, "symbol", key) : lowering.lower(key);
  // `{ x: }` is short for `{ x: x }`.
  const right = tree.next(key) === NONE ? lowerIdentifier(lowering, key) : lowering.lower(tree.next(key));
  return { kind: "pair", start: tree.start(node), end: tree.end(node), left, right };
}

function translate(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  const type = tree.type(node);
  switch (type) {
    case "identifier":
      return lowerIdentifier(lowering, node);
    case "call":
      return lowerCall(lowering, node);
    case "constant":
    case "scope_resolution":
      return lowerConstant(lowering, node);
    case "string":
    case "bare_string":
    case "chained_string":
      return lowerQuoted(lowering, "string", node);
    case "simple_symbol":
      return textNode(lowering, "symbol", node, lowering.source.slice(tree.start(node) + 1, tree.end(node)));
    case "instance_variable":
      return variableNode(lowering, "ivar", node);
    case "assignment":
    case "operator_assignment":
      return lowerAssignment(lowering, node);
    case "integer":
    case "float":
      return textNode(lowering, "number", node, lowering.text(node));
    case "binary":
      return lowerBinary(lowering, node);
    case "method":
    case "singleton_method":
      return lowerDef(lowering, node);
    case "element_reference":
      return lowerIndex(lowering, node);
    case "pair":
      return lowerPair(lowering, node);
    case "hash_key_symbol":
      return textNode(lowering, "symbol", node, lowering.text(node));
    case "nil":
    case "true":
    case "false":
    case "self":
    case "file":
      return lowering.keyword(type, node);
    case "if":
    case "unless":
      return lowerIf(lowering, node);
    case "if_modifier":
    case "unless_modifier":
    case "while_modifier":
    case "until_modifier":
      return lowerModifier(lowering, node);
    case "conditional":
      return lowerTernary(lowering, node);
    case "array":
    case "right_assignment_list":
    case "string_array":
    case "symbol_array":
      return lowering.list("array", node, lowerArguments(lowering, tree.first(node)).args);
    case "hash":
      return lowering.list("hash", node, lowering.lowerChildren(node));
    case "return":
    case "next":
    case "break":
      return lowerJump(lowering, type, node);
    case "unary":
      return lowerUnary(lowering, node);
    case "class":
    case "module":
      return lowerNamespace(lowering, type, node);
    case "singleton_class":
      return lowerNamespace(lowering, "singleton-class", node);
    case "parenthesized_statements":
    case "begin":
    case "begin_block":
      return lowering.list("sequence", node, lowerBody(lowering, node));
    case "splat_argument":
      return lowerPrefixed(lowering, "splat", node, "*");
    case "hash_splat_argument":
      return lowerPrefixed(lowering, "double-splat", node, "**");
    case "block_argument":
      return lowerPrefixed(lowering, "block-pass", node, "&");
    case "delimited_symbol":
    case "bare_symbol":
      return lowerQuoted(lowering, "symbol", node);
    case "regex":
      return lowerRegexp(lowering, node);
    case "heredoc_beginning":
      return lowerHeredoc(lowering, node);
    case "class_variable":
      return variableNode(lowering, "cvar", node);
    case "global_variable":
      return variableNode(lowering, "global", node);
    case "super":
      return { kind: "super", start: tree.start(node), end: tree.end(node), args: undefined, block: undefined };
    case "yield":
      return lowering.list("yield", node, lowerArguments(lowering, tree.first(tree.first(node))).args);
    case "lambda":
      return lowerBlock(lowering, node);
    case "case":
    case "case_match":
      return lowerCase(lowering, node);
    case "while":
    case "until":
    case "for":
      return lowerLoop(lowering, node);
    case "rescue_modifier":
      return lowerRescueModifier(lowering, node);
    case "alias":
      return {
        kind: "alias",
        start: tree.start(node),
        end: tree.end(node),
        left: lowerMethodName(lowering, tree.first(node)),
        right: lowerMethodName(lowering, tree.next(tree.first(node))),
      };
    case "undef":
      return lowering.list(
        "undef",
        node,
        tree.children(node).map((name) => lowerMethodName(lowering, name)),
      );
    case "match_pattern":
    case "test_pattern":
      return lowering.list("opaque", node, [
        lowering.lower(tree.first(node)),
        lowerPattern(lowering, tree.next(tree.first(node))),
      ]);
    case "subshell":
      keepVerbatim(lowering, node);
      return lowering.list("opaque", node, lowerParts(lowering, node));
    case "ERROR":
      return lowering.keyword("unparsed", node);
    default:
      return lowering.list("opaque", node, lowering.lowerChildren(node));
  }
}

/** Translates a syntax tree without errors. `blanked` are the regions that were taken out to get one. */
export function lowerFile(tree: FlatTree, source: string, blanked: readonly Span[]): Outline {
  const lowering = new Lowering(tree, source, new BlankedRegions(blanked), translate);
  lowering.units.length = 1;
  lowering.units[0] = { kind: "block", start: 0, end: source.length, parameters: [], body: lowerBody(lowering, 0) };
  const comments = tree.comments.map((comment) => ({ start: tree.start(comment), end: tree.end(comment) }));
  return {
    ...encodeUnits(lowering.units),
    directives: directivesIn(source, comments),
    verbatim: [...lowering.verbatim, ...blockCommentsIn(source, comments)].sort((a, b) => a.start - b.start),
    damage: blanked,
  };
}
