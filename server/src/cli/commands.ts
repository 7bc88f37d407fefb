import type { CommandDefinition } from "./command";

/** The commands, in the order of `--help`. */
export const COMMANDS: readonly CommandDefinition[] = [
];
