import { type Call, option, positional } from "../../../loader/call";
import { namesIn } from "../../../loader/builtins/definitions";
import { isOn, type Macro, type Macros, type MacroUse, type Made, spell } from "./macro";

// The macros that register code for Rails to run later: callbacks, validations, and the settings that take a method.

const CONDITIONS = ["if", "unless"];

/** The bounds and sets of a validation, which a method may give: `inclusion: { in: :sizes }`. */
const LIMITS =
  `in within minimum maximum is greater_than greater_than_or_equal_to equal_to less_than less_than_or_equal_to
  other_than`.split(/\s+/);

/** Also each `before_x`, `around_x` and `after_x` that `define_model_callbacks :x` makes. */
export const CALLBACK: Macro = { callsArguments: true, callsOptions: CONDITIONS, self: "instance" };

/** The validations that bring accessors of their own, for a field that no column holds. */
function validationAccessors(use: MacroUse): Made[] {
  const asks = (kind: string): boolean => use.name === `validates_${kind}_of` || isOn(use, kind);
  const attributes = asks("confirmation") || asks("acceptance") ? namesIn(positional(use)) : [];
  const patterns = asks("confirmation") ? "%_confirmation %_confirmation=" : "% %=";
  return [{ home: "validations", names: attributes.flatMap((name) => spell(patterns, name)) }];
}

function callbackChains(use: Call): Made[] {
  const names = namesIn(positional(use));
  return [
    { home: "class", names: names.flatMap((name) => spell("_%_callbacks _%_callbacks=", name)), accessory: true },
    { home: "instance", names: names.flatMap((name) => spell("_%_callbacks _run_%_callbacks", name)), accessory: true },
  ];
}

function modelCallbacks(use: MacroUse): Made[] {
  const only = option(use, "only");
  const kinds = only ? namesIn([only]) : ["before", "around", "after"];
  const names = namesIn(positional(use)).flatMap((event) => kinds.map((kind) => `${kind}_${event}`));
  return [...callbackChains(use), { home: "class", names }];
}

export const HANDLERS: Macros = {
  [`before_save around_save after_save before_create around_create after_create before_update around_update after_update
    before_destroy around_destroy after_destroy before_validation after_validation after_initialize after_find after_touch
    before_commit after_commit after_rollback after_save_commit after_create_commit after_update_commit
    after_destroy_commit validate`]: CALLBACK,
  [`before_action around_action after_action prepend_before_action prepend_around_action prepend_after_action
    append_before_action append_around_action append_after_action skip_before_action skip_around_action
    skip_after_action`]: CALLBACK,
  [`before_perform around_perform after_perform before_enqueue around_enqueue after_enqueue before_deliver around_deliver
    after_deliver before_processing around_processing after_processing before_command around_command after_command
    before_subscribe after_subscribe on_subscribe before_unsubscribe after_unsubscribe on_unsubscribe before_reset
    after_reset resets periodically setup teardown`]: CALLBACK,
  "set_callback skip_callback": { ...CALLBACK, callsArguments: "after-event" },
  "reset_callbacks belongs_to_required_by_default=": {},
  define_callbacks: { makes: callbackChains },
  define_model_callbacks: { makes: modelCallbacks },

  "validates validates! validates_acceptance_of validates_confirmation_of": {
    makes: validationAccessors,
    callsOptions: CONDITIONS,
    valueOptions: LIMITS,
  },
  [`validates_length_of validates_size_of validates_inclusion_of validates_exclusion_of validates_numericality_of
    validates_comparison_of`]: { callsOptions: CONDITIONS, valueOptions: LIMITS },
  [`validates_with validates_each validates_associated validates_presence_of validates_absence_of validates_format_of
    validates_uniqueness_of`]: { callsOptions: CONDITIONS },

  rescue_from: { callsOptions: ["with"], self: "instance" },
  layout: { callsArguments: true, self: "instance" },
  "protect_from_forgery skip_forgery_protection http_basic_authenticate_with log_at": { callsOptions: CONDITIONS },
  "content_security_policy content_security_policy_report_only permissions_policy": {
    callsOptions: CONDITIONS,
    self: "instance",
  },
  rate_limit: { callsOptions: [...CONDITIONS, "by", "with"] },
  allow_browser: { callsOptions: [...CONDITIONS, "block"] },
  default: { evaluatesOptions: true },
  "etag queue_as queue_with_priority test": { self: "instance" },
  "retry_on discard_on after_discard": { self: "class" },
  "helper clear_helpers": {},
  helper_method: { callsArguments: true },
  add_flash_types: { makes: ({ args }) => [{ home: "instance", names: namesIn(args) }] },
  identified_by: {
    makes: ({ args }) => [{ home: "instance", names: namesIn(args).flatMap((name) => spell("% %=", name)) }],
  },
};
