import { describe, expect, it } from "vitest";
import { SourceFile } from "../../src/syntax/source-file";
import { allFindings, engineFor, outliner } from "../support/project";

const RECORDS = `
class Record
  attr_accessor :response, :timestamps
  def self.validates(field) = field
  def self.count = 0
  def self.columns(source) = source.each { |name| define_method(name) { name } }
  def self.scope(name) = define_singleton_method(name) { name }
  def save = true
  columns(File.readlines("schema"))
end
class Messenger
  def self.method_missing(name) = new.send(name)
end
`;

/** The findings of a program that requires the library above, as "severity rule text". */
function findingsWithLibrary(source) {
  const file = new SourceFile("/gems/records/lib/records.rb", RECORDS, outliner.outline(RECORDS), "library");
  const library = {
    feature: (name) => (name === "records" ? file : undefined),
    file: () => undefined,
    filesFor: () => [],
    fileBelow: () => undefined,
  };
  return allFindings(engineFor({ "main.rb": `require "records"\n${source}` }, { library }))
    .filter(({ severity }) => severity !== "hint")
    .map(({ severity, rule, at }) => `${severity} ${rule} ${at.file.slice(at)}`);
}

describe("a class whose library was read, and defines methods at run time", () => {
  it("warns of the project's own method on the wrong side", () => {
    expect(findingsWithLibrary("class Order < Record\n  def self.rate = 3\n  def total = rate\nend\n")).toEqual([
      "warning wrong-side-call rate",
    ]);
  });

  it("warns of the library's macro in an instance method", () => {
    expect(findingsWithLibrary("class Order < Record\n  def check = validates(:name)\nend\n")).toEqual([
      "warning wrong-side-call validates",
    ]);
  });

  it("takes a call without arguments for a column", () => {
    expect(findingsWithLibrary("class Order < Record\n  def total = count\nend\n")).toEqual([]);
  });

  it("is certain of the class side, to which the library adds nothing unseen", () => {
    expect(findingsWithLibrary("class Order < Record; end\nOrder.save\n")).toEqual(["error wrong-side-call save"]);
  });

  it("reports the library's macro in the body of a mixin", () => {
    expect(
      findingsWithLibrary("module Named\n  validates :name\nend\nclass Order < Record\n  include Named\nend\n"),
    ).toEqual(["error wrong-side-call validates"]);
  });

  it("follows the library's macros and its method_missing", () => {
    expect(
      findingsWithLibrary(
        "class Order < Record\n  scope :paid\n  def paid = true\nend\nclass Note < Messenger\n  def post = 1\nend\nOrder.paid\nNote.post\n",
      ),
    ).toEqual([]);
  });

  it("tells a setting from an unused result that shares its name with a writer", () => {
    expect(
      findingsWithLibrary(
        "class Order < Record\n  def store\n    timestamps = false\n    response = save\n  end\nend\n",
      ),
    ).toEqual(["warning local-shadows-writer timestamps"]);
  });
});
