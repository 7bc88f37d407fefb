import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("mixin-method-collision", () => {
  it("reports two private helpers, with the evidence", () =>
    checkBroken(`
    module Priced
      def price = unit(2)
                  ^^^^ related: \`Priced\` means its own
      private def unit(n) = "#{n} EUR"
                  ^^^^ related: \`Priced#unit\` is hidden
    end
    module Sized
      def size = unit(3)
      private def unit(n) = "#{n} cm"
                  ^^^^ warning mixin-method-collision: \`Sized#unit\` hides \`Priced#unit\` in \`Box\`
    end
    class Box
      include Priced
      ^^^^^^^^^^^^^^ related: includes \`Priced\`
      include Sized
      ^^^^^^^^^^^^^ related: includes \`Sized\`
    end
    raise unless Box.new.price == "2 EUR"
  `));

  it("takes the first of one include's modules for the winner", () =>
    checkBroken(`
    module Billed; def bill = prefix + "1"; def prefix = "B"; end
                                                ^^^^^^ warning mixin-method-collision
    module Shipped; def ship = prefix + "1"; def prefix = "S"; end
    class Order; include Billed, Shipped; end
    raise unless Order.new.ship == "S1"
  `));

  it("says when the arguments do not fit", () =>
    checkBroken(`
    module Csv; def csv = escape("a", ","); def escape(text, mark) = text + mark; end
    module Html; def escape(text) = text; end
                     ^^^^^^ warning mixin-method-collision: raises ArgumentError
    class Sheet; include Csv; include Html; end
    Sheet.new.csv
  `));

  it("reports a public method that takes the name of a private helper", () =>
    checkBroken(`
    module Cached; def entry = "cache/#{key}"; private def key = object_id.to_s; end
    module Musical; def key = "C major".dup; end
                        ^^^ warning mixin-method-collision
    class Song; include Cached; include Musical; end
    raise if Song.new.entry == Song.new.entry
  `));

  it("reports an attribute that hides a helper", () =>
    checkBroken(`
    module Paged; def pages = 100 / limit; private def limit = [10, 20].min; end
    module Credit; attr_accessor :limit; def over?(sum) = sum > limit; end
                                 ^^^^^^ warning mixin-method-collision
    class Account; include Paged; include Credit; end
    Account.new.pages
  `));

  it("reports two callbacks of one name", () =>
    checkBroken(`
    class Record
      def self.before_save(name) = (@steps ||= []) << name
      def self.steps = @steps
      def save = self.class.steps.map { send(_1) }
    end
    module Mailed
      extend ActiveSupport::Concern
      included { before_save :normalize }
      private def normalize = :mail
    end
    module Phoned
      extend ActiveSupport::Concern
      included { before_save :normalize }
      private def normalize = :phone
                  ^^^^^^^^^ warning mixin-method-collision
    end
    class Contact < Record; include Mailed; include Phoned; end
    raise unless Contact.new.save == [:mail, :phone]
  `));

  it("reports class methods of two concerns", () =>
    checkBroken(`
    module Searched
      extend ActiveSupport::Concern
      class_methods do
        def search = fields.first
        def fields = [:title]
      end
    end
    module Exported
      extend ActiveSupport::Concern
      class_methods do
        def export = fields.join
        def fields = [:id]
            ^^^^^^ warning mixin-method-collision
      end
    end
    class Post; include Searched; include Exported; end
    raise unless Post.search == :title
  `));

  it("reports a subclass's mixin that hides one of the superclass's", () =>
    checkBroken(`
    module Guarded; def allowed? = token == "ok"; private def token = "ok".dup; end
    module Paying; def pay = token; private def token = "card".dup; end
                                                ^^^^^ warning mixin-method-collision
    class Base; include Guarded; end
    class Checkout < Base; include Paying; end
    raise unless Checkout.new.allowed?
  `));

  it("reports mixins that come through other modules, once for all hosts", () =>
    checkBroken(`
    module Left; def left = [1].map { pad(_1) }; def pad(n) = " #{n}"; end
    module Right; def right = send(:pad, 1); def pad(n) = "#{n} "; end
                                                 ^^^ warning mixin-method-collision
    module Both; include Left; include Right; end
    class Cell; include Both; end
    class Row; include Both; end
    raise unless Cell.new.left == [" 1"]
  `));

  it("takes bodies for equal whatever their parameters are called, but not in another order", () =>
    checkBroken(`
    module Timed
      def span = [hours(120), gap(3, 1)]
      def hours(minutes) = minutes / 60
      def gap(a, b) = a - b
    end
    module Billed
      def bill = [hours(60), gap(1, 3)]
      def hours(length) = length / 60
      def gap(b, a) = a - b
          ^^^ warning mixin-method-collision
    end
    class Job; include Timed; include Billed; end
    raise unless Job.new.span == [2, 2]
  `));

  it("leaves a wrapper, an abstract method and equal methods alone", () =>
    checkWorking(`
    module Base
      def run = [step, name, stamp]
      def step = 1 + 1
      def name = raise(NotImplementedError)
      def stamp = Time.now.year
    end
    module Other
      def go = [step, name, stamp]
      def step = super * 2
      def name = "other"
      def stamp = Time.now.year
    end
    class Job; include Base; include Other; end
    raise unless Job.new.run.first(2) == [4, "other"]
  `));

  it("leaves a default alone that another mixin supplies", () =>
    checkWorking(`
    module Listing
      def list = [separator, order, filter(1), heading]
      def separator = ","
      def heading = self.class.name
      private def order = [1, 2].sort
      def filter(row) = row
    end
    module Tabbed; def separator = "\\t"; def extension = "tsv"; end
    module Reversed; def reversed? = true; private def order = [2, 1]; end
    module Titled; def heading = "Title"; end
    class Table; include Listing; include Tabbed; include Reversed; include Titled; end
    raise unless Table.new.list[1] == [2, 1]
  `));

  it("leaves a module alone that knows the other", () =>
    checkWorking(`
    module Store
      def save = write(1)
      def write(value) = [value].first
      def path = "/"
      module Zipped; def zip = write(2); def write(value) = -value; end
    end
    module Logged; include Store; def log = write(3); def write(value) = value.to_s; end
    module Remote; def push = write(path); def write(value) = value.inspect; end
    module Faked; def fake = write(4); def write(value) = nil; end
    class A; include Store; include Store::Zipped; end
    class B; include Logged; end
    class C; include Store; include Remote; end
    class D; include Store; prepend Faked; end
    [A, B, C, D].each { _1.new.save }
  `));

  it("leaves a name alone that the host settles, or that the loser never calls", () =>
    checkWorking(`
    module Left; def left = side; def side = :left.to_s; def label = "l".dup; end
    module Right; def right = [side, label]; def side = :right.to_s; def label = "r".dup; end
    class Road; include Left; include Right; def side = "middle"; end
    class Lane; include Left; end
    raise unless Road.new.left == "middle"
  `));

  it("leaves a default alone that every object has, or that a class overrides too", () =>
    checkWorking(`
    module AnyKey; def sort_line = sort_key; def sort_key = inspect; end
    module Ranked; def rank = sort_key; def sort_key = 1 + 1; end
    module Found; def find = scope; def scope = [1].dup; end
    module Owned; def own = scope; def scope = [2].dup; end
    class Object; include AnyKey; end
    class Base; include Found; end
    class Users < Base; def scope = []; end
    class Posts < Base; include Owned; include Ranked; end
    Posts.new.find
  `));

  it("reports two view helpers, in Rails' order", () =>
    void checkFindings(`
    #- app/helpers/admin/users_helper.rb
    module Admin; module UsersHelper; def badge(user) = user.role; def home = "/"; end; end
    #- app/helpers/cards_helper.rb
    module CardsHelper
      def badge(card) = card.state
          ^^^^^ warning mixin-method-collision: \`CardsHelper#badge\` hides \`Admin::UsersHelper#badge\` in every view
      def home = "/"
    end
  `));

  it("keeps apart the helpers that share no view", () =>
    void checkFindings(`
    #- config/application.rb
    class Application < Rails::Application; config.action_controller.include_all_helpers = false; end
    #- app/helpers/cards_helper.rb
    module CardsHelper; def badge(card) = card.state; end
    #- app/helpers/users_helper.rb
    module UsersHelper; def badge(user) = user.role; end
    #- other/app/helpers/zones_helper.rb
    module ZonesHelper; def badge(zone) = zone.name; end
  `));

  it("weighs a helper that hides Rails' own by who needs the original", () =>
    void checkFindings(`
    #- app/helpers/cards_helper.rb
    module CardsHelper
      def tag(name) = name
          ^^^ warning mixin-method-collision: Rails' other helpers call it
      def search_field = ""
          ^^^^^^^^^^^^ warning mixin-method-collision: takes no arguments where that takes 2 to 3
      def truncate(text) = text
          ^^^^^^^^ warning mixin-method-collision: A call that means the original
      def time_tag(time) = time
          ^^^^^^^^ information mixin-method-collision
      def simple_format(text, html = {}, options = {}) = text
      def image_tag(source) = super(source, alt: "")
    end
    #- app/helpers/users_helper.rb
    module UsersHelper; def bio(user) = truncate(user.bio, length: 9); end
  `));
});
