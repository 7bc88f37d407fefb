import { expect, test } from "vitest";
import { lineOf } from "../../src/views/places";
import { referencesOf } from "../../src/views/references";
import { subjectAt } from "../../src/views/subject";
import { engineFor } from "../support/project";

/** The references to the word at ‸ must be on exactly the lines that end in `# ref`. */
function checkReferences(marked) {
  const { program } = engineFor(marked.replace("‸", ""));
  const [file] = program.files;
  const lines = marked.replace(/^\n/, "").split("\n");
  const line = lines.findIndex((each) => each.includes("‸"));
  const character = lines[line].indexOf("‸") - lines[0].search(/\S/);
  const subject = subjectAt({ program, file, offset: file.lines.offset({ line, character }) });
  const found = referencesOf(subject, program, false).map(lineOf);
  const expected = lines.flatMap((each, index) => (each.endsWith("# ref") ? [index + 1] : []));
  expect([...new Set(found)].sort((a, b) => a - b)).toEqual(expected);
}

test("a mixin's method is reached through its hosts and their subclasses, and not through a namesake", () => {
  checkReferences(`
    module Closeable
      def ‸close = 1
      def toggle = close # ref
    end
    module Archiving
      def archive = close # ref
    end
    class Card
      include Closeable, Archiving
      def finish = send(:close) # ref
    end
    class Bug < Card; end
    class Door
      def close = 2
      def slam = close
    end
    Bug.new.close # ref
    Door.new.close
    Card.close
  `);
});

test("an override passes a call on only if it calls super", () => {
  checkReferences(`
    class Record
      def ‸save = 1
    end
    class Order < Record
      def save = super # ref
    end
    class Draft < Record
      def save = false
    end
    class Memo < Draft
      def save = super
    end
    Order.new.save # ref
    Draft.new.save
    Memo.new.save
  `);
});

test("a call in a superclass reaches the method of a subclass", () => {
  checkReferences(`
    class Report
      def print = title # ref
    end
    class Invoice < Report
      def ‸title = 1
    end
    class Receipt < Report
      def title = 2
      def head = title
    end
  `);
});

test("an alias keeps the method that it was made from", () => {
  checkReferences(`
    class Order
      def ‸total = 1
      alias old_total total # ref
      def total = old_total + 1 # ref
    end
    Order.new.total
  `);
});

test("a call on an unknown object counts, unless its arguments or the visibility rule it out", () => {
  const source = (visibility, mark) => `
    class Card
      ${visibility} def ‸move(board) = 1
    end
    def run(card)
      card.move(1)${mark}
      card.move(1, 2)
      Unread::Files.move(1)
    end
  `;
  checkReferences(source("public", " # ref"));
  checkReferences(source("private", ""));
});

test("a call on what only ever holds a new object of another class does not count", () => {
  checkReferences(`
    class Card
      def ‸close = 1
    end
    class Door
      def close = 2
    end
    class Export
      def initialize = @stream = nil
      def stream = @stream ||= Zip::Stream.new
      def finish = stream.close
      def rewind = File.open("a").close
      def swap(other)
        @door = Door.new
        @door&.close
        @either = other ? Door.new : other
        @either.close # ref
        SimpleDelegator.new(other).close # ref
        @card = Card.new
        @card.close # ref
      end
    end
  `);
});

test("a class method is found from its call, in every host", () => {
  checkReferences(`
    module Rating
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        def rate = 1
      end
    end
    class Order; include Rating; end
    class Invoice
      include Rating
      def rate = self.class.rate # ref
      def twice = rate * 2
    end
    Order.‸rate # ref
  `);
});

test("an instance variable has the uses on the same object", () => {
  checkReferences(`
    module Loading
      def load = @card = 1 # ref
    end
    class Cards
      include Loading
      def show = ‸@card # ref
      def self.reset = @card = nil
    end
  `);
});
