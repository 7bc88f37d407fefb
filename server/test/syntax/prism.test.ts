import { expect, it } from "vitest";
import { PrismParser } from "../../src/syntax/prism/parser";
import { translateFile } from "../../src/syntax/prism/translate-file";
import { SourceFile } from "../../src/syntax/source-file";
import { descendants } from "../../src/syntax/walk";
import { loadParserModules } from "../../src/workspace/parser-modules";
import { randomProgram } from "../loader/random-program";
import { outliner } from "../support/project";

const prism = new PrismParser((await loadParserModules()).prism);

function contentOf(text, outline) {
  const file = new SourceFile("/a.rb", text, outline, "project");
  const units = Array.from({ length: file.unitCount }, (_, unit) => file.unit(unit));
  return { units, verbatim: outline.verbatim, directives: outline.directives };
}

it.each([
  "class A::B < ::C; class << self; def x(a, (b, c), d = 1, *e, f:, g: 2, **h, &i) = super; end; end",
  "module M; def self.y(...) = z(...); def w(*, **, &) = v(*, **, &); alias a b; undef c, :d; end",
  "a = 1; a += b; @a ||= 2; @@a &&= 3; $a = $1; A = 4; A::B ||= 5; a.b = 6; a&.b ||= 7; a[1] = 8; a[1] += 9",
  "a, (b, *c), d.e, f[1], * = 1, 2",
  "a&.b(1, *c, d: 2, **e, &f); a.(); !a; -a; a + b; a && b or c; defined?(a); x = 1; { x:, y:, 1 => 2, 'z': 3 }",
  "each { it.name }; each { _1 + _2 }; each do |a; b| next a, b end; ->(a) { return }; loop { break 1 }",
  "if a then b else c end; d unless e; f ? g : h; i while j; for k in l do m end",
  "case a when 1, 2 then b else c end",
  "def a\n  b\nrescue C, D => e\n  f\nrescue\n  g\nelse\n  h\nensure\n  yield i\nend\nbegin; j; ensure; k; end; l rescue m",
  '"a#{b}c#@d"; :"a#{b}"; :c; %i[a b]; /a/; /a#{b}/; 1.5; -1; 1..2; nil; true; false; self; __FILE__',
  'é = "😀"; Été.ça(é) # mixin-lens:disable-line\n=begin\nx\n=end\n"two\nlines"',
  ...[1, 2, 3].map((seed) => randomProgram(seed).text),
])("gives the nodes that the grammar gives, at the same offsets, for program %#", (text) => {
  expect(contentOf(text, translateFile(prism.parse(text), text, []))).toEqual(contentOf(text, outliner.outline(text)));
});

it("marks the body of a heredoc as verbatim, and takes its text", () => {
  const text = "call(<<~A, <<B)\n  #{one} two\nA\nthree\nB\n";
  const { units, verbatim } = contentOf(text, translateFile(prism.parse(text), text, []));
  expect(verbatim).toEqual(outliner.outline(text).verbatim);
  expect(units[0].body[0].args).toMatchObject([{ kind: "template" }, { kind: "string", text: "three\n" }]);
});

it("binds the locals of a pattern", () => {
  const text = "case a\nin { b:, c: [*d, Integer => e] } if b then 1\nend";
  const [clause] = contentOf(text, translateFile(prism.parse(text), text, [])).units[0].body[0].clauses;
  const bound = descendants(clause).filter(({ kind }) => kind === "assign");
  expect(bound.map(({ target }) => target.name)).toEqual(["b", "d", "e"]);
});
