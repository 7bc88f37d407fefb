# Usage: ruby reflect-helpers.rb > server/src/libraries/rails/helper-arities.json
# Prints the public view helpers of the installed Rails, grouped by how many arguments they take: "1..2", or "1.." for
# no limit. Keywords count as one more argument.
require "json"
require "logger"
require "action_view"

def arity_of(method)
  roles = method.parameters.map(&:first)
  least = roles.count(:req)
  keywords = (roles & %i[key keyreq keyrest]).empty? ? 0 : 1
  "#{least}..#{least + roles.count(:opt) + keywords unless roles.include?(:rest)}"
end

helpers = Class.new { include ActionView::Helpers }
methods = (helpers.instance_methods - Object.instance_methods).grep(/\A[a-z]\w*[?!]?\z/).sort.map { helpers.instance_method(_1) }
# The others are settings, and readers that pass on to the controller.
written = methods.select do |method|
  path, line = method.source_location
  path && File.readlines(path)[line - 1].match?(/^\s*def \w/)
end
puts JSON.pretty_generate(written.group_by { arity_of(_1) }.sort.to_h.transform_values { _1.map(&:name).join(" ") })
