import { HOLE, string, textOf } from "../../../graph/value";
import type { Builtins } from "../../../loader/builtins/builtin";
import { derive } from "../../../loader/call";
import { dispatch } from "../../../loader/dispatch";

/** ActiveSupport::Inflector, from which `autoload :Base` gets its path. */
export const INFLECTOR: Builtins = {
  "underscore camelize demodulize constantize safe_constantize": (loader, call) =>
    dispatch(loader, derive(call, string(textOf(call.args[0]) ?? HOLE), call.name, [])),
};
