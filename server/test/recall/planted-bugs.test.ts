// Recall means something only if each planted bug is a bug. Real Ruby is the judge.
import { describe, expect, test } from "vitest";
import { applyEdits } from "../../../scripts/recall/mutation/edits.mjs";
import { Outline } from "../../../scripts/recall/mutation/outline.mjs";
import { SLIPS } from "../../../scripts/recall/mutation/slips/index.mjs";
import { plantCanaries } from "../../../scripts/recall/plant-canaries.mjs";
import { runRuby } from "../support/ruby";

const SHOP = `require "active_support/all"
module Pricing
  extend ActiveSupport::Concern
  included do
    tax_rate 2
  end
  class_methods do
    def tax_rate(rate)
      @rate = rate
    end
    def current_rate
      @rate
    end
  end
  def gross_price
    10 * self.class.current_rate
  end
end
module Finding
  def by_number(number)
    new
  end
end
module Logging
  def self.included(base)
    base.const_set(:LOGGED, true)
  end
  def initialize
    @entries = []
  end
  def entry_list
    @entries
  end
end
class Invoice
  include Logging
end
class Order
  include Pricing
  include Logging
  extend Finding
  attr_accessor :state
  class << self
    attr_accessor :currency
  end
  def self.open_order
    by_number(1)
  end
  def initialize
    super
    self.state = :open
  end
end
Order.currency = :eur
Order.tax_rate 3
order = Order.open_order
order.entry_list << :opened
Invoice.new
raise "wrong" unless [order.gross_price, order.state, order.entry_list, Order::LOGGED] == [30, :open, [:opened], true]
`;

function mutantsOf(kind, source) {
  return SLIPS[kind](new Outline([["main.rb", source]])).filter(({ witness }) => witness);
}

describe("mutants", () => {
  test("the unchanged program works", async () => {
    expect((await runRuby(SHOP)).error).toBeFalsy();
  });

  test.each(Object.keys(SLIPS))("each mutant of the kind `%s` fails in Ruby", async (kind) => {
    const mutants = mutantsOf(kind, SHOP);
    expect(mutants).not.toEqual([]);
    for (const { line, edits } of mutants) {
      const { error } = await runRuby(applyEdits(SHOP, edits));
      expect(error, line.code).toMatch(/^(NoMethodError|NameError|ArgumentError|RuntimeError: wrong)/);
    }
  });

  test("a method that nothing calls gives no mutant", () => {
    expect(mutantsOf("def self.x -> def x", SHOP.replace("Order.open_order", "Order.new"))).toEqual([]);
  });
});

describe("canaries", () => {
  const plantIn = (path, text) => plantCanaries(new Map([[path, text]]), 1);
  const planted = plantIn("order.rb", "class Order\nend\n").newTexts.get("order.rb");

  test.each([
    ["Order.canary_total_0", /NameError.*canary_rate_0_/],
    ["Order.canary_setup_0", /NoMethodError.*canary_mode_0_=/],
    ['raise "the rival reads #{CanaryRival0.canary_read_0}"', /the rival reads 2/],
  ])("`%s` shows the bug in Ruby", async (use, error) => {
    expect((await runRuby(planted + use)).error).toMatch(error);
  });

  test("none is planted in a test, or in a class that forwards calls", () => {
    expect(plantIn("test/order.rb", "class Order\nend\n").canaries).toEqual([]);
    expect(plantIn("notifier.rb", "class Notifier < ApplicationMailer\nend\n").canaries).toEqual([]);
  });
});
