# Writes server/src/libraries/rails/names.json: the names that the base classes of Rails have on each side, beyond Ruby's own.
# It needs Ruby with Rails installed. Run it with `npm run generate:rails`.
require "json"
%w[active_record action_controller action_view active_job action_mailer active_support/test_case].each { |library| require library }

BASES = [ActiveRecord::Base, ActiveRecord::Migration, ActionController::Base, ActionView::Base, ActiveJob::Base, ActionMailer::Base, ActiveSupport::TestCase].freeze

def names_in(classes, beyond)
  names = classes.flat_map { |each| each.instance_methods + each.private_instance_methods - beyond.instance_methods - beyond.private_instance_methods }
  names.map(&:to_s).grep(/\A[a-z]\w*[?!=]?\z/).uniq.sort.join(" ")
end

table = { rails: ActiveRecord.version.to_s, instance: names_in(BASES, Object), class: names_in(BASES.map(&:singleton_class), Class) }
File.write(File.expand_path("../server/src/libraries/rails/names.json", __dir__), "#{JSON.pretty_generate(table)}\n")
