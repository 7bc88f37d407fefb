import { ancestors } from "./ancestors";
import { check } from "./check";
import type { CommandDefinition } from "./command";
import { explain } from "./explain";
import { graph } from "./graph";
import { lsp } from "./lsp";
import { members } from "./members";
import { rules } from "./rules";

/** The commands, in the order of `--help`. */
export const COMMANDS: readonly CommandDefinition[] = [check, ancestors, members, graph, rules, explain, lsp];
