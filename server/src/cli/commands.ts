import { ancestors } from "./ancestors";
import { check } from "./check";
import type { CommandDefinition } from "./command";
import { graph } from "./graph";
import { lsp } from "./lsp";

/** The commands, in the order of `--help`. */
export const COMMANDS: readonly CommandDefinition[] = [
  check,
  ancestors,
  graph,
  lsp,
];
