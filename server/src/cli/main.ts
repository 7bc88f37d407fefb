#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { description, version } from "../../../package.json";
import { keepHeapSmall } from "../workspace/heap";
import { ExitStatus } from "./command";
import { COMMANDS } from "./commands";
import { plain, printError } from "./terminal";

function createProgram(): Command {
  const program = new Command("mixin-lens")
    .description(description)
    .version(version, "-v, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print the help of a command")
    .exitOverride()
    .configureOutput({
      outputError: (message) =>
        printError(
          `mixin-lens: ${plain(
            message
              .replace(/^error: /, "")
              .trim()
              .replaceAll("\n", " "),
          )}\n`,
        ),
    });
  for (const define of COMMANDS) define(program);
  return program;
}

async function main(): Promise<void> {
  keepHeapSmall("command");
  try {
    await createProgram().parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError))
      printError(`mixin-lens: ${plain(error instanceof Error ? error.message : String(error))}\n`);
    process.exitCode =
      error instanceof CommanderError && error.exitCode === 0 ? ExitStatus.clean : ExitStatus.couldNotRun;
  }
}

void main();
