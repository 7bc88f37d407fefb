import { describe, expect, it } from "vitest";
import { LimitError } from "../../src/limits";
import { nameSpan } from "../../src/syntax/nodes";
import { sameUnit } from "../../src/syntax/outline";
import { SourceFile } from "../../src/syntax/source-file";
import { descendants } from "../../src/syntax/walk";
import { outliner } from "../support/project";
import { runRuby } from "../support/ruby";

const fileOf = (text) => new SourceFile("/a.rb", text, outliner.outline(text), "project");
const nodesOf = (file) => Array.from({ length: file.unitCount }, (_, unit) => descendants(file.unit(unit))).flat();
const namesOf = (file, kind) =>
  nodesOf(file)
    .filter((node) => node.kind === kind)
    .map((node) => file.slice(nameSpan(node)));

describe("valid Ruby that the grammar rejects", () => {
  it.each([
    "def wrap(id, **, &)\n    tag.div id: id, **, &\n  end",
    "def wrap(path, &)\n    File.open(\n      path,\n      &\n    )\n  end",
    'def stop = raise "no"',
    'def stop(a) = raise Error, "no; #{a}" # why',
    "def pass(&block) = call(1, & block)",
    "def super(times); end",
    "def self(token); end",
    "GLOBALS = [:$;, :$', :$,]",
    "KINDS = { defined?: 1 }",
    "Été = 1",
    "def check = list(1).to include(2)",
    "def each\n    return(yield if block_given?)\n  end",
    "OWN = ->(a; b) { b }",
    "NAMES = [:删除, :上, :☠, :😀]",
    "def size\n    should.raise Error do\n      1\n    end.message.size\n  end",
    "TEXT = <<~OUTER\n    #{\n      String(<<~INNER)\n        text\n      INNER\n    }\n  OUTER",
  ])("%j", async (code) => {
    const text = `module M\n  ${code}\n  def after; end\nend\n`;
    const file = fileOf(text);
    expect((await runRuby({ "main.rb": text })).error).toBeUndefined();
    expect(file.outline.damage).toEqual([]);
    expect(namesOf(file, "def").at(-1)).toBe("after");
  });

  it("keeps the arguments of an endless definition's command, at their true offsets", () => {
    const file = fileOf("def self.included(base) = base.extend ClassMethods\ndef b = puts Other\n");
    expect(
      nodesOf(file)
        .filter(({ kind }) => kind === "constant")
        .map((node) => file.slice(node)),
    ).toEqual(["ClassMethods", "Other"]);
  });
});

describe("a file that needs Prism", () => {
  const RUBY_4 = "def open?(a, b)\n  a\n    || b\nend\n";

  it("reads a line that starts with ||, as Ruby 4.0 does", () => {
    const file = fileOf(`# coding: euc-jp\nputs "😀é"\n${RUBY_4}# mixin-lens:disable-file\n`);
    expect(file.outline.damage).toEqual([]);
    expect(file.unit(1).body.map((node) => [node.kind, file.slice(node)])).toEqual([["or", "a\n    || b"]]);
    expect(file.outline.directives.map((span) => file.slice(span))).toEqual(["# mixin-lens:disable-file"]);
  });

  it.each([
    ["X = <<~OUTER\n  #{\n    f(<<~INNER)\n      text\n    INNER\n  }\nOUTER\ndef after; end\n", ["assign", "def"]],
    ["X = <<~OUTER\n  #{f(<<~INNER)}\n    text\n  INNER\nOUTER\ndef after; end\n", ["assign", "def"]],
    ["a\n  and b\nc\n  or d\n", ["and", "or"]],
  ])("reads %j, which the grammar accepts and gets wrong", (text, kinds) => {
    expect(
      fileOf(text)
        .unit(0)
        .body.map(({ kind }) => kind),
    ).toEqual(kinds);
  });

  it("loses only the typo, and not the valid Ruby that the grammar rejects too", () => {
    const file = fileOf(`${RUBY_4.repeat(30)}def half\n  call(\nend\n${RUBY_4}`);
    expect(file.outline.damage.map((region) => file.slice(region))).toEqual(["call("]);
    expect(nodesOf(file).filter(({ kind }) => kind === "unparsed")).toHaveLength(1);
    expect(nodesOf(file).filter(({ kind }) => kind === "or")).toHaveLength(31);
  });

  it.each([600, 5_000, 40_000])("survives nesting of %d levels, and parses the next file", (depth) => {
    try {
      fileOf(`${RUBY_4}${"[".repeat(depth)}${"]".repeat(depth)}`);
    } catch (error) {
      expect(error).toBeInstanceOf(LimitError);
    }
    expect(fileOf(RUBY_4).outline.damage).toEqual([]);
  });
});

