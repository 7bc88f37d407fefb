import { describe, it } from "vitest";
import { checkFix, checkNoFix } from "../support/fixes";
import { splitFiles } from "../support/project";

/** Checks an unsafe fix that makes some replacements in a program, which then prints `output`. */
function check(fixture, replacements, output, options = {}) {
  const before = splitFiles(fixture)["main.rb"];
  const after = replacements.reduce((text, [from, to]) => text.replace(from, to), before);
  return checkFix({ "main.rb": before }, { "main.rb": after }, { safe: false, output, ...options });
}

describe("class-ivar-not-inherited", () => {
  const yarn = `
    class Yarn
      class << self
        attr_accessor :ply, # strands
                      :dye
      end
      self.ply = 4
    end
    class Sock < Yarn; end
    class Lace < Yarn; self.ply = false; end
    p Sock.ply * 2, Lace.ply`;
  const fallback =
    "def ply\n      return @ply if defined?(@ply)\n\n      superclass.ply if superclass.respond_to?(:ply)\n    end";

  it("turns an accessor into a reader that asks the superclass, and keeps a subclass's false", () =>
    check(
      yarn,
      [[/:ply, # strands\n +:dye/, `:dye\n\n    # strands\n    attr_writer :ply\n\n    ${fallback}`]],
      "8\nfalse\n",
    ));

  it("falls back in a method that sets the value if it is given one", () =>
    check(
      `
    module Plied
      def ply(count = nil)
        @ply = count if count
        @ply
      end
    end
    class Yarn; extend Plied; ply 4; end
    class Sock < Yarn; end
    p Sock.ply * 2`,
      [["@ply\n  end", "return @ply if defined?(@ply)\n\n    superclass.ply if superclass.respond_to?(:ply)\n  end"]],
      "8\n",
    ));

  const form = (hook) => `
    class Form
      @fields = [:id]${hook}
      def self.field(name) = @fields << name
    end
    class Login < Form; end
    p Login.field(:name), Form.field(:token)`;
  const copy = (name) => `${name}.instance_variable_set(:@fields, @fields.dup)`;

  it("gives each subclass a copy of a value that is changed in place", () =>
    check(
      form(""),
      [["<< name\n", `<< name\n\n  def self.inherited(subclass)\n    super\n    ${copy("subclass")}\n  end\n`]],
      "[:id, :name]\n[:id, :token]\n",
    ));
  it("adds the copy to an inherited hook that is there", () =>
    check(
      form("\n      def self.inherited(_kind)\n        super\n      end"),
      [["(_kind)\n    super", `(kind)\n    super\n    ${copy("kind")}`]],
      "[:id, :name]\n[:id, :token]\n",
    ));
});

describe("ivar-wrong-self", () => {
  it("gives each instance what a hook set on the module", () =>
    check(
      `
    module Notes
      def self.included(_host)
        @notes = []
      end

      def note(text) = @notes << text
    end
    class Visit; include Notes; end
    p Visit.new.note(1), Visit.new.note(2)`,
      [
        [/def self.included[^]*?end/, "def notes\n    @notes ||= []\n  end"],
        ["= @notes <<", "= notes <<"],
      ],
      "[1]\n[2]\n",
    ));

  it("sets it on the host, for a class method", () =>
    check(
      `
    module Named
      def self.included(_)
        @label = rand(1).to_s
      end

      def self.prepare = nil
    end
    class Visit
      include Named
      def self.label = @label.size
    end
    p Visit.label`,
      [["(_)\n    @label = rand(1).to_s", "(base)\n    base.instance_variable_set(:@label, rand(1).to_s)"]],
      "1\n",
      { rule: "ivar-wrong-self" },
    ));

  it("moves an assignment out of class << self, which goes if that was all", () =>
    check(
      `
    class Sundial
      # Latin.
      class << self
        @motto = "sunny"
      end

      def self.motto = @motto.upcase
    end
    puts Sundial.motto`,
      [[/class << self[^]*?end/, '@motto = "sunny"']],
      "SUNNY\n",
    ));

  it("reads what a macro sets through the class", () =>
    check(
      `
    class Belfry
      def self.chimes_at(*hours) = @hours = hours
      chimes_at 6, 12
      def count = @hours.size
    end
    p Belfry.new.count`,
      [
        ["  def self.chimes_at", "  class << self\n    attr_reader :hours\n  end\n\n  def self.chimes_at"],
        ["@hours.size", "self.class.hours.size"],
      ],
      "2\n",
    ));

  it("keeps a count on the class", () =>
    check(
      `
    class Ticket
      @count = 0
      def initialize = p(@count += 1)
    end
    Ticket.new
    Ticket.new`,
      [
        ["  @count = 0", "  class << self\n    attr_accessor :count\n  end\n\n  @count = 0"],
        ["(@count +=", "(self.class.count +="],
      ],
      "1\n2\n",
    ));

  it("offers nothing where a class reads what its instances set", () =>
    checkNoFix(
      "class Ticket\n  def initialize = @seat = 1\n  def self.seat = @seat.succ\nend\nTicket.new\nTicket.seat",
    ));
});

describe("shared-class-variable", () => {
  const limits = `
    module Limits
      @@limit = 0

      def limit(value = nil)
        value ? @@limit = value : @@limit
      end
    end
    class Street; extend Limits; limit 80; end
    class Postcode; extend Limits; limit 8; end
    p Street.limit`;

  it("states deliberate sharing with an accessor on the module", () =>
    check(
      limits,
      [
        ["@@limit = 0", "class << self\n    attr_accessor :limit\n  end\n\n  @limit = 0"],
        [/@@limit/g, "Limits.limit"],
      ],
      "8\n",
      { title: "Share it on purpose" },
    ));

  it("serves a method that runs on both sides, after base.extend(self)", () =>
    check(
      `
    module Tagged
      def self.included(base) = base.extend(self)

      def tag(name) = @@label = name

      def tagged = @@label
    end
    class Mug; include Tagged; tag :mug; end
    class Tile; include Tagged; tag :tile; end
    p Mug.tagged, Mug.new.tagged, Tile.new.tagged`,
      [
        [
          "  def tag(name) = @@label",
          "  def label\n    return @label if defined?(@label)\n\n    superclass.label if superclass.respond_to?(:label)\n  end\n\n  def tag(name) = @label",
        ],
        ["= @@label", "= (is_a?(Module) ? self : self.class).label"],
      ],
      ":mug\n:mug\n:tile\n",
    ));

  it("serves a block whose self is not known", () =>
    check(
      `
    module Hooked
      def on_save(&block) = block ? @block = block : @block
    end
    module Stamped
      def stamps(text)
        @@stamp = text
        on_save { @@stamp }
      end
    end
    class Mug; extend Hooked, Stamped; stamps :mug; end
    class Tile; extend Hooked, Stamped; stamps :tile; end
    p Mug.new.instance_exec(&Mug.on_save)`,
      [
        [
          "  def stamps(text)\n    @@stamp",
          "  def stamp\n    return @stamp if defined?(@stamp)\n\n    superclass.stamp if superclass.respond_to?(:stamp)\n  end\n\n  def stamps(text)\n    @stamp",
        ],
        ["{ @@stamp }", "{ (is_a?(Module) ? self : self.class).stamp }"],
      ],
      ":mug\n",
    ));
});

describe("unreachable-class-variable", () => {
  it("reaches the variable of the module around it through a class method", () =>
    check(
      `
    module Schedule
      @@shots = 0

      module ClassMethods
        def needs(count) = @@shots += count
      end
    end
    class Ferret; extend Schedule::ClassMethods; end
    p Ferret.needs(2)`,
      [
        [
          "= 0\n",
          "= 0\n\n  def self.shots\n    @@shots\n  end\n\n  def self.shots=(value)\n    @@shots = value\n  end\n",
        ],
        ["= @@shots +=", "= Schedule.shots +="],
      ],
      "2\n",
    ));

  it("reopens the class in place of class_eval", () =>
    check(
      "class Feed; end\nFeed.class_eval do\n  @@size = 2\n  p @@size\nend",
      [["Feed.class_eval do", "class Feed"]],
      "2\n",
    ));
  it("asks the class in an instance_eval block", () =>
    check(
      "class Lamp; @@watts = 9; end\np Lamp.new.instance_eval { @@watts }",
      [["{ @@watts", "{ Lamp.class_variable_get(:@@watts)"]],
      "9\n",
    ));
  it("makes a variable of the top level a constant", () =>
    check(
      "@@side = :south\nclass Almanac\n  def self.side = @@side\nend\np Almanac.side",
      [[/@@side/g, "SIDE"]],
      ":south\n",
    ));
});
