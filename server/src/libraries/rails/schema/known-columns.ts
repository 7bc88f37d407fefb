import { ancestorsOf } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import type { Namespace } from "../../../graph/namespace";
import { descendsFromBase } from "../bases";

export const COLUMN_MACRO = "create_table";

/** Whether Rails makes a method for a column. It lies in the schema, which describes the database and is never loaded. */
export function isOfColumn({ body }: Method): boolean {
  return body.kind === "generated" && body.macro === COLUMN_MACRO;
}

/** Whether a class is a model whose table no schema shows, so that any name may be a column. */
export function hasUnknownColumns(model: Namespace): boolean {
  if (model.kind !== "class" || !descendsFromBase(model, "ActiveRecord::Base")) return false;
  return !ancestorsOf(model).some(({ methods }) => [...methods.values()].some(isOfColumn));
}
