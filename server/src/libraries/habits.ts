/** Facts about widely used libraries, for the projects whose gems we cannot read. */

/** Methods that ActiveSupport, the standard library and the test frameworks add to every object, or to every class. */
export const ADDED_TO_EVERY_OBJECT: ReadonlySet<string> = new Set([
  "blank?",
  "present?",
  "presence",
  "presence_in",
  "try",
  "try!",
  "in?",
  "acts_like?",
  "duplicable?",
  "deep_dup",
  "html_safe?",
  "with",
  "with_options",
  "instance_values",
  "instance_variable_names",
  "to_param",
  "to_query",
  "as_json",
  "to_json",
  "to_yaml",
  "pretty_print",
  "pretty_inspect",
  "parent",
  "parents",
  "parent_name",
  "module_parent",
  "module_parents",
  "module_parent_name",
  "descendants",
  "anonymous?",
  "deprecate",
  "yaml_tag",
  "should",
  "should_not",
  "stub",
  "stubs",
  "expects",
  "unstub",
  "describe",
  "y",
  "j",
  "jj",
  "gem",
  "timeout",
  "silence_warnings",
  "suppress",
  "class_eval",
  "URI",
  "Pathname",
  "BigDecimal",
  "JSON",
  "CSV",
  "Digest",
  "DelegateClass",
]);

/** Base classes that pass calls on the class to an instance: `UserMailer.welcome`, `Current.user`. */
export const FORWARDING_BASES =
  /Mailer(::Base)?$|CurrentAttributes$|(^|::)(Railtie|Engine|Application)$|Decorator$|^ActiveRecord::Migration$|PerThreadRegistry$|Settingslogic$/;

/** Names that frameworks often define on both sides of their base classes, so that overriding one says nothing of the other. */
export const DEFINED_ON_BOTH_SIDES: ReadonlySet<string> = new Set([
  "logger",
  "config",
  "configuration",
  "settings",
  "options",
  "helpers",
  "model_name",
  "name",
  "connection",
  "transaction",
  "primary_key",
  "create",
  "create!",
  "update",
  "update!",
  "destroy",
  "delete",
  "touch",
  "lock",
  "reload",
  "count",
  "find",
  "select",
  "order",
  "group",
  "limit",
  "attribute_names",
  "attributes",
  "has_attribute?",
  "column_for_attribute",
  "type_for_attribute",
  "table_name",
  "validate",
  "validates_with",
  "controller_name",
  "controller_path",
  "action_methods",
  "layout",
  "render",
  "view_paths",
  "default_url_options",
  "queue_name",
  "priority",
  "perform_now",
  "serialize",
  "deserialize",
  "call",
  "start",
  "run",
  "setup",
  "teardown",
  "cache_key",
  "cache_version",
  "respond_to",
  "headers",
]);

/** Libraries whose `method_missing` only serves attributes and finders. */
export const NARROW_METHOD_MISSING = /^Active(Record|Model)::/;

/** Macros that ActiveSupport and its like add to Module, so that they work in a module's body too. */
export const ADDED_TO_EVERY_MODULE =
  /^(thread_[mc]attr_\w+|attr_internal\w*|alias_attribute|alias_method_chain|delegate\w*|(silence_redefinition_of|redefine(_singleton)?|remove_possible(_singleton)?)_method|unloadable|require_dependency|sig)$/;

/** Base classes whose own `inherited` sets up each subclass. */
export const BASES_WITH_INHERITED =
  /^(ActiveRecord::Base|ActionController::(Base|API|Metal)|ActionMailer::Base|Rails::(Railtie|Engine|Application)|Sinatra::(Base|Application)|Minitest::Test)$/;

/** Mixins of the standard library whose `initialize` calls `setUp`, without which their `methods` fail. */
export const SET_UP_BY_INITIALIZE: ReadonlyMap<
  string,
  { readonly setUp: string; readonly methods: readonly string[] }
> = new Map([
  [
    "MonitorMixin",
    { setUp: "mon_initialize", methods: ["synchronize", "mon_synchronize", "mon_enter", "mon_try_enter", "new_cond"] },
  ],
  ["Mutex_m", { setUp: "mu_initialize", methods: ["synchronize", "mu_synchronize", "mu_lock", "lock", "try_lock"] }],
]);

/** Macros that run their block on an instance, a relation or a test, whatever parameters it has. */
export const CALLBACK_MACROS =
  /^((before|after|around)(_\w+)?|(set_)?callback|validates?(_\w+)?|(default_)?scope|rescue_from|helpers?|on_load|describe|context|it|let!?|included|prepended|refine)$/;

/** Methods that often run a block on the object that they build. */
export const BUILDERS = /^(new|build|create|make|draw|routes|configure|config|setup|namespace|factory|schema|params)$/;

/** Of these we know every name that matters, whether they were read or not. */
export const RAILS_NAMESPACE = /^(Active(Record|Model|Job|Support)|Action(Controller|Mailer|Cable|View))::/;

/** Schemas and migrations. */
export const DATABASE_FILE = /\/db\/(\w*schema\.rb$|\w*migrate\/)/;

/** What an action of a mailer calls. Such an action is called on its class. */
export const MAILER_CALLS = /^(mail|devise_mail)$/;
