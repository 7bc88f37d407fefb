# Describes Ruby's own classes and modules as JSON, for generate-core.mjs. It must load no library, which would add to them.
internal = /\A(JS|RubyVM|Gem|Bundler|DidYouMean|ErrorHighlight|SyntaxSuggest|RbConfig|Monitor|MonitorMixin|UnicodeNormalize|CROSS_COMPILING)\b/
built_in = ->(location) { location.nil? || location.empty? || location.first.to_s.start_with?("<") }

modules = [Object]
values = Hash.new { |all, mod| all[mod] = [] }
aliases = Hash.new { |all, mod| all[mod] = {} }
modules.each do |mod|
  mod.constants(false).sort.each do |name|
    next if mod.autoload?(name) || (mod == Object && name.match?(internal))

    value = mod.const_get(name, false)
    if !value.is_a?(Module) then values[mod] << name unless mod.name.start_with?("Errno")
    elsif value.name == (mod == Object ? name.to_s : "#{mod}::#{name}") then modules << value unless modules.include?(value)
    else aliases[mod][name] = value.name
    end
  end
end

side = lambda do |mod|
  own = mod.ancestors.take_while { |each| each != (mod.is_a?(Class) && mod.superclass&.ancestors&.first) }
  names = ->(list) { list.select { |name| name != :to_js && (name == :require || built_in.(mod.instance_method(name).source_location)) }.sort.join(" ") }
  {
    includes: (own & modules - [mod]).map(&:name),
    public: names.(mod.public_instance_methods(false) + mod.protected_instance_methods(false)),
    private: names.(mod.private_instance_methods(false)),
    undefined: mod.undefined_instance_methods.sort.join(" "),
  }.reject { |_, value| value.empty? }
end

json = lambda do |value|
  case value
  when Hash then "{#{value.map { |key, each| "#{key.to_s.inspect}:#{json.(each)}" }.join(",")}}"
  when Array then "[#{value.map(&json).join(",")}]"
  when nil then "null"
  else value.inspect
  end
end

entries = modules.sort_by(&:name).map do |mod|
  entry = { name: mod.name }
  entry[:superclass] = mod.ancestors.find { |each| each != mod && each.is_a?(Class) && modules.include?(each) }&.name if mod.is_a?(Class)
  entry[:constants] = values[mod].join(" ") if values.key?(mod)
  entry[:aliases] = aliases[mod] if aliases.key?(mod)
  entry.merge(instance: side.(mod), singleton: side.(mod.singleton_class))
end
json.({ ruby: RUBY_VERSION, namespaces: entries })
