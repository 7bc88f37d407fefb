import { dependOn } from "../dependencies";
import { noteRead } from "./journal/recording";
import type { Namespace } from "./namespace";

/** Which gaps does the chain have? */
export const GAPS = Symbol("gaps");
/** Which modules are in the chain? */
export const CHAIN = Symbol("chain");
/** Where is it declared? */
export const DECLARATIONS = Symbol("declarations");
/** Where is it mixed in? */
export const HOSTS = Symbol("hosts");
/** What does the chain, or a table, hold all told? */
export const EVERYTHING = Symbol("everything");
/** What is its name, its kind or its superclass? These hardly ever change, and are read without asking. */
export const IDENTITY = Symbol("identity");

/** A question about a chain. A string asks for the method, constant or `@@x` of that name, and a module whether it is there. */
export type Question =
  string | Namespace | typeof GAPS | typeof CHAIN | typeof DECLARATIONS | typeof HOSTS | typeof EVERYTHING;

/**
 * Whatever reads `segment`, `methods`, `constants` or `gaps` for the loader calls this, with the namespace at which it
 * starts. An edit reruns the code whose questions it may give another answer. A fact that asks for a name or a module
 * depends on that alone, in whichever chain it changes.
 */
export function ask(start: Namespace, question: Question): void {
  noteRead(start, question);
  if (typeof question === "string") dependOn(question);
  else if (typeof question === "object") dependOn(question.storedHosts);
}

/** The same for one that lists the methods or constants of a namespace alone, and not those of its ancestors. */
export function askForOwnNames({ methods }: Namespace): void {
  noteRead(methods, EVERYTHING);
}
