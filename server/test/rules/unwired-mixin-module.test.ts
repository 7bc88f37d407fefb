import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("unwired-mixin-module", () => {
  it("reports the calls, on subclasses and through self.class", () =>
    checkBroken(`
    module Shop
      module Billing
        module ClassMethods; def rate = 3; end
        def total = self.class.rate
                               ^^^^ error unwired-mixin-module: Nothing extends \`Order\` with it
      end
    end
    class Order; include Shop::Billing; end
    class Rush < Order
      rate
      ^^^^ error unwired-mixin-module: \`rate\` is in \`Shop::Billing::ClassMethods\`
    end
  `));

  it("reports the module while no call is known to fail", () =>
    checkBroken(`
    module Billing
      def self.included(base) = base.include(InstanceMethods)
      module InstanceMethods; def total = 1; end
      module ClassMethods; def to_s = "billed"; end
             ^^^^^^^^^^^^ warning unwired-mixin-module: its methods never reach \`Order\`
    end
    class Order; include Billing; end
    raise unless Order.to_s == "billed"
  `));

  it("reports a host that forgot what the others do by hand", () =>
    checkBroken(`
    module Billing; module ClassMethods; def rate = 3; end; end
    class Order; include Billing; extend Billing::ClassMethods; end
    class Quote; include Billing; end
    Order.rate + Quote.rate
                       ^^^^ error unwired-mixin-module
  `));

  it("reports InstanceMethods that a macro leaves out", () =>
    checkBroken(`
    module Listed
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods; def acts_as_list = attr_accessor(:position); end
      module InstanceMethods; def first? = position == 1; end
    end
    class Item; include Listed; acts_as_list; end
    Item.new.first?
             ^^^^^^ error unwired-mixin-module: Nothing includes it in \`Item\`
  `));

  it("reports a nested module of another name", () =>
    checkBroken(`
    module Billing
      extend ActiveSupport::Concern
      module ClassMethod; def rate = 3; end
      module Totals; def total = 1; end
    end
    class Order; include Billing; end
    Order.rate + Order.new.total
          ^^^^ error unwired-mixin-module: only for the name \`ClassMethods\`
                           ^^^^^ error unwired-mixin-module: \`Billing::Totals\`
  `));

  it("leaves alone what a macro or a plugin system wires up", () =>
    checkWorking(`
    module Listed
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods; def acts_as_list = include(InstanceMethods); end
      module InstanceMethods; def first? = true; end
    end
    module Paging; module ClassMethods; def page = 1; end; end
    module Sorting; module ClassMethods; def sort = 1; end; end
    class Model
      include Listed, Paging, Sorting
      def self.plugin(mod) = extend(mod::ClassMethods)
      def self.addon(mod) = extend(mod.const_get(:ClassMethods))
      def self.boot = plugin(Paging) && addon(Sorting)
    end
  `));

  it("reports ClassMethods in the block of concerning", () => {
    checkFindings(`
      class Loan
        concerning :Reminders do
          module ClassMethods; def overdue_after = 14; end
                 ^^^^^^^^^^^^ warning unwired-mixin-module: This is \`Loan::ClassMethods\`
        end
      end
    `);
  });

  it("reports a library's mixin without hosts, but no plugin", () => {
    checkFindings(`
      #- lib/kit.rb
      module Slugged
        def self.included(base) = extend(ClassMethods)
        module ClassMethods; def slug_from(field) = field; end
               ^^^^^^^^^^^^ warning unwired-mixin-module: never reach its hosts
      end
      module Wired
        def self.included(base) = base.extend(ClassMethods)
        module ClassMethods; def wire = 1; end
      end
      module Plugin; module ClassMethods; def plug = 1; end; end
    `);
  });
});

it("leaves alone a patch of the ClassMethods of a library that was not read", () => {
  checkFindings(`
    #- lib/patches/inline.rb
    require "hopper"
    module Hopper
      module Worker
        module ClassMethods
          def enqueue(message) = new.work(message)
        end
      end
    end
    class Mailing; include Hopper::Worker; end
  `);
});

it("leaves the ClassMethods of a library's mixin to the hook that was not read", () =>
  checkFindings(`
    #- config/initializers/queue.rb
    module Backlog::Worker
      module ClassMethods
        def perform_soon = perform_in(1)
      end
    end
    #- app/workers/sync.rb
    class Sync
      include Backlog::Worker
      def again = Sync.perform_soon
    end
  `));
