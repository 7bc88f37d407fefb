import type { Namespace } from "./namespace";

/** Which gaps does the chain have? */
export const GAPS = Symbol("gaps");
/** What is in the chain, or in a method table, all told? */
export const EVERYTHING = Symbol("everything");

/** A question about a chain. A string asks for the method, constant or `@@x` of that name, and a module whether it is there. */
export type Question = string | Namespace | typeof GAPS | typeof EVERYTHING;

let listening = false;

/**
 * Runs a part of the replay, and keeps each question that it asks in `Namespace.asked`. A change that none of them
 * touches cannot have altered the course of loading.
 */
export function listen<T>(work: () => T): T {
  listening = true;
  try {
    return work();
  } finally {
    listening = false;
  }
}

/** Whatever reads a chain or a method table for the loader calls this, with the namespace at which it starts. */
export function ask(start: Namespace, question: Question): void {
  if (listening) (start.asked ??= new Set()).add(question);
}
