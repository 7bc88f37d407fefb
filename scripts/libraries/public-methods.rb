# Loads a set of libraries with the text of their files taken from a copy, and prints what they define as JSON.
#
#   ruby public-methods.rb LOADER.rb COPY_DIR
#
# COPY_DIR is the src/ that reflect.rb wrote. Files keep their real paths, so they still find their templates and locales.
require "json"

loader, copy = ARGV.shift(2)
loaded = []

RubyVM::InstructionSequence.define_singleton_method(:load_iseq) do |file|
  relative = file[%r{/gems/([^/]+/.*)}, 1] || "debian/lib/#{file.sub(%r{.*/vendor_ruby/}, '')}"
  source = File.join(copy, relative)
  next unless File.file?(source)

  loaded << relative
  compile(File.read(source, encoding: "UTF-8"), file, File.realpath(file))
end

load File.expand_path(loader)

name_of, methods_of, ancestors_of = %i[name public_instance_methods ancestors].map { |name| Module.instance_method(name) }
singleton_of = Kernel.instance_method(:singleton_class)
named = ->(mod) { name_of.bind_call(mod).then { |name| name unless name&.include?("#<") } }

sides = ObjectSpace.each_object(Module).to_a.select(&named).flat_map do |mod|
  [["#{named.(mod)}#", mod], ["#{named.(mod)}.", singleton_of.bind_call(mod)]]
end
puts JSON.generate(
  loaded: loaded,
  sides: sides.to_h { |label, side| [label, { methods: methods_of.bind_call(side), ancestors: ancestors_of.bind_call(side).filter_map(&named) }] }
)
