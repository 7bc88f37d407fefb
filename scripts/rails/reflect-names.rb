# Usage: ruby reflect-names.rb BASE...
# Boots an empty application in the installed Rails, and prints as JSON the methods that each base class has on each
# side, beyond those of every object and class. For a module, they are the methods of a class that includes it.
require "json"
require "logger"
require "tmpdir"
require "rails"
%w[active_record/railtie active_storage/engine action_controller/railtie action_view/railtie action_mailer/railtie active_job/railtie
   action_cable/engine action_mailbox/engine action_text/engine rails/test_unit/railtie].each { |part| require part }

def names_on(lookup) = lookup.instance_methods + lookup.private_instance_methods

def sides_of(base)
  host = base.is_a?(Class) ? base : Class.new { include base }
  { instance: names_on(host) - names_on(Object), class: names_on(host.singleton_class) - names_on(Object.singleton_class) }
end

Dir.mktmpdir do |root|
  ENV["DATABASE_URL"] = "sqlite3::memory:"
  application = Class.new(Rails::Application)
  Object.const_set(:EmptyApplication, application)
  application.config.root = root
  application.config.eager_load = false
  application.config.logger = Logger.new(nil)
  application.config.active_storage.service_configurations = {}
  application.initialize!

  bases = ARGV.to_h { |name| [name, name.safe_constantize] }.compact
  puts JSON.generate(version: Rails.version, bases: bases.transform_values { |base| sides_of(base) }, everyModule: names_on(Module))
end
