import type { Value } from "../../graph/value";
import type { Call } from "../call";
import type { Loader } from "../loader";

/** Our model of one method. It returns undefined for a call that it cannot follow. */
export type Builtin<Receiver extends Value = Value> = (loader: Loader, call: Call<Receiver>) => Value | undefined;

/** Models by method name. One key may list several names, separated by spaces. */
export type Builtins<Receiver extends Value = Value> = Readonly<Record<string, Builtin<Receiver>>>;
