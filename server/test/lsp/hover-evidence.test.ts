import { expect, test } from "vitest";
import { startServer } from "./client";

test("the hover on a call says why its finding is withheld", async () => {
  const server = await startServer({
    "shape.rb": "class Shape\n  measures :sides\n  def self.sides = 3\n  def label = sides\nend\n",
  });
  const hover = await server.hover("shape.rb", "label = ‸sides");
  expect(hover).toContain("**Withheld** (`wrong-side-call`): `Shape#sides` raises NameError");
  expect(hover).toContain("- the macro `measures` is given this name, shape.rb:2");
});

test("the hover on a module gives its contract, and the hosts that do not meet it", async () => {
  const server = await startServer({
    "labelled.rb": [
      "module Labelled",
      "  def label = format(self.class::FORM, title, @size, self.class.kind, own, @memo ||= 1)",
      "  def own = 1",
      "end",
      "class Jar",
      "  include Labelled",
      "  FORM = ''",
      "  def self.kind = 1",
      "  def title = @size = 1",
      "end",
      "class Crate; include Labelled; def self.kind = 2; end",
    ].join("\n"),
  });
  const hover = await server.hover("labelled.rb", "module ‸Labelled");
  expect(hover).toContain("**Needs from a host** `title`, `self.class.kind`, `::FORM` and `@size`");
  expect(hover).toContain("**Not found** `title` in `Crate`; `::FORM` in `Crate`; `@size` in `Crate`");
});
