import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { describeSubject } from "../../src/views/hover/describe-subject";
import { toDot } from "../../src/views/map/dot";
import { toMermaid } from "../../src/views/map/mermaid";
import { mixinMap } from "../../src/views/map/mixin-map";
import { markdownBlocks } from "../../src/views/markdown";
import { plainBlocks } from "../../src/views/plain-text";
import { subjectAt } from "../../src/views/subject";
import { engineFor, ROOT } from "../support/project";

// A file's name, and a method's, may hold anything.
const FILE = 'a](b) <i>*c* `d` &amp; "e" \u001b[1m\n# f.rb';
const MACRO = 'x"] --> <b>y\\N &lt; `z` #1;';
const { program } = engineFor({
  [FILE]: `module M\n  def <=>(other) = 0\n  def \`(command) = 0\n  define_method("[a](b) <u>") { 1 }\nend\nclass A\n  define_singleton_method('${MACRO}') { include M }\n  send('${MACRO}')\nend\nclass B\n  include M\nend\n`,
});
const [file] = program.files;
const hoverAt = (text) => describeSubject(subjectAt({ program, file, offset: file.text.lastIndexOf(text) }), program);
const map = mixinMap(program.graph.namespaceNamed("A"), program.graph);

test.each(["A\n", "include M"])(
  "the Markdown of the hover on %j renders names as text, and has only our links",
  (text) => {
    const blocks = hoverAt(text);
    const markdown = new MarkdownIt({ html: true, linkify: true });
    const tokens = markdown
      .parse(
        markdownBlocks(blocks, () => `https://example.test${ROOT}/a (b).rb`),
        {},
      )
      .flatMap(({ children }) => children ?? []);
    expect([...new Set(tokens.map(({ type }) => type))].filter((type) => type !== "hardbreak").sort()).toEqual([
      "code_inline",
      "link_close",
      "link_open",
      "strong_close",
      "strong_open",
      "text",
    ]);
    expect([...new Set(tokens.flatMap((token) => token.attrGet("href") ?? []))]).toEqual([
      `https://example.test${ROOT}/a%20%28b%29.rb`,
    ]);
    expect(tokens.map(({ content }) => content).join("")).toBe(plainBlocks(blocks).replace(/\n */g, ""));
  },
);

test("plain text spells out control characters", () => {
  expect(plainBlocks(hoverAt("A\n")).split("\n")[0]).toBe(
    'class A, a](b) <i>*c* `d` &amp; "e" \\u001b[1m\\u000a# f.rb:6',
  );
});

test("DOT and Mermaid keep a name inside its label", () => {
  expect(toDot(map)).toContain('[label="include by x\\"] --> <b>y\\\\N &amp;lt; `z` #1;", style=dashed];');
  expect(toMermaid(map)).toContain('|"include by x#34;#93; --#62; #60;b#62;y#92;N #38;lt#59; #96;z#96; #35;1#59;"|');
});
