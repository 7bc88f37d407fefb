import { Workspace } from "../workspace/workspace";
import { plain, printError } from "./terminal";

export interface ProjectFlags {
  /** False under `--no-gems`. */
  readonly gems?: boolean;
  /** False under `--no-cache`. */
  readonly cache?: boolean;
}

/** Indexes the project around the paths (none: the working directory), with progress and notices on standard error, and runs `use` on it. */
export async function withProject<T>(paths: readonly string[], flags: ProjectFlags, use: (workspace: Workspace) => T | Promise<T>): Promise<T> {
  const workspace = await Workspace.create({ roots: paths.length > 0 ? paths : ["."], ...flags, onNotice: ({ message }) => printError(`${plain(message)}\n`) });
  try {
    await workspace.index();
    return await use(workspace);
  } finally {
    await workspace.dispose();
  }
}
