# Usage: ruby reflect-helpers.rb > server/src/libraries/rails/helper-arities.json
# Prints the public view helpers of the installed Rails. `takes` groups them by how many arguments they take: "1..2", or
# "1.." for no limit. `isGiven` groups them by the most that Rails' own helpers pass to them. Keywords count as one.
require "json"
require "logger"
require "action_view"

def arity_of(method)
  roles = method.parameters.map(&:first)
  least = roles.count(:req)
  keywords = (roles & %i[key keyreq keyrest]).empty? ? 0 : 1
  "#{least}..#{least + roles.count(:opt) + keywords unless roles.include?(:rest)}"
end

# The others are settings, and readers that pass on to the controller.
def written?(method)
  path, line = method.source_location
  path && File.readlines(path)[line - 1].match?(/^\s*def \w/)
end

# The name and argument count of each call on the view: on `self` outside any class, or on a form builder's `@template`.
def calls_in(node, in_class = false)
  return [] unless node.is_a?(RubyVM::AbstractSyntaxTree::Node)

  *, name, arguments = node.children
  on_view = node.type == :CALL ? node.children[0].children == [:@template] : node.type == :FCALL && !in_class
  arguments = arguments.children[0] if on_view && arguments&.type == :BLOCK_PASS
  own = on_view && arguments&.type == :LIST ? [[name, arguments.children.compact.size]] : []
  own + node.children.flat_map { calls_in(_1, in_class || node.type == :CLASS) }
end

def grouped(pairs) = pairs.group_by(&:last).sort.to_h.transform_values { _1.map(&:first).sort.join(" ") }

view = Class.new { include ActionView::Helpers }
names = (view.instance_methods - Object.instance_methods).grep(/\A[a-z]\w*[?!]?\z/)
helpers = names.map { view.instance_method(_1) }.select { written?(_1) }
calls = helpers.map { _1.source_location[0] }.uniq.flat_map { calls_in(RubyVM::AbstractSyntaxTree.parse_file(_1)) }
most_given = calls.sort.to_h.slice(*helpers.map(&:name))
puts JSON.pretty_generate(takes: grouped(helpers.map { [_1.name, arity_of(_1)] }), isGiven: grouped(most_given))
