import { buffer } from "node:stream/consumers";
import { projectsAround } from "../workspace/discovery/projects";
import { isFolder } from "../workspace/disk";
import { decodeText } from "../workspace/encoding";
import { resolvePath } from "../workspace/paths";
import { UsageError } from "./command";
import { workingDirectory } from "./working-directory";

/** Source on standard input, which stands in for the file at `path`. That file need not exist. */
export interface StandardInput {
  readonly path: string;
  readonly bytes: Buffer;
  readonly text: string;
}

/** The name of standard input without `--stdin-filename`. */
const NAMELESS = "(stdin)";

/** Undefined unless the command line asks for it, by `--stdin-filename` or by the path `-`. */
export async function readStandardInput(
  paths: readonly string[],
  name: string | undefined,
): Promise<StandardInput | undefined> {
  if (name === undefined && !paths.includes("-")) return undefined;
  if (paths.some((path) => path !== "-")) throw new UsageError("give either paths or standard input, and not both");
  if (name === "") throw new UsageError("a path cannot be empty");
  const given = resolvePath(workingDirectory(), name ?? NAMELESS);
  if (isFolder(given)) throw new UsageError(`--stdin-filename takes the name of a file, and ${name} is a folder`);
  const path = projectsAround([given])[0]?.named[0] ?? given;
  const bytes = await buffer(process.stdin);
  return { path, bytes, text: decodeText(bytes) };
}
