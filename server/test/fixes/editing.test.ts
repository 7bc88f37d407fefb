import { describe, expect, it } from "vitest";
import { bodyOf, enclosingStatement, extentOf } from "../../src/fixes/editing/body";
import { liftCode } from "../../src/fixes/editing/code";
import { applyEdits, insert, makeFix, replace } from "../../src/fixes/editing/edits";
import { editsFor } from "../../src/fixes/editing/changes";
import { callOnHost, hookChange } from "../../src/fixes/editing/hooks";
import { editBody, insertAfter, insertAtStart, insertBefore } from "../../src/fixes/editing/statements";
import { UNSAFE } from "../../src/fixes/safety/proof";
import { SourceFile } from "../../src/syntax/source-file";
import { engineFor, outliner } from "../support/project";

const fileOf = (text, role = "project") => new SourceFile("/a.rb", text, outliner.outline(text), role);
const insertAtEnd = (body, code) => editBody(body, [{ kind: "end", code }]);
const removeStatements = (body, statements) =>
  editBody(
    body,
    statements.map((statement) => ({ kind: "remove", statement })),
  );
const METHOD = ["def b", ["2"], "end"];

/** Edits the body of the first statement of a text. */
function edited(text, edit) {
  const file = fileOf(text);
  const [node] = file.unit(0).body;
  const edits = edit(bodyOf({ file, node: node.kind === "call" ? node.block : node }));
  return edits && applyEdits(edits).get(file);
}

describe("inserting statements", () => {
  it.each([
    ["module A\n  a\nend\n", "module A\n  x\n  a\nend\n", "module A\n  a\n  x\nend\n"],
    ["module A # :nodoc:\nend\n", "module A # :nodoc:\n  x\nend\n", "module A # :nodoc:\n  x\nend\n"],
    [
      "module A\r\n\ta # why\r\nend\r\n",
      "module A\r\n\tx\r\n\ta # why\r\nend\r\n",
      "module A\r\n\ta # why\r\n\tx\r\nend\r\n",
    ],
    ["class A < B; a; end", "class A < B; x; a; end", "class A < B; a; x; end"],
    ["module A end", "module A; x; end", "module A; x; end"],
    ["def a(b = (1)) b end", "def a(b = (1)); x; b end", "def a(b = (1)) b; x; end"],
    ["def a b, c\n  b\nend", "def a b, c\n  x\n  b\nend", "def a b, c\n  b\n  x\nend"],
    ["def a(b) = b # why\n", "def a(b)\n  x\n  b # why\nend\n", "def a(b)\n  b # why\n  x\nend\n"],
    ["def a = <<~T\n  t\nT\n", "def a\n  x\n  <<~T\n  t\nT\nend\n", "def a\n  <<~T\n  t\nT\n  x\nend\n"],
    [
      "def a\n  b\nrescue\n  c\nelse\n  d\nend",
      "def a\n  x\n  b\nrescue\n  c\nelse\n  d\nend",
      "def a\n  b\n  x\nrescue\n  c\nelse\n  d\nend",
    ],
    ["def a\n  b rescue c\nend", "def a\n  x\n  b rescue c\nend", "def a\n  b rescue c\n  x\nend"],
    [
      "def a\n  b(<<~T) # c\n    t\n  T\nend",
      "def a\n  x\n  b(<<~T) # c\n    t\n  T\nend",
      "def a\n  b(<<~T) # c\n    t\n  T\n  x\nend",
    ],
    ["a { |b| b }", "a { |b| x; b }", "a { |b| b; x }"],
    ["a do |b; c|\n  b\nend", "a do |b; c|\n  x\n  b\nend", "a do |b; c|\n  b\n  x\nend"],
  ])("at either end of %j", (text, atStart, atEnd) => {
    expect(edited(text, (body) => insertAtStart(body, ["x"]))).toBe(atStart);
    expect(edited(text, (body) => insertAtEnd(body, ["x"]))).toBe(atEnd);
  });

  it("sets a method off with blank lines, above the comments and sig of the next", () => {
    const text = "module A\n    include B\n    # Doc\n    sig { void }\n    def a; end\nend\n";
    const expected =
      "module A\n    include B\n\n    def b\n        2\n    end\n\n    # Doc\n    sig { void }\n    def a; end\nend\n";
    expect(edited(text, (body) => insertBefore(body, body.statements[2], METHOD))).toBe(expected);
    expect(edited(text, (body) => insertAfter(body, body.statements[0], METHOD))).toBe(expected);
  });

  it("unfolds a one-line body for code that needs its lines", () => {
    expect(edited("module A; a; end\n", (body) => insertAtEnd(body, METHOD))).toBe("module A; a; def b; 2; end; end\n");
    expect(edited("module A; a; end\n", (body) => insertAtEnd(body, ["# Doc", "b"]))).toBe(
      "module A\n  a\n\n  # Doc\n  b\nend\n",
    );
  });

  it("does not split a line on which a heredoc opens", () => {
    expect(edited("module A; a <<~T; end\n  t\nT\n", (body) => insertAtEnd(body, ["# Doc", "b"]))).toBeUndefined();
  });
});

