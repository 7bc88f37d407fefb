import type { MacroCall } from "../../../graph/trace";
import { exactText } from "../../../graph/value";
import { conditionsIn, isSwitchedOn, namesGivenTo, optionIn, optionsOf } from "./arguments";
import { type Callback, type CallbackKind, type CallbackMacro, implied } from "./callback";

// Macros that are made of a callback.

function actionCallback(call: MacroCall, kind: CallbackKind, what: Pick<Callback, "name" | "purpose">): Callback {
  return { event: "action", kind, ...what, conditions: conditionsIn(optionsOf(call)), call };
}

function onAction(kind: CallbackKind, purpose: string): CallbackMacro {
  return (call) => [
    { does: isSwitchedOn(call, "prepend") ? "prepend" : "append", callback: actionCallback(call, kind, { purpose }) },
  ];
}

function tokenCheck(call: MacroCall): Callback {
  return actionCallback(call, "before", { name: "verify_authenticity_token" });
}

/** Since the defaults of 7.1, a token is there as soon as the record is. */
const secureToken: CallbackMacro = (call, { settings }) => {
  const event = exactText(optionIn(optionsOf(call), "on")) ?? (settings.defaults >= 7.1 ? "initialize" : "create");
  const purpose = `generates ${namesGivenTo(call)[0] ?? "token"}`;
  return [{ does: "append", callback: implied(call, event === "initialize" ? "after" : "before", event, purpose) }];
};

export const OTHER_MACROS: Readonly<Record<string, CallbackMacro>> = {
  has_secure_token: secureToken,
  protect_from_forgery: (call) => [
    { does: isSwitchedOn(call, "prepend") ? "prepend" : "append", callback: tokenCheck(call) },
    {
      does: "append",
      callback: { ...actionCallback(call, "after", { name: "verify_same_origin_request" }), conditions: [] },
    },
  ],
  skip_forgery_protection: (call) => [{ does: "skip", callback: tokenCheck(call) }],
  http_basic_authenticate_with: onAction("before", "asks for a name and a password"),
  rate_limit: onAction("before", "limits the rate of requests"),
  allow_browser: onAction("before", "checks the browser"),
  "content_security_policy content_security_policy_report_only": onAction("before", "sets the content security policy"),
  permissions_policy: onAction("before", "sets the permissions policy"),
  log_at: onAction("around", "sets the log level"),
};
