import { homedir } from "node:os";
import { normalizePath } from "./paths";

/** Where to look for what lies outside the project. */
export interface Machine {
  readonly env: NodeJS.ProcessEnv;
  /** Stands before system folders such as `/usr`. Empty but in tests. */
  readonly systemRoot: string;
}

export const THIS_MACHINE: Machine = { env: process.env, systemRoot: "" };

export function homeFolder(env: NodeJS.ProcessEnv): string {
  try {
    return normalizePath((process.platform === "win32" ? env.USERPROFILE : env.HOME) || homedir());
  } catch {
    // A container may run under a user who has no entry in the system's list.
    return "/";
  }
}
