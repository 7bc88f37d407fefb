import { ancestorsOf } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import type { Namespace } from "../../../graph/namespace";
import { descendsFromBase } from "../bases";

/** Whether a class is a model whose table no schema shows, so that any name may be a column. */
export function hasUnknownColumns(model: Namespace): boolean {
  if (model.kind !== "class" || !descendsFromBase(model, "ActiveRecord::Base")) return false;
  const isColumn = ({ body }: Method): boolean => body.kind === "generated" && body.macro === "create_table";
  return !ancestorsOf(model).some(({ methods }) => [...methods.values()].some(isColumn));
}
