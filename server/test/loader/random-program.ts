import { seeded } from "../support/random";

export const METHODS = ["alpha", "beta", "gamma"];
const VERBS = ["include", "include", "prepend", "extend"];
const HOOKS = { included: "append_features", prepended: "prepend_features", extended: "extend_object" };

const HOME_MADE_CONCERN = `module Homemade
  def self.extended(mod) = mod.instance_variable_set(:@waiting, [])
  def append_features(base)
    return base.instance_variable_get(:@waiting) << self if base.instance_variable_defined?(:@waiting)
    return if base < self
    @waiting.each { |mod| base.send(:include, mod) }
    super
    base.class_eval(&@setup) if @setup
  end
  def setup(&block) = (@setup = block)
end`;

/**
 * Writes a Ruby program of modules, classes, mixins and hooks. A module only ever takes in modules with a lower
 * number, so no include is cyclic. Returns its text and the names of its classes and modules.
 */
export function randomProgram(seed) {
  const { below, chance, pick } = seeded(seed);
  const modules = Array.from({ length: 3 + below(5) }, (_, index) => `M${index}`);
  const classes = [];
  const lines = [HOME_MADE_CONCERN];
  const some = (most, write) => Array.from({ length: below(most + 1) }, write).join("\n");

  /** A statement that mixes modules below `limit` into `target`, or defines a method on it. */
  function change(target, limit) {
    const method = pick(METHODS);
    if (limit === 0 || chance(0.25)) {
      return pick([
        `def ${target}.${method}; end`,
        `${target}.define_singleton_method(:${method}) {}`,
        `${target}.send(:define_method, :${method}) {}`,
        `${target}.class_eval { def ${method}; end }`,
        `${target}.class_eval "def ${method}; end"`,
        `${target}.instance_eval { def ${method}; end }`,
        `${target}.singleton_class.attr_reader :${method}`,
        `%w[${method}].each { |name| ${target}.module_eval "def self.#{name}; end" }`,
        `${target}.remove_method(:${method}) if ${target}.instance_methods(false).include?(:${method})`,
        `${target}.undef_method(:${method}) if ${target}.method_defined?(:${method})`,
      ]);
    }
    const verb = pick(VERBS);
    const mixins = Array.from({ length: chance(0.25) ? 2 : 1 }, () => modules[below(limit)]).join(", ");
    return pick([
      `${target}.${verb} ${mixins}`,
      `${target}.${verb} ${mixins}`,
      `${target}.${pick(["send", "__send__", "public_send"])}(:${verb}, ${mixins})`,
      `${target}.${pick(["class_eval", "module_eval", "class_exec", "instance_eval"])} { ${verb} ${mixins} }`,
      `${target}.class_eval "${verb} ${mixins}"`,
      `${target}.singleton_class.${pick(["include", "prepend"])} ${mixins}`,
      `class << ${target}; ${pick(["include", "prepend"])} ${mixins}; end`,
      `[${mixins}].each { |mixin| ${target}.${verb}(mixin) }`,
      `${target}.tap { |host| host.${verb} ${mixins} }`,
      `${target}.${verb} ${mixins} unless ${target} < ${modules[below(limit)]}`,
    ]);
  }

  function hook(name, limit, needsSuper) {
    const call = needsSuper || chance(0.6) ? pick(["super", "super(base)"]) : "";
    const steps = [call, some(2, () => change("base", limit))];
    const body = (chance(0.5) ? steps : steps.reverse()).join("\n");
    return pick([
      `def self.${name}(base)\n${body}\nend`,
      `class << self\ndef ${name}(base)\n${body}\nend\nend`,
      `extend(Module.new do\ndef ${name}(base)\n${body}\nend\nend)`,
    ]);
  }

  const body = (limit) => some(3, () => (chance(0.5) ? `def ${pick(METHODS)}; end` : change("self", limit)));

  modules.forEach((name, index) => {
    const style = pick(["plain", "plain", "plain", "hook", "hook", "features", "concern", "homemade", "macro"]);
    const kind = pick(Object.keys(HOOKS));
    const special = {
      plain: () => "",
      hook: () => hook(kind, index, false),
      features: () => hook(HOOKS[kind], index, true),
      concern: () =>
        `extend ActiveSupport::Concern\n${pick(["included", "prepended"])} do\n${change("self", index)}\nend\nclass_methods do\ndef ${pick(METHODS)}; end\nend`,
      homemade: () => `extend Homemade\nsetup do\n${change("self", index)}\nend`,
      macro: () => `def acts_as_${index}\n${change("self", index)}\nend`,
    }[style]();
    lines.push(
      chance(0.85)
        ? `module ${name}\n${special}\n${body(index)}\nend`
        : `${name} = Module.new\n${name}.module_eval do\n${special}\n${body(index)}\nend`,
    );
  });

  for (let step = 4 + below(12); step > 0; step--) {
    const index = below(modules.length);
    if (classes.length === 0 || chance(0.3)) {
      const name = `C${classes.length}`;
      const superclass = classes.length > 0 && chance(0.7) ? pick(classes) : "Object";
      const content = `${chance(0.25) ? hook("inherited", modules.length, false) : ""}\n${body(modules.length)}`;
      lines.push(
        chance(0.8)
          ? `class ${name} < ${superclass}\n${content}\nend`
          : `${name} = Class.new(${superclass}) do\n${content}\nend`,
      );
      classes.push(name);
    } else {
      const host = pick(classes);
      lines.push(
        pick([
          change(host, modules.length),
          change(host, modules.length),
          change(modules[index], index),
          change(modules[index], index),
          `class ${host}\n${body(modules.length)}\nend`,
          `${host}.acts_as_${index} if ${host}.respond_to?(:acts_as_${index})`,
        ]),
      );
    }
  }
  return { text: `${lines.join("\n")}\n`, names: [...modules, ...classes] };
}
