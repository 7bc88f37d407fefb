import type { Command } from "commander";

/** A reason why a command cannot run. Its message is printed as one line, and the exit status is 2. */
export class UsageError extends Error {}

/** The project has no class or module of the name that was given. */
export class UnknownNameError extends UsageError {}

export const ExitStatus = { clean: 0, findings: 1, couldNotRun: 2 } as const;

/** Adds one command to the program. List it in `COMMANDS`, and import what is heavy inside its action. */
export type CommandDefinition = (program: Command) => void;
