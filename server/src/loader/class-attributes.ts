import type { MethodBody } from "../graph/method";
import type { Namespace } from "../graph/namespace";
import { type Instance, UNKNOWN, type Value } from "../graph/value";
import type { Call } from "./call";
import type { Loader } from "./loader";
import { noteAccess } from "./variables";

/** A class reads the value of its nearest superclass that assigned one. An instance may have its own. */
export function accessClassAttribute(
  loader: Loader,
  { attribute, writes, values }: Extract<MethodBody, { kind: "class-attribute" }>,
  call: Call<Namespace | Instance>,
): Value {
  const {
    receiver,
    site,
    args: [value = UNKNOWN],
  } = call;
  if (writes) {
    if (receiver.type === "instance") receiver.ivars.set(`@${attribute}`, value);
    else {
      values.set(receiver, value);
      noteAccess(loader, "write", attribute, receiver, receiver, value, site);
    }
    return value;
  }
  const own = receiver.type === "instance" ? receiver.ivars.get(`@${attribute}`) : undefined;
  let holder: Namespace | undefined = receiver.type === "instance" ? receiver.instanceOf : receiver;
  while (holder && !values.has(holder)) holder = holder.superclass;
  if (holder && !own) noteAccess(loader, "read", attribute, holder, receiver, values.get(holder), site);
  return own ?? (holder && values.get(holder)) ?? UNKNOWN;
}
