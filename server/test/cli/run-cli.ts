import { spawnSync } from "node:child_process";
import { bundledFile } from "../../src/workspace/bundle";
import { SHORT_LIVED } from "../support/node-flags";
import { scratch } from "../workspace/project";

export const CLI = bundledFile("cli.js");

/** Runs the built command line, with a cache of its own unless `env` names one. */
export function runCli(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}, input = "") {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...SHORT_LIVED, CLI, ...args], {
    cwd,
    input,
    encoding: "utf8",
    env: { XDG_CACHE_HOME: scratch(), ...env },
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}
