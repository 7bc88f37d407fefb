// A top-level `def` would cost a new Ruby for each program, so there is none.
// What working programs do that a fix can trip over. `Mod` has the method `rate`, and `Host` mixes `Mod` in.
//
//   prelude  code above the module       top, bottom  code in the module, above and below the method
//   above    lines directly above `def`  term         a part of the method's result
//   host     code in the host's body     prints       code after the host, which shows what works

/** Features of the method's own code, and of the module around it. */
export const OF_METHOD = {
  "own constant": { top: "TAX = 2", term: "TAX" },
  "private constant": { top: "SECRET = 5\nprivate_constant :SECRET", term: "SECRET" },
  "inherited constant": { prelude: "BASE = 0\nmodule Rates; BASE = 3; end", top: "include Rates", term: "BASE" },
  "constant further down": { bottom: "LATE = 7", term: "LATE" },
  const_missing: { top: "def self.const_missing(name) = name.size", term: "UNSET" },
  refinement: {
    prelude: "module Dozens\n  refine(Integer) { def dozen = self * 12 }\nend",
    above: "using Dozens\n",
    term: "2.dozen",
  },
  sig: {
    prelude: "module T; module Sig; def sig(*) = nil; end; end",
    top: "extend T::Sig",
    above: "sig { returns(Array) }",
    only: "def self",
  },
  "macro through singleton_method_added": {
    prelude:
      "module Described\n  def notes = @notes ||= {}\n  def desc(text) = @note = text\n  def singleton_method_added(name)\n    notes[name] = @note if @note\n    @note = nil\n  end\nend",
    top: "extend Described",
    above: 'desc "cents"',
    prints: "p Mod.notes",
    only: "def self",
  },
  "self as a key": { prelude: "BANDS = Hash.new(0)", top: "BANDS[self] = 9", term: "BANDS[self]" },
  name: { term: "name" },
  interpolation: { term: '"#{self}!"' },
  __method__: { term: "__method__" },
  nesting: { term: "Module.nesting.size" },
  super: { prelude: "module Fallback; def rate = :fallback; end", top: "extend Fallback", term: "super()" },
  "defined?(super)": { term: "defined?(super)" },
  memo: { term: "(@memo ||= [1])" },
  "ivar of the body": { top: "@unit = :cent", term: "@unit" },
  "class variable": { top: "@@unit = :cent", term: "@@unit" },
  sibling: { bottom: "def self.base = 4", term: "base" },
  "private sibling": { bottom: "def self.tax = 6\nprivate_class_method :tax # not for hosts", term: "tax" },
  "sibling that calls it": { bottom: "def self.twice = rate * 2", prints: "p Mod.twice" },
  "extended helper": { prelude: "module Helpers; def help = 8; end", top: "extend Helpers", term: "help" },
  "Kernel function that the host redefines": { term: 'format("%d", 1)', host: "def self.format(*) = :own" },
  heredoc: { lines: "text = <<-TEXT\n\0  net\n\0    30 days\n\0TEXT", term: "text" },
  "string over two lines": { lines: 'pair = "a\n\0  b"', term: "pair" },
  block: { term: "block_given?" },
  comments: { above: "# Cents a unit.\n# Never negative.", lines: "# Worked out once." },
  "disable around it": { above: "# rubocop:disable Style/A", below: "# rubocop:enable Style/A" },
  "disable around more": {
    above: "# rubocop:disable Style/B",
    below: "\nLIMIT = 1\n# rubocop:enable Style/B",
  },
  "alias of it": { bottom: "singleton_class.alias_method :price, :rate", prints: "p Mod.price" },
  "wrapped by prepend": {
    bottom: "singleton_class.prepend(Module.new { def rate = [:wrapped, super] })",
    prints: "p Mod.rate",
  },
};

/** Hooks and `ClassMethods` that the module has already. */
export const OF_WIRING = {
  "hook with an unused parameter": { top: "def self.included(_) = puts(:included)" },
  "hook that returns early": { top: "def self.included(base)\n  return if base.name.nil?\n\n  puts base.name\nend" },
  "hook with an optional parameter": {
    top: "def self.included(base = nil) = p(base&.name)",
    prints: "Mod.included",
  },
  "hook further down": { bottom: "def self.included(klass)\n  klass.const_set(:BILLED, true)\nend" },
  ClassMethods: {
    top: "def self.included(base) = base.extend(ClassMethods)\n\nmodule ClassMethods\n  def billed? = true\nend",
  },
  "ClassMethods further down": {
    bottom:
      "def self.included(base) = base.extend(ClassMethods)\n\nmodule ClassMethods\n  def table = :t\n\n  private\n\n  def key = 1\nend",
  },
  Concern: { first: "extend ActiveSupport::Concern" },
};

