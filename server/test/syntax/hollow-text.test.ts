import { expect, it } from "vitest";
import { hollowOut } from "../../src/syntax/hollow-text";
import { SourceFile } from "../../src/syntax/source-file";
import { mutate } from "../engine/edits";
import { outliner } from "../support/project";
import { seeded } from "../support/random";

const TEXT = `class Report
  def first
    1
  end

  def query(table)
    # mixin-lens:ignore wrong-side
    <<~SQL
      select #{table}
    SQL
  end

  def nested
    def inner
      @inner = "😀"
    end
  end

  def guarded(*rows, &block)
    rows.each { |row| block.call(row) }
  rescue KeyError
    nil
  end

  private def near
    @near
  end

  def endless = 1

  describe(<<~TEXT, def below_heredoc
    words
  TEXT
    2
  end)

  def self.last
=begin
prose
=end
    @@last ||= new
  end

  def very_last
    super
  end
end
`;

/** Two outlines may number their strings otherwise, and mean the same. */
function meaningOf(text, outline) {
  const file = new SourceFile("/a.rb", text, outline, "project");
  const units = Array.from({ length: file.unitCount }, (_, unit) => file.unit(unit));
  const { directives, verbatim, damage, strings } = outline;
  return { units, directives, verbatim, damage, strings: strings.toSorted(), table: outline.units };
}

it("empties the methods that lie far from an edit, and keeps every offset", () => {
  const edited = TEXT.replace("@near", "@nearer");
  const { text } = hollowOut({ text: TEXT, outline: outliner.outline(TEXT) }, edited);
  expect(text).toHaveLength(edited.length);
  expect(["select", "super"].filter((word) => text.includes(word))).toEqual([]);
  expect(["@nearer", "rows.each", "@@last", "words"].filter((word) => !text.includes(word))).toEqual([]);
});

it("gives each version of a buffer the outline that its text has by itself", () => {
  let compared = 0;
  for (let seed = 0; seed < 60; seed++) {
    const random = seeded(seed);
    const buffer = outliner.openBuffer();
    let text = seed % 4 === 0 ? TEXT.replaceAll("\n", "\r\n") : TEXT;
    buffer.outline(text);
    for (let step = 0; step < 8; step++) {
      const next = mutate(text, random, random.chance(0.4));
      const outline = buffer.outline(next);
      if (!outline) continue;
      expect(meaningOf(next, outline), `seed ${seed}:\n${next}`).toEqual(meaningOf(next, outliner.outline(next)));
      text = next;
      compared++;
    }
    buffer.close();
  }
  expect(compared).toBeGreaterThan(200);
});

it.each([
  ["a comment", (text) => `=begin\n${text}=end\n`],
  ["a heredoc", (text) => `<<-'ALL'\n${text}ALL\n`],
  ["data", (text) => `__END__\n${text}`],
])("forgets the methods that an edit has made %s", (_, wrap) => {
  const buffer = outliner.openBuffer();
  const wrapped = wrap(TEXT.replace(/^=begin[^]*^=end\n/m, ""));
  buffer.outline(`#${wrapped.replace(/(=end|ALL)\n$/, "")}`);
  expect(meaningOf(wrapped, buffer.outline(wrapped)).units).toHaveLength(1);
  buffer.close();
});
