import { dependOn } from "../../dependencies";
import { EVERYTHING } from "../questions";
import { assignField } from "./changes";
import { noteRead, now } from "./recording";

/** A small object, such as a Ruby array, whose fields go into the journal as one. */
interface Journalled {
  readonly born: number;
}

/** For a getter. */
export function readFields(object: Journalled): void {
  dependOn(object);
  if (object.born !== now) noteRead(object, EVERYTHING);
}

/** For a setter. */
export function writeField<T extends Journalled, F extends keyof T>(object: T, field: F, value: T[F]): void {
  if (object.born === now) object[field] = value;
  else assignField(object, field, value, object, field);
}