/** Features of the code that uses the module and its hosts. */
export const OF_USE = {
  "call on the module": { prints: "p Mod.rate" },
  "call in the module's body": { bottom: "AT_LOAD = rate", prints: "p Mod::AT_LOAD" },
  "module in a variable": { prints: "module Use; def self.ask(object) = object.rate; end\np Use.ask(Mod)" },
  "computed send": { prints: 'p %w[ra].map { |stem| Mod.public_send("#{stem}te") }' },
  "symbol block": { prints: "p [Mod].map(&:rate)" },
  "method object": { prints: "p Mod.method(:rate).call" },
  "method's owner": { prints: "p Mod.method(:rate).owner" },
  "found by name": { prints: "p Object.const_get(%w[M od].join).rate" },
  "evaluated string": { prints: 'p eval("Mod.rate" + " " * rand(2))' },
  constants: { prints: "p Mod.constants.sort" },
  "constants of the host": { prints: "p Host.constants.sort" },
  "own singleton methods": { prints: "p Mod.singleton_methods(false).sort" },
  "other host that inherits it": {
    prints: "class Plain; def self.rate = :inherited; end\nclass Other < Plain; include Mod; end\np Other.rate",
  },
  "other host with method_missing": {
    prints: "class Ghost\n  include Mod\n  def self.method_missing(name, *) = :ghost\nend\np Ghost.rate",
  },
  "other host that is asked": { prints: "class Asked; include Mod; end\np Asked.respond_to?(:rate)" },
  "other host that is tried": {
    prints:
      "class Tried; include Mod; end\ndef Tried.attempt\n  Tried.rate\nrescue StandardError\n  :none\nend\np Tried.attempt",
  },
  "other host that tests for super": {
    prints: "class Careful\n  include Mod\n  def self.rate = defined?(super) ? :super : :own\nend\np Careful.rate",
  },
  "host at run time": {
    prints:
      "class Late; def self.rate = :late; end\ndef Late.enlist(base) = Class.new(base) { include Mod }\np Late.enlist([Late].sample).rate",
  },
  "reopened module": { prints: "module Mod\n  def self.unit = :cent\nend\np Mod.unit" },
  "instance method": { bottom: "def total = 1", prints: "p Host.allocate.respond_to?(:total)" },
};

/** Features of a class `Host` whose `attr_accessor :rate` is used on the class. */
export const OF_ATTRIBUTE = {
  "set by initialize": { bottom: "def initialize = @rate = 1", prints: "p Host.new.rate" },
  "set through public_send": { prints: 'host = Host.new\n%w[ra].each { |stem| p host.public_send("#{stem}te=", 2) }' },
  "set through send on self": {
    bottom: 'def fill(row) = row.map { |key, value| send("#{key}=", value) }',
    prints: 'p Host.new.fill("rate".then { { _1 => 1 } })',
  },
  "read on an unknown object": { prints: "module Use; def self.read(record) = record.rate; end\np Use.read(Host.new)" },
  "read by a symbol block": { prints: "p [Host.new].map(&:rate)" },
  "read by a subclass": { prints: "class Kind < Host; def rate = [super]; end\np Kind.new.rate" },
  aliased: { bottom: "alias price rate", prints: "p Host.new.price" },
  "made private": { bottom: "private :rate" },
  "made private by a subclass": { prints: "class Shy < Host; private :rate=; end" },
  listed: { prints: "p Host.instance_methods(false).sort" },
  asked: { prints: "p Host.new.respond_to?(:rate)" },
  watched: {
    first: "def self.method_added(name) = (@seen ||= []) << name",
    prints: "p Host.instance_variable_get(:@seen)",
  },
  "hash key of the same name": { prints: "p({ rate: 1 }[:rate])" },
  "class << self": { bottom: "class << self\n  def check = :ok\nend", prints: "p Host.check" },
  "class method above": {
    prelude: "class Root; def self.rate = :root; end",
    superclass: "Root",
    prints: "p Host.rate",
  },
  comments: { above: "# Cents a unit." },
  "disable around it": { above: "# rubocop:disable Style/A", below: "# rubocop:enable Style/A" },
  sig: {
    prelude: "module T; module Sig; def sig(*) = nil; end; end",
    first: "extend T::Sig",
    above: "sig { returns(Integer) }",
  },
};

/** Features of a module `Mod` that `Host` includes, and whose instance method `rate` is called on the class. */
export const OF_VERB = {
  "used on instances": { prints: "p Host.new.rate" },
  "method that the class has": { bottom: "def name = :billing", prints: "p Host.name" },
  "private method that the class has": { bottom: "def puts(*) = nil", host: "puts :loaded" },
  "type test": { prints: "p Host.is_a?(Mod)" },
  case: { prints: "p(case Host when Mod then :mixin else :other end)" },
  hook: { top: "def self.extended(base) = puts(:extended)" },
  "constant that hides another": {
    prelude: "LIMIT = 1",
    top: "LIMIT = 2",
    host: "class << self\n  def limit = LIMIT\nend",
    prints: "p Host.limit",
  },
  "method that is asked for": { bottom: "def label = 1", prints: "p Host.respond_to?(:label)" },
  "protocol method": { bottom: "def to_ary = [1, 2]", prints: "first, = Host\np first" },
  ancestors: { prints: "p Host.singleton_class.ancestors.size" },
  inherited: { bottom: "def inherited(other) = puts(:inherited)", prints: "class Kind < Host; end" },
  comments: { above: "# Cents a unit." },
};
