import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

const SCHEMA = `
      #- db/schema.rb
      ActiveRecord::Schema.define do
        create_table("cards") { |t| t.string "title" }
        create_table("comments") { |t| t.string "body" }
      end`;

describe("missing-host-method", () => {
  it("reports the host that lacks what another supplies", () =>
    checkBroken(`
      module Labelled
        def label = "[#{title}]"
                        ^^^^^ error missing-host-method: \`Labelled\` needs \`title\` from its hosts. It gets it from \`Jar\`, but not from \`Crate\`.
      end
      class Jar; include Labelled; def title = "jam"; end
                                       ^^^^^ related: \`Jar\` has it here
      class Crate; include Labelled; end
                   ^^^^^^^^^^^^^^^^ related: \`Crate\` includes \`Labelled\` here
      Crate.new.label
      ^^^^^^^^^^^^^^^ related: This runs it for \`Crate\`
    `));

  it("follows the host's own call through the mixin, to a class method", () =>
    checkBroken(`
      module Priced
        def total = net * 2
        def net = self.class.rate
                             ^^^^ error missing-host-method: \`Crate.rate\` raises NoMethodError
      end
      class Jar; include Priced; def self.rate = 1; end
      class Crate; include Priced; def bill = total; end
      Crate.new.bill
    `));

  it("reports a host that is extended", () =>
    checkBroken(`
      module Listing
        def list = rows.sort
                   ^^^^ error missing-host-method
      end
      class Jar; extend Listing; def self.rows = []; end
      class Crate; extend Listing; end
      Crate.list
    `));

  it("leaves alone a host that never gets there, a branch, a test and an abstract base", () =>
    checkWorking(`
      module Labelled
        def label = title
        def short = respond_to?(:title) && title
        def given(text = title) = text
        def long(full) = full ? title : ""
      end
      class Jar; include Labelled; def title = "jam"; end
      class Crate; include Labelled; end
      class Vessel; include Labelled; def show = label; end
      class Pot < Vessel; def title = "pot"; end
      [Crate.new.short, Crate.new.given(""), Crate.new.long(false), Pot.new.show]
    `));

  it("reports a model that lacks the column", () => {
    checkFindings(`${SCHEMA}
      #- app/models/card.rb
      module Labelled
        def label = title.upcase
                    ^^^^^ warning missing-host-method: but not from \`Comment\`
      end
      class Card < ActiveRecord::Base; include Labelled; end
      class Comment < ActiveRecord::Base; include Labelled; def show = label; end
    `);
  });

  it("takes a Concern's callback to run for each host", () => {
    checkFindings(`${SCHEMA}
      #- app/models/card.rb
      module Labelled
        extend ActiveSupport::Concern
        included { before_save :label }
        def label = title.upcase
                    ^^^^^ warning missing-host-method: but not from \`Comment\`
      end
      class Card < ActiveRecord::Base; include Labelled; end
      class Comment < ActiveRecord::Base; include Labelled; end
    `);
  });

  it("leaves alone a host whose table or base class is not known", () => {
    checkFindings(`${SCHEMA}
      #- app/models/card.rb
      module Labelled; def label = title.upcase; end
      class Card < ActiveRecord::Base; include Labelled; end
      class Note < ActiveRecord::Base; include Labelled; def show = label; end
      class Page < Vendor::Document; include Labelled; def show = label; end
    `);
  });

  it("reports Enumerable without each, and Comparable without <=>", () =>
    checkBroken(`
      class Shelf
        include Enumerable
        ^^^^^^^^^^^^^^^^^^ warning missing-host-method: they need \`each\`
        include Comparable
        ^^^^^^^^^^^^^^^^^^ warning missing-host-method: they need \`<=>\`
      end
      Shelf.new.first
    `));

  it("leaves alone an abstract collection, and one that delegates each", () =>
    checkWorking(`
      require "forwardable"
      class Collection; include Enumerable; end
      class Shelf
        include Enumerable
        extend Forwardable
        def_delegators :books, :each
        def books = [1]
      end
      Shelf.new.first
    `));
});
