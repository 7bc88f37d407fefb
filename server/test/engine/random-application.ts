import { underscore } from "../../src/loader/inflections";
import { SourceFile } from "../../src/syntax/source-file";
import { outlineOf } from "../support/project";

/** Gems with hooks, registries, autoloads and evaluated strings. Rails itself is the model that needs no source. */
const GEMS = {
  auditor: `module Auditor
  autoload :Trail, "auditor/trail"
  HOSTS = []
  def self.included(base)
    HOSTS << base
    base.extend ClassMethods
  end
  def audit = 1
  module ClassMethods
    def audited(*names, **options)
      return if included_modules.include?(Trail)
      class_attribute :audit_options, default: options
      include Trail
      names.each { |name| class_eval "def #{name}_log; end" }
      before_save :audit
    end
    def inherited(subclass)
      super
      subclass.instance_variable_set(:@fields, (@fields || []).dup)
      subclass.include Trail if respond_to?(:audit_options)
    end
    def field(name) = (@fields ||= []) << name
    def readers = (@fields || []).each { |name| attr_reader name }
  end
end`,
  "auditor/trail": "module Auditor\n  module Trail\n    LIMIT = 3\n    def alpha = super\n  end\nend",
  tagger: `require "auditor"
module Tagger
  extend ActiveSupport::Concern
  mattr_accessor :settings, default: { prefix: "tag" }
  included { define_method("#{Tagger.settings[:prefix]}s") {} }
  class_methods { def taggable = has_many(:tags) }
end
ActiveSupport.on_load(:active_record) { extend Tagger::ClassMethods }`,
  pager:
    "class Pager\n  def self.inherited(base) = base.const_set(:Page, Struct.new(:size))\nend\nObject.include Comparable",
};

export function gems() {
  const files = new Map(
    Object.entries(GEMS).map(([name, text]) => {
      const path = `/gems/lib/${name}.rb`;
      return [path, new SourceFile(path, text, outlineOf(text), "library")];
    }),
  );
  const feature = (name) => files.get(`/gems/lib/${name}.rb`);
  return {
    feature,
    file: (path) => files.get(path),
    filesIn: () => [],
    filesFor: (constant) => [feature(underscore(constant)) ?? []].flat(),
    fileBelow: () => undefined,
  };
}

const CONCERNS = ["Billable", "Closable", "Stamped", "Watchable"];
const MODELS = ["Account", "Card", "Order", "Zone"];
const NAMES = ["alpha", "beta", "title", "audit", "setup"];

/** A line for a class, a module, a block or a hook. Few of them would work in Ruby, and it does not matter. */
export function randomStatement(random) {
  const { pick } = random;
  const name = pick(NAMES);
  const concern = pick(CONCERNS);
  const model = pick(MODELS);
  const mixin = pick([
    concern,
    concern,
    concern,
    "Auditor",
    "Tagger",
    "Auditor::Trail",
    "Missing",
    "Comparable",
    model,
  ]);
  const mixing = `${pick(["include", "include", "include", "extend", "prepend"])} ${mixin}`;
  const inner = () => pick([mixing, `attr_reader :${name}`, `def ${name}; end`, `before_save :${name}`]);
  return pick([
    () => mixing,
    () => mixing,
    () => pick([`def ${name}; end`, `def self.${name}; end`, `def ${name} = self.class.${pick(NAMES)}`, name]),
    () => pick([`def self.${name} = (${inner()})`, `def self.inherited(base) = base.class_eval { ${inner()} }`]),
    () => pick([`has_many :${name}s`, `belongs_to :${underscore(model)}`, `scope :${name}, -> { beta }`]),
    () => pick([`enum :${name}, %i[on off]`, `validates :${name}, confirmation: true`, `attribute :${name}`]),
    () =>
      pick([`before_save :${name}`, `after_commit { ${name} }`, `before_action :${name}`, `helper_method :${name}`]),
    () => pick([`with_options(if: :${name}) { after_save :beta }`, `delegate :${name}, to: :card`, `helper ${mixin}`]),
    () => pick([`class_methods { ${inner()} }`, `included { ${inner()} }`, `concerning(:Part) { ${inner()} }`]),
    () => pick([`audited :${name}`, `field :${name}`, "readers", "taggable", `Tagger.settings[:prefix] = "${name}"`]),
    () => pick([`class_attribute :${name}, default: []`, `self.${name} += [1]`, `cattr_accessor :${name}`]),
    () => pick([`@${name} = ${mixin}`, `@@${name} = ${mixin}`, `${name} = ${mixin}`, `$${name} = ${mixin}`]),
    () => `include ${pick([`@${name}`, `@@${name}`, name, `$${name}`, "PART", `${model}::PART`, "*LIST"])}`,
    () => pick([`PART = ${mixin}`, `LIST = [${mixin}]`, `LIST << ${mixin}`, `${model}::LIST.pop`, "PART = Module.new"]),
    () => pick([`class Part < ${pick([model, "Pager", "Missing"])}; end`, `module PART; ${inner()}; end`, "LIMIT"]),
    () => pick(["private", "module_function", `private :${name}`, `alias ${name} beta`, `remove_method :${name}`]),
    () => `(${inner()}) if ${pick([`method_defined?(:${name})`, `self < ${mixin}`, "rand > 1", "defined?(PART)"])}`,
    () => `(${inner()}) unless ${pick([`respond_to?(:${name})`, `ancestors.include?(${mixin})`, `${model}.${name}`])}`,
    () => pick([`${model}.${mixing}`, `${model}.class_eval { ${inner()} }`, `class << self; ${inner()}; end`]),
    () => pick([`Auditor::HOSTS.each { |host| host.${mixing} }`, `instance_methods(false).each { |m| private m }`]),
    () => pick([`ActiveSupport.on_load(:active_record) { ${inner()} }`, `config.to_prepare { ${model}.${mixing} }`]),
    () => pick(['require "pager"', 'autoload :Later, "pager"', "Later", "remove_const :PART", "return if rand > 1"]),
    () => pick(["def", `scope :${name}, -> {`, 'self.table_name = "cards"', "self.abstract_class = true"]),
  ])();
}

