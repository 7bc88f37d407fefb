# Writes server/src/libraries/core-extensions.json: the names that Active Support and the standard library add to each
# side of Ruby's own classes. It needs Active Support installed.
SIDES = { instance: :itself, class: :singleton_class }.freeze
LIBRARIES = %w[
  active_support active_support/all bigdecimal/util date etc fileutils io/console io/wait json open-uri pathname pp
  securerandom set shellwords socket tempfile time tmpdir yaml
].freeze

names = ->(mod, side) { mod.public_send(side).instance_methods }
classes = [Array, Dir, Enumerable, Exception, File, Float, Hash, IO, Integer, NilClass, Numeric, Proc, Process, Range, Regexp,
           String, Struct, Symbol, Thread, Time]
before = classes.to_h { |mod| [mod, SIDES.transform_values { |side| names.(mod, side) }] }

LIBRARIES.each { |library| require library }

table = classes.to_h do |mod|
  added = SIDES.to_h do |key, side|
    inherited = key == :instance ? Object.instance_methods : Class.instance_methods
    [key, (names.(mod, side) - before[mod][key] - inherited).sort.join(" ")]
  end
  [mod.name, added]
end
File.write(File.expand_path("../server/src/libraries/core-extensions.json", __dir__), "#{JSON.pretty_generate(table)}\n")
