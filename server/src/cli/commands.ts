import { ancestors } from "./ancestors";
import { check } from "./check";
import type { CommandDefinition } from "./command";
import { graph } from "./graph";

/** The commands, in the order of `--help`. */
export const COMMANDS: readonly CommandDefinition[] = [
  check,
  ancestors,
  graph,
];