describe("removing and moving statements", () => {
  const text =
    "module A\n  a\n\n  # Section\n\n  # Doc\n  sig { void }\n  def b # why\n    <<-T\n  t\n    T\n  end\n\n  c\nend\n";

  it("takes comments and sig along, and leaves one blank line", () => {
    expect(edited(text, (body) => removeStatements(body, [body.statements[2]]))).toBe(
      "module A\n  a\n\n  # Section\n\n  c\nend\n",
    );
    expect(edited(text, (body) => removeStatements(body, body.statements.slice(2)))).toBe(
      "module A\n  a\n\n  # Section\nend\n",
    );
    expect(edited("module A; a; b; end", (body) => removeStatements(body, body.statements.slice(1)))).toBe(
      "module A; a; end",
    );
  });

  it("indents no line of a heredoc, a string or an =begin comment", () => {
    const source = "module A\n=begin\n doc\n=end\n  def b\n    x = 'x\n y'\n\n    <<-T\n  t\n    T\n  end\nend\n";
    const wrapped = edited(source, (body) => {
      const [statement] = body.statements;
      return editBody(body, [
        { kind: "replace", statement, code: ["module B", liftCode(body.file, extentOf(body, statement)), "end"] },
      ]);
    });
    expect(wrapped).toBe(
      "module A\n  module B\n=begin\n doc\n=end\n    def b\n      x = 'x\n y'\n\n      <<-T\n  t\n    T\n    end\n  end\nend\n",
    );
  });

  it("finds the statement around a node", () => {
    const file = fileOf("module A\n  def a\n    b(c) if d\n  end\nend\n");
    const { body, statement } = enclosingStatement({ file, node: file.nodesAt(file.text.indexOf("c)")).at(-1) });
    expect([body.owner.kind, file.slice(statement)]).toEqual(["def", "b(c) if d"]);
  });
});

describe("makeFix", () => {
  it("refuses a gem, a file with a syntax error, overlapping edits and a missing part", () => {
    const file = fileOf("abc\n");
    expect(makeFix("", UNSAFE, insert(file, 0, "x"))).toHaveLength(1);
    expect(makeFix("", UNSAFE, insert(fileOf("abc\n", "library"), 0, "x"))).toEqual([]);
    expect(makeFix("", UNSAFE, insert(fileOf("a(]\n"), 0, "x"))).toEqual([]);
    expect(makeFix("", UNSAFE, replace(file, { start: 0, end: 2 }, ""), insert(file, 1, "x"))).toEqual([]);
    expect(makeFix("", UNSAFE, insert(file, 0, "x"), undefined)).toEqual([]);
  });
});

describe("adding to a hook", () => {
  it.each([
    [
      "module A\n  include B\n  def a; end\nend\n",
      "module A\n  include B\n\n  def self.included(base)\n    base.extend(X)\n  end\n\n  def a; end\nend\n",
    ],
    [
      "module A\n  def self.included(klass)\n    super\n    a\n  end\nend\n",
      "module A\n  def self.included(klass)\n    super\n    klass.extend(X)\n    a\n  end\nend\n",
    ],
    [
      "module A\n  extend ActiveSupport::Concern\nend\n",
      "module A\n  extend ActiveSupport::Concern\n\n  included do\n    extend X\n  end\nend\n",
    ],
    [
      "module A\n  extend ActiveSupport::Concern\n  included { a }\nend\n",
      "module A\n  extend ActiveSupport::Concern\n  included { extend X; a }\nend\n",
    ],
    [
      "module A\n  extend C\nend\n",
      "module A\n  extend C\n\n  def self.included(base)\n    super\n    base.extend(X)\n  end\nend\n",
    ],
    ["module A\n  def self.included(*) = a\nend\n", undefined],
  ])("in %j", (text, expected) => {
    const { program } = engineFor({ "a.rb": text, "b.rb": "module B; end\nmodule C; def included(base); end; end\n" });
    const edits = editsFor([
      hookChange(program, {
        module: program.graph.namespaceNamed("A"),
        verb: "include",
        write: (hook) => [callOnHost(hook, "extend", "X")],
      }),
    ]);
    expect(edits && [...applyEdits(edits).values()][0]).toBe(expected);
  });
});
