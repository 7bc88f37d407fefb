import type { MacroCall } from "../../../graph/trace";
import { exactText, truthOf } from "../../../graph/value";
import { argumentsBeforeOptions, conditionsIn, isSwitchedOn, namesGivenTo, optionIn, optionsOf } from "./arguments";
import { type CallbackMacro, type ChainChange, CONDITION_OPTIONS, implied } from "./callback";

// Each validator is one callback of the event `validate`.

/** The options of `validates` that are no validators, and apply to them all. */
const SHARED_OPTIONS: ReadonlySet<string> = new Set([...CONDITION_OPTIONS, "allow_blank", "allow_nil", "strict"]);

const HELPERS =
  "absence acceptance comparison confirmation exclusion format inclusion length numericality presence size uniqueness";

function validator(call: MacroCall, purpose: string, conditions = conditionsIn(optionsOf(call))): ChainChange {
  const callback = { ...implied(call, "before", "validate", purpose), conditions };
  return { does: isSwitchedOn(call, "prepend") ? "prepend" : "append", callback };
}

function attributesOf(call: MacroCall): string {
  return namesGivenTo(call).join(", ") || "some attributes";
}

/** `validates :name, presence: true, length: { maximum: 9, if: :short? }`, where the inner options win. */
const validates: CallbackMacro = (call) =>
  [...(optionsOf(call)?.entries.values() ?? [])].flatMap(([key, options]) => {
    const kind = exactText(key) ?? "";
    if (SHARED_OPTIONS.has(kind) || truthOf(options) === false) return [];
    const own = conditionsIn(options);
    const shared = conditionsIn(optionsOf(call)).filter(({ option }) => !own.some((each) => each.option === option));
    return [validator(call, `validates ${kind} of ${attributesOf(call)}`, [...shared, ...own])];
  });

const helper: CallbackMacro = (call) => [validator(call, `${call.name.replaceAll("_", " ")} ${attributesOf(call)}`)];

export const VALIDATION_MACROS: Readonly<Record<string, CallbackMacro>> = {
  "validates validates!": validates,
  [HELPERS.replace(/\w+/g, "validates_$&_of")]: helper,
  "validates_associated validates_each": helper,
  validates_with: (call) =>
    argumentsBeforeOptions(call).map((given) =>
      validator(call, `validates with ${given.type === "namespace" ? given.label : "a validator"}`),
    ),
  enum: (call) =>
    isSwitchedOn(call, "validate")
      ? [
          validator(
            call,
            `validates inclusion of ${attributesOf(call)}`,
            conditionsIn(optionIn(optionsOf(call), "validate")),
          ),
        ]
      : [],
  has_secure_password: (call) =>
    isSwitchedOn(call, "validations") === false
      ? []
      : [validator(call, `validates ${namesGivenTo(call)[0] ?? "password"}`)],
};