describe("broken code", () => {
  it.each([
    ["class A\n  def a\n    call(\n  end\n  def b; end\nend\n", "call("],
    ["class A\n  def a\n    if x\n  end\n\n  def b\n  end\nend\n", "if x"],
    ["class A\n  def a; end\n  def half\n    1\n  def b; end\nend\n", "def half\n    1"],
    ['class A\n  def a; end\n  x = "open\n  def b\n  end\nend\n', 'x = "open'],
    ["class A\n  def a\n    x = 'open\n  end\n  def b\n    find('1 2')\n  end\nend\n", "x = 'open"],
    [
      `class A\n  def a; end\n  X = <<~"SQL\n${"    select one from two\n".repeat(20)}  def b; end\nend\n`,
      'X = <<~"SQL',
    ],
  ])("keeps the definitions around the fault in %j", (text, damaged) => {
    const file = fileOf(text);
    expect(file.outline.damage.map((region) => file.slice(region).slice(0, damaged.length))).toEqual([damaged]);
    expect(
      file
        .unit(0)
        .body[0].body.filter(({ kind }) => kind === "def")
        .map(({ name }) => name),
    ).toEqual(["a", "b"]);
  });

  it("gives up on a file that takes the parser too many steps, and parses the next one", () => {
    expect(() => outliner.outline("x = 1\n".repeat(600_000))).toThrow(/limit of 1500000 parser steps/);
    expect(namesOf(fileOf("def a; end"), "def")).toEqual(["a"]);
  });

  it("holds a buffer that grows a little at a time to the same limit", () => {
    const buffer = outliner.openBuffer();
    const methods = (count) => `def a\n${"  x = 1\n".repeat(500)}end\n`.repeat(count);
    const grow = () => [100, 200, 300, 400].forEach((count) => buffer.outline(methods(count)));
    expect(grow).toThrow(/parser steps/);
    expect(buffer.outline("def a; end")).toEqual(outliner.outline("def a; end"));
    buffer.close();
  });

  it("takes a file in which the parser stays lost for one region that did not parse", () => {
    const text = "def a(\n  call ]) 1 end end\n".repeat(20_000);
    expect(outliner.outline(text).damage).toEqual([{ start: 0, end: text.length }]);
    expect(namesOf(fileOf("def a; end"), "def")).toEqual(["a"]);
  });

  it("refuses nesting past the limit, and parses the next file", () => {
    expect(() => outliner.outline(`${"[".repeat(20_000)}${"]".repeat(20_000)}`)).toThrow(LimitError);
    expect(namesOf(fileOf("def a; end"), "def")).toEqual(["a"]);
  });
});

describe("outlines", () => {
  it("tells locals from calls as Ruby does", () => {
    const file = fileOf(
      "a; a = 1; a; [1].each { |b| a + b + c }; b; def m(d) = a + d; /(?<e>.)/ =~ a; e; a in {f:}; f",
    );
    expect(
      nodesOf(file)
        .filter(({ style }) => style === "bare")
        .map(({ name }) => name),
    ).toEqual(["a", "c", "b", "a"]);
  });

  it.each([
    ["each { it.name }", ["it"], []],
    ["each { _2 }", ["_1", "_2"], []],
    ["each { |item| it }", ["item"], ["it"]],
    ["each { it 'works' }", [], []],
    ["it = 1; each { it }", [], []],
    ["each { def name = it }", [], ["it"]],
  ])("gives %j the parameters %j", (code, parameters, calls) => {
    const nodes = nodesOf(fileOf(code));
    expect(nodes.filter(({ kind }) => kind === "parameter").map(({ name }) => name)).toEqual(parameters);
    expect(nodes.filter(({ style }) => style === "bare").map(({ name }) => name)).toEqual(calls);
  });

  it("counts offsets in UTF-16 units, and stops at __END__", () => {
    const file = fileOf("puts '😀'; def café; end\n__END__\nclass <<< \0 end\n");
    expect(namesOf(file, "def")).toEqual(["café"]);
    expect(file.outline.damage).toEqual([]);
  });

  it("puts each heredoc's text where it is used, and marks it as verbatim", () => {
    const file = fileOf("call(<<A, <<~B)\none\nA\n  two\nB\n");
    expect(file.unit(0).body[0].args.map(({ text }) => text.trim())).toEqual(["one", "two"]);
    expect(file.outline.verbatim).toHaveLength(2);
  });

  it("leaves out the numbers of a long table, but not the fact that they are there, nor the same text in a string", () => {
    const numbers = "1, -20, nil,\n".repeat(100);
    const file = fileOf(`A = [\n${numbers}Last]\nB = "[${numbers}]"\n`);
    const [table, text] = file.unit(0).body.map(({ value }) => value);
    expect([table.items.map(({ kind }) => kind), text.text]).toEqual([["splat", "constant"], `[${numbers}]`]);
  });

  it("changes one unit for an edit inside a method, and none for a comment", () => {
    const before = outliner.outline("class A\n  def a = 1\n  def b = 2\nend\n");
    const changed = (text) => [0, 1, 2].filter((unit) => !sameUnit(before, outliner.outline(text), unit));
    expect(changed("class A\n  def a = other(1)\n  def b = 2\nend\n")).toEqual([1]);
    expect(changed("# note\nclass A\n  def a = 1\n  def b = 2\nend\n")).toEqual([]);
  });

  it("gives a buffer the same outline as a fresh parse, after every keystroke that leaves no syntax error", () => {
    const typed = "  def self.included(base)\n    base.class_eval <<~RUBY\n      def é😀; end\n    RUBY\n  end\n";
    const buffer = outliner.openBuffer();
    for (let length = 0; length <= typed.length; length++) {
      const text = `module M\n${typed.slice(0, length)}\n  def a; end\nend\n`;
      const fresh = outliner.outline(text);
      expect(buffer.outline(text)).toEqual(fresh.damage.length > 0 ? undefined : fresh);
    }
    buffer.close();
  });
});
