# Usage: RAILS_ENV=production ruby reflect-application.rb APPLICATION SCHEMA_FILE
# Boots a Rails application, and prints as JSON what Ruby says of each of its models and controllers. It also dumps the
# database's schema to SCHEMA_FILE.
require "json"
require "ripper"

ROOT = File.realpath(ARGV.fetch(0))
Dir.chdir(ROOT)

def project_path(location)
  path = location&.first
  path.delete_prefix("#{ROOT}/") if path&.start_with?("#{ROOT}/")
end

SCOPES = Hash.new { |table, model| table[model] = [] }
require "./config/boot"
require "active_record"
ActiveSupport.on_load(:active_record) do
  singleton_class.prepend(Module.new { define_method(:scope) { |name, *rest, &block| super(name, *rest, &block).tap { SCOPES[self] << name } } })
end
require "./config/environment"
Rails.application.eager_load!

# The file of a class or module of the project. Under autoloading, the constant's own location may be the loader's.
def home(namespace)
  return if namespace.name.nil? || namespace.name.match?(/Generated|HABTM|HelperMethods/)

  by_name = Dir["{app/*,lib}/#{namespace.name.underscore}.rb"].first
  by_name || project_path(Object.const_source_location(namespace.name))
rescue NameError
  nil
end

HOMES = Hash.new { |table, namespace| table[namespace] = home(namespace) }

def names_on(lookup) = lookup.instance_methods + lookup.private_instance_methods

# The methods that the project writes, and those that its associations and scopes make.
def members(klass)
  written = { instance: klass, class: klass.singleton_class }.flat_map do |side, lookup|
    names_on(lookup).filter_map { |name| (path = project_path(lookup.instance_method(name).source_location)) && { side:, name:, path: } }
  end
  return written unless klass < ActiveRecord::Base

  made = klass.reflect_on_all_associations.flat_map { |link| [link.name, :"#{link.name}="].map { |name| { side: :instance, name: } } } +
         klass.ancestors.flat_map { |ancestor| SCOPES.fetch(ancestor, []) }.map { |name| { side: :class, name: } }
  (written + made).uniq { |member| member.values_at(:side, :name) }
end

# By "before save" and the like: the project's methods that are named as callbacks, in the order in which they run.
def callbacks(klass)
  klass.__callbacks.each_with_object({}) do |(event, chain), result|
    chain.group_by(&:kind).each do |kind, list|
      names = list.map(&:raw_filter).grep(Symbol).select { |name| names_on(klass).include?(name) && project_path(klass.instance_method(name).source_location) }
      result["#{kind} #{event == :process_action ? :action : event}"] = kind == :after ? names.reverse : names if names.any?
    end
  end
end

# The calls without a receiver in a class's own instance methods, whose target the project writes or makes.
def calls(klass, known)
  path = home(klass)
  return [] unless path.end_with?("/#{klass.name.underscore}.rb")

  source = File.read(path)
  found = []
  visit = lambda do |node, in_def, classes|
    next unless node.is_a?(Array)
    next if %i[defs sclass].include?(node[0]) || (node[0] == :class && classes > 0)

    if in_def && %i[vcall fcall command].include?(node[0]) && known.include?(node[1][1].to_sym)
      line, byte = node[1][2]
      found << { path:, line:, column: source.lines[line - 1].byteslice(0, byte).size + 1, name: node[1][1] }
    end
    node.each { |child| visit.(child, in_def || node[0] == :def, classes + (node[0] == :class ? 1 : 0)) }
  end
  visit.(Ripper.sexp(source), false, 0)
  found
end

def columns(klass) = klass < ActiveRecord::Base && klass.table_exists? ? klass.column_names - ["id"] : []

def helpers(klass) = klass < ActionController::Base ? klass.view_context_class.ancestors.select { |ancestor| HOMES[ancestor] }.map(&:name) : []

File.open(ARGV.fetch(1), "w") { |file| ActiveRecord::SchemaDumper.dump(ActiveRecord::Base.connection, file) }

classes = (ActiveRecord::Base.descendants + ActionController::Base.descendants).select { |klass| home(klass) }.sort_by(&:name)
puts JSON.generate(classes.map do |klass|
  list = members(klass)
  {
    name: klass.name,
    instance: klass.ancestors.select { |ancestor| HOMES[ancestor] }.map(&:name),
    class: klass.singleton_class.ancestors.select { |ancestor| HOMES[ancestor] }.map(&:name),
    members: list,
    columns: columns(klass),
    helpers: helpers(klass),
    callbacks: callbacks(klass),
    calls: calls(klass, list.select { |member| member[:side] == :instance }.map { |member| member[:name] })
  }
end)
