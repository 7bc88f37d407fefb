import type { CallNode } from "../syntax/nodes";

const TASK_FILE = /\.rake$|\/rakefile(\.rb)?$|\/lib\/tasks\/.*\.rb$/i;

export function isTaskFile(path: string): boolean {
  return TASK_FILE.test(path);
}

export function isRakefile(path: string): boolean {
  return /\/rakefile(\.rb)?$/i.test(path);
}

/** The folder whose Rakefile loads a task file. One process loads all the task files of a folder. */
export function taskRootOf(path: string): string {
  return path.replace(/(\/(lib|tasks|rakelib))+\/(?!.*\/lib\/).*$|\/[^/]*$/, "");
}

/** When Rake runs the block of a call. It leaves `self` and the definee as they are at the top level. */
export function rakeRunsBlockOf({ receiver, name }: CallNode): "on loading" | "as a task" | undefined {
  if (receiver) return undefined;
  if (name === "namespace") return "on loading";
  return /^(task|multitask|file|rule)$/.test(name) ? "as a task" : undefined;
}
