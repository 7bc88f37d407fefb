import type { Value } from "../../graph/value";
import type { Call } from "../call";
import type { Loader } from "../loader";

/** Our model of one method. It returns undefined for a call that it cannot follow. */
export type Builtin<Receiver extends Value = Value> = (loader: Loader, call: Call<Receiver>) => Value | undefined;

/** Models by method name. One key may list several names, separated by spaces. */
export type Builtins<Receiver extends Value = Value> = Readonly<Record<string, Builtin<Receiver>>>;

export type BuiltinTable = ReadonlyMap<string, Builtin>;

/** Each table is used only for receivers of its own type, since Ruby's lookup found the method in that owner. */
export function tableOf(...tables: readonly Builtins<never>[]): BuiltinTable {
  return new Map(
    tables.flatMap((table) =>
      Object.entries(table).flatMap(([names, builtin]) =>
        names.split(" ").map((name) => [name, builtin as Builtin] as const),
      ),
    ),
  );
}

/** For a library's module that is meant for classes and modules, but that any object can be extended with. */
export function forNamespaces(table: BuiltinTable): BuiltinTable {
  return new Map(
    [...table].map(([name, builtin]): [string, Builtin] => [
      name,
      (loader, call) => (call.receiver.type === "namespace" ? builtin(loader, call) : undefined),
    ]),
  );
}
