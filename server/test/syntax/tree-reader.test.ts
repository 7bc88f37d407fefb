import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Parser } from "web-tree-sitter";
import { startParser } from "../../src/syntax/parser-runtime";
import { TreeReader } from "../../src/syntax/tree-reader";
import { loadParserModules } from "../../src/workspace/parser-modules";
import { PROGRAMS } from "../engine/edits";
import { randomProgram } from "../loader/random-program";

const FLOATING = ["comment", "heredoc_body"];
const beside = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

function fromParser(node) {
  const children = node.namedChildren.filter(({ type }) => !FLOATING.includes(type)).map(fromParser);
  return [node.type, node.startIndex, node.endIndex, node.children.find(({ isNamed }) => !isNamed)?.type, children];
}

function fromReader(flat, node) {
  return [
    flat.type(node),
    flat.start(node),
    flat.end(node),
    flat.token(node),
    flat.children(node).map((child) => fromReader(flat, child)),
  ];
}

it("reads from memory the very tree that the parser's own interface shows", async () => {
  const { language, memory } = await startParser(await loadParserModules());
  const parser = new Parser().setLanguage(language);
  const reader = new TreeReader(language, memory);
  const awkward = `\n\n# ${"long ".repeat(99)}\nputs(<<~A, :"😀") # why\n  #{x}\nA\n${"\n".repeat(300)}${" ".repeat(300)}a&.b ||= -c\n${"x = 1\n".repeat(5000)}`;
  const texts = [
    "",
    awkward,
    beside("../support/runner.rb"),
    beside("../support/active_support.rb"),
    ...PROGRAMS,
    ...[1, 2, 3].map((seed) => randomProgram(seed).text),
  ];
  for (const text of texts) {
    const tree = parser.parse(text);
    const flat = reader.read(tree);
    expect(fromReader(flat, 0)).toEqual(fromParser(tree.rootNode));
    expect([flat.comments, flat.heredocBodies].map((nodes) => nodes.map((node) => flat.start(node)))).toEqual(
      FLOATING.map((type) => tree.rootNode.descendantsOfType(type).map(({ startIndex }) => startIndex)),
    );
    tree.delete();
  }
});
