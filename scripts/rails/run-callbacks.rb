# Usage: ruby run-callbacks.rb FILE METHOD...
# Runs the models, controllers and jobs of a file, and prints as JSON the order in which they called the given methods.
require "json"
require "logger"
require "active_record"
require "action_controller"
require "active_job"

file, *methods = ARGV
LOG = []

ActiveJob::Base.logger = Logger.new(nil)
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:records) { |table| table.string :title }

module Logged
  def index = head(:ok)
  def show = head(:ok)
  def perform = nil
end

methods.each do |name|
  Logged.define_method(name) do |&inner|
    LOG << name
    inner&.call
    true
  end
end

def logged
  LOG.clear
  yield
  LOG.dup
end

def runs_of(klass)
  if klass < ActiveRecord::Base
    klass.table_name = "records"
    { create: logged { klass.create! }, update: logged { klass.last.update!(title: "a") }, destroy: logged { klass.last.destroy! } }
  elsif klass < ActiveJob::Base
    { perform: logged { klass.perform_now } }
  else
    %i[index show].to_h { |action| [action, logged { klass.action(action).call(Rack::MockRequest.env_for("/")) }] }
  end
end

load file
classes = ObjectSpace.each_object(Class).select { |klass| klass < Logged && !klass.singleton_class? }
puts JSON.generate(classes.to_h { |klass| [klass.name, runs_of(klass)] })