/** The texts of a small Rails application, by path. Each of its statements stands on one line. */
export function randomApplication(random) {
  const { below, chance, pick } = random;
  const working = () => {
    const statement = randomStatement(random);
    return /^def$|\{$|^return/.test(statement) ? working() : statement;
  };
  const some = (most, indent = "  ") =>
    Array.from({ length: below(most + 1) }, () => `${indent}${working()}\n`).join("");
  const files = {
    "config/application.rb": `module Shop\n  class Application < Rails::Application\n  ${some(1)}  end\nend\n`,
    "config/initializers/setup.rb": `Rails.application.config.to_prepare do\n${some(1)}end\n${some(1, "")}`,
    "db/schema.rb": `ActiveRecord::Schema.define do\n  create_table "cards" do |t|\n    t.string "title"\n  end\nend\n`,
    "app/models/application_record.rb": `class ApplicationRecord < ActiveRecord::Base\n  primary_abstract_class\n${some(2)}end\n`,
    "app/controllers/application_controller.rb": `class ApplicationController < ActionController::Base\n${some(3)}end\n`,
    "app/controllers/cards_controller.rb": `class CardsController < ApplicationController\n${some(2)}end\n`,
    "app/helpers/cards_helper.rb": `module CardsHelper\n${some(1)}end\n`,
  };
  for (const name of CONCERNS) {
    const start = chance(0.75)
      ? `  extend ActiveSupport::Concern\n  included do\n${some(3, "    ")}  end\n`
      : `  def self.included(base)\n    base.class_eval do\n${some(2, "      ")}    end\n  end\n`;
    files[`app/models/concerns/${underscore(name)}.rb`] = `module ${name}\n${start}${some(3)}end\n`;
  }
  for (const [index, name] of MODELS.entries()) {
    const superclass = chance(0.3) ? (pick(MODELS.slice(index + 1)) ?? "ApplicationRecord") : "ApplicationRecord";
    const auditor = chance(0.4) ? "  include Auditor\n" : "";
    files[`app/models/${underscore(name)}.rb`] = `class ${name} < ${superclass}\n${auditor}${some(7)}end\n`;
  }
  return files;
}

/** Adds, removes or replaces one line, which may be half typed. */
export function editLine(text, random) {
  const { below, chance } = random;
  const lines = text.split("\n");
  const at = below(lines.length);
  const isStatement = !/^\s*(end|class \w.*[^d]|module \w+|.* do.*|def .*\(base\))$/.test(lines[at]);
  const statement = randomStatement(random);
  const line = `  ${chance(0.15) ? statement.slice(0, 1 + below(statement.length)) : statement}`;
  if (!isStatement || chance(0.4)) return lines.toSpliced(at + 1, 0, line).join("\n");
  return lines.toSpliced(at, 1, ...(chance(0.5) ? [line] : [])).join("\n");
}
