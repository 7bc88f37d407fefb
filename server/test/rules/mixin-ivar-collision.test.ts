import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("mixin-ivar-collision", () => {
  it("reports a memo that the host overwrites, with the evidence", () =>
    checkBroken(`
    class Gateway; def charge = :paid; end
    module Paying
      def pay = client.charge
      def client = @client ||= Gateway.new
                   ^^^^^^^ warning mixin-ivar-collision: \`Paying#client\` memoises its value in \`@client\`, and \`Shop#show\`
    end
    class Shop
      include Paying
      ^^^^^^^^^^^^^^ related: includes \`Paying\`
      def show = @client = "Ann"
                 ^^^^^^^ related: \`Shop#show\` assigns it
    end
    Shop.new.tap(&:show).pay
  `));

  it("reports a memo that tests first", () =>
    checkBroken(`
    module Tagged
      def tags
        return @list if defined?(@list)
        @list = [:new]
        ^^^^^ warning mixin-ivar-collision
      end
    end
    class Note; include Tagged; def initialize; @list = "inbox"; end; end
    raise unless Note.new.tags == [:new]
  `));

  it("reports state that the mixin initialises", () =>
    checkBroken(`
    module Machine
      def initialize; @state = :draft; end
                      ^^^^^^ warning mixin-ivar-collision
      def draft? = @state == :draft
    end
    class Address
      include Machine
      attr_reader :state
      def initialize(state); super(); @state = state; end
    end
    raise unless Address.new("Ohio").draft?
  `));

  it("reports two mixins that memoise in one variable, once", () =>
    checkBroken(`
    module Rates; def rates = @cache ||= {}; end
    module Names; def names = @cache ||= {}; end
                              ^^^^^^ warning mixin-ivar-collision
    class Report; include Rates; include Names; end
    raise unless Report.new.tap { _1.rates[1] = 2 }.names.empty?
  `));

  it("reports two memos of values that the code does not show", () =>
    checkBroken(`
    module Mailing; def mail_settings = @config ||= ENV.fetch("NO_MAIL", :mail); end
    module Storing; def store_settings = @config ||= ENV.fetch("NO_STORE", :store); end
                                         ^^^^^^^ warning mixin-ivar-collision
    class App; include Mailing; include Storing; end
    raise if App.new.then { _1.mail_settings == _1.store_settings }
  `));

  it("reports a list that each side keeps for its own purpose", () =>
    checkBroken(`
    module Audited; def history = @entries ||= []; def audit(event) = history << event; end
                                  ^^^^^^^^ warning mixin-ivar-collision
    class Ledger
      include Audited
      def initialize; @entries = []; end
      def total = @entries.sum
    end
    Ledger.new.tap { _1.audit("opened") }.total
  `));

  it("reports a collection that is started where it is filled", () =>
    checkBroken(`
    module Watched
      def watch(watcher) = (@items ||= []) << watcher
                            ^^^^^^ warning mixin-ivar-collision
      def notify = @items.each(&:call)
    end
    class Cart; include Watched; def initialize; @items = {}; end; end
    Cart.new.watch(-> {})
  `));

  it("reports a counter that a subclass of the host takes", () =>
    checkBroken(`
    module Retrying
      def start = @count = 0
                  ^^^^^^ warning mixin-ivar-collision
      def again = @count += 1
    end
    class Job; include Retrying; end
    class Tally < Job; def run = @count = { done: 1 }; end
    Tally.new.tap(&:start).tap(&:run).again
  `));

  it("reports a variable of the host's superclass", () =>
    checkBroken(`
    class Base; def initialize; @options = { fast: true }; end; end
    module Choices; def options = @options ||= []; def add(one) = options.push(one); end
                                  ^^^^^^^^ warning mixin-ivar-collision
    class Poll < Base; include Choices; end
    Poll.new.add(1)
  `));

  it("reports a class-level variable", () =>
    checkBroken(`
    module Fields; def fields = @registry ||= []; def field(name) = fields << name; end
                                ^^^^^^^^^ warning mixin-ivar-collision
    class Form; extend Fields; def self.setup = @registry = { a: 1 }; end
    Form.setup
    Form.field(:name)
  `));

  it("reports a value that the host uses as another kind", () =>
    checkBroken(`
    module Timed; def clock = @clock ||= Time.now; end
                              ^^^^^^ warning mixin-ivar-collision
    class Room
      include Timed
      def initialize(things); @clock = things.fetch(:wall); end
      def chime = @clock.chime
    end
    raise unless Room.new(wall: 1).clock.is_a?(Time)
  `));

  it("reports a helper's memo that a controller sets", () =>
    void checkFindings(`
    #- app/helpers/images_helper.rb
    module ImagesHelper
      def image_url_for(path) = client.path(path)
      def client = @client ||= Images::Client.new
                   ^^^^^^^ warning mixin-ivar-collision: starts with the controller's
    end
    #- app/controllers/clients_controller.rb
    class ClientsController < ActionController::Base
      def show = @client = Client.find(params[:id])
    end
  `));

  it("leaves a variable alone that the mixin only reads, or sets for its host", () =>
    checkWorking(`
    module Greeting; def greet = "Hi #{@name}"; def load = @title = "Dr"; end
    class Person
      include Greeting
      def initialize; @name = "Ann"; @title = :none; end
      def title = @title
    end
    Person.new.greet
  `));

  it("leaves a host alone that resets, primes or overrides the memo", () =>
    checkWorking(`
    class User; def self.find(id) = new; end
    module Session; def user = @user ||= User.find(1); end
    class Login; include Session; def create(user) = @user = user; def destroy = @user = nil; def show = @user; end
    class Signup; include Session; def create = @user = User.new; def show = @user; end
    class Api; include Session; def user = @user ||= "token"; end
    class Page; include Session; def show = @user = user; end
    Login.new.user
  `));

  it("leaves alone what a controller's concerns set for its templates", () =>
    void checkFindings(`
    module Owned
      extend ActiveSupport::Concern
      included { before_action :set_user }
      def set_user = @user ||= User.find(1)
      def preview; @rows = Row.all; @rows.touch_all; end
    end
    module Shared; def load_user = @user ||= User.first; end
    class PostsController < ActionController::Base
      include Owned
      include Shared
      before_action :load_user
      def index = @rows = []
    end
  `));

  it("leaves a stand-in alone", () =>
    checkWorking(`
    class Printer; def info(text) = text; end
    class Silent; def info(text) = nil; end
    module Logging; def logger = @logger ||= Printer.new; def log(text) = logger.info(text); end
    class Job
      include Logging
      def initialize(logger); @logger = logger; end
      def run = @logger.info("run")
    end
    class Quiet; include Logging; def initialize; @logger = Silent.new; end; end
    Job.new(Silent.new).run
  `));

  it("leaves a setting alone that the host gives another value", () =>
    checkWorking(`
    module Paged; def per_page = @per_page ||= 20; def rows = @list ||= []; end
    class Feed
      include Paged
      def initialize; @per_page = 50; @list = [1]; end
      def twice = @per_page * 2
    end
    raise unless Feed.new.per_page == 50
  `));

  it("keeps apart the two sides of a class, and classes that share no object", () =>
    checkWorking(`
    module Cached; def cache = @cache ||= {}; end
    class Page; include Cached; def self.warm = @cache = "warm"; end
    class Other; def initialize; @cache = 1; end; end
    Page.warm
    Page.new.cache.fetch(1, 2)
  `));
});
