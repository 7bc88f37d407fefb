import { describe, it } from "vitest";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("shadowed-mixin-method", () => {
  it("reports a wrapper behind the class's own method", () =>
    checkBroken(`
    module Logged
      extend ActiveSupport::Concern
      class_methods do
        def build = [:log, *super]
            ^^^^^ warning shadowed-mixin-method: \`Job.build\` does not call \`super\`
      end
      def run = [:log, *super]
          ^^^ warning shadowed-mixin-method: \`Logged#run\` never runs for \`Job\`
      def logger = 1
    end
    class Job
      include Logged
      def self.build = []
      def run = []
    end
    raise if Job.new.run.empty?
  `));

  it("reports a wrapper that is all the mixin has, though there is a method beneath", () =>
    checkBroken(`
    module Loud; def to_s = super.upcase; end
                     ^^^^ warning shadowed-mixin-method: \`prepend\` puts a module in front
    class Name; include Loud; def to_s = "ann"; end
    raise unless Name.new.to_s == "ANN"
  `));

  it("reports a wrapper that was mixed in too early", () =>
    checkBroken(`
    module Cached; def find = [:cached, *super]; end
                       ^^^^ warning shadowed-mixin-method: \`Finder\` comes before it
    module Finder; def find = []; end
    class Store; extend Cached; extend Finder; end
    raise if Store.find.empty?
  `));

  it("reports a patch that is included from outside", () =>
    checkBroken(`
    #- gateway.rb
    class Gateway; def url = "live"; end
    #- main.rb
    require_relative "gateway"
    module Sandbox; def url = "test"; end
                        ^^^ warning shadowed-mixin-method
    Gateway.include(Sandbox)
    raise unless Gateway.new.url == "test"
  `));

  it("reports super over an accessor that a hook defined on the host", () =>
    checkBroken(`
    module Named
      def self.included(base) = base.attr_accessor(:name)
    end
    class User
      include Named
      def name = super.to_s
                 ^^^^^ error shadowed-mixin-method: \`super\` raises NoMethodError
    end
    User.new.name
  `));

  it("reports a host's method that a hook replaces", () =>
    checkBroken(`
    module Titled
      extend ActiveSupport::Concern
      included { def title = "default" }
    end
    class Post
      def title = "mine"
          ^^^^^ warning shadowed-mixin-method: the hook of \`Titled\` later defines
      include Titled
    end
    raise unless Post.new.title == "mine"
  `));

  it("reports super over what a mixin's macro defined on the class", () =>
    checkBroken(`
    module Fields; def field(name) = define_method(name) { 1 }; end
    class Box
      extend Fields
      field :size
      def size = super + 1
                 ^^^^^ error shadowed-mixin-method: \`Fields\` defined \`size\` on \`Box\` itself
    end
    Box.new.size
  `));

  it("reports a hook's wrappers that the class then replaces", () =>
    checkBroken(`
    module Audited
      extend ActiveSupport::Concern
      included do
        def save = [:audit, *super]
            ^^^^ warning shadowed-mixin-method: the later \`def save\` replaces it
        alias_method :plain_drop, :drop
        alias_method :drop, :audited_drop
      end
      def audited_drop = [:audit, *plain_drop]
    end
    class Model; def drop = []; end
    class Post < Model
      include Audited
      def save = []
      def drop = []
          ^^^^ warning shadowed-mixin-method: the later \`def drop\` replaces it
    end
    raise if Post.new.save.empty? && Post.new.drop.empty?
  `));

  it("leaves alone ordinary overrides", () =>
    checkWorking(`
    module Described
      extend ActiveSupport::Concern
      included { def kind = :default }
      def to_s = "<#{super}>"
      def size = 0
      def describe = "#{self} #{size}"
    end
    class Box
      include Described
      def kind = :box
      def to_s = "box"
      def size = 1
    end
    module Timed; def run = [:timed, *super]; end
    class Job; prepend Timed; def run = []; end
    class Noop < Job; def run = nil; end
    module Default; def colour = :red; end
    class Pen; include Default; def colour = :blue; end
    Box.new.describe
  `));

  it("leaves alone what lives on under an alias, and a mixin that overrides its own dependency", () =>
    checkWorking(`
    module Plain
      extend ActiveSupport::Concern
      included { def price = 1; def tax = 0; def log = [] }
    end
    module Fancy
      extend ActiveSupport::Concern
      include Plain
      included { def tax = 2 }
    end
    module Doubled
      extend ActiveSupport::Concern
      included { alias_method :single, :price; def price = single * 2; def log = [] }
    end
    class Item; include Fancy; include Doubled; end
    raise unless Item.new.price + Item.new.tax == 4
  `));

  it("leaves alone mixins from files that are each required under a condition", () =>
    checkWorking(`
    #- main.rb
    class Printer; def port = "lp"; end
    require_relative "usb" if Time.now.year > 2000
    require_relative "serial" if Time.now.year < 2000
    raise unless Printer.new.port == "usb:lp"
    #- usb.rb
    module Usb; def port = "usb:#{super}"; end
    Printer.prepend(Usb)
    #- serial.rb
    module Serial; def port = "com"; end
    Printer.prepend(Serial)
  `));

  it("reports a wrapper in an optional file, below a mixin that always loads", () =>
    checkBroken(`
    #- main.rb
    class Printer; def port = "lp"; end
    require_relative "usb" if Time.now.year > 2000
    require_relative "serial"
    raise unless Printer.new.port == "usb:lp"
    #- usb.rb
    module Usb; def port = "usb:#{super}"; end
                    ^^^^ warning shadowed-mixin-method
    Printer.prepend(Usb)
    #- serial.rb
    module Serial; def port = "com"; end
    Printer.prepend(Serial)
  `));

  it("leaves alone a method that one hook gave to both a module and its host", () =>
    checkWorking(`
    module Tagged
      def self.included(base)
        base.module_eval do
          def params = :params
        end
      end
    end
    module Tags; include Tagged; end
    class Page
      include Tagged
      include Tags
    end
    raise unless Page.new.params == :params
  `));

  it("leaves alone a replacement that repeats the code which it replaces", () =>
    checkWorking(`
    module Stored
      def self.included(base)
        base.class_eval do
          def self.inherited(child)
            child.const_set(:FIELDS, [])
            super
          end
        end
      end
    end
    module Indexed
      def self.included(base)
        base.class_eval do
          def self.inherited(child)
            child.const_set(:INDEXES, [])
            child.const_set(:FIELDS, [])
            super
          end
        end
      end
    end
    class Record
      include Stored
      include Indexed
    end
    class Note < Record; end
    raise unless Note::FIELDS && Note::INDEXES
  `));

  it("leaves alone a host that does without one of the modules which a hook brings", () =>
    checkWorking(`
    class Check; def setup = []; end
    module Connected
      def setup = super + [:server]
    end
    module Helpers
      def self.included(base) = base.include(Connected)
      def sample = :sample
    end
    class OnlineCheck < Check; include Helpers; end
    class OfflineCheck < Check
      include Helpers
      def setup = [sample]
    end
    raise unless [OnlineCheck.new.setup, OfflineCheck.new.setup] == [[:server], [:sample]]
  `));

  it("takes a method with a guarded super for a default, which a host may override", () =>
    checkWorking(`
    module Storage
      def store
        return super if defined?(super)
        :shared
      end
    end
    class Job
      include Storage
      def store = :own
    end
    class Worker; include Storage; end
    raise unless [Job.new.store, Worker.new.store] == %i[own shared]
  `));
});
