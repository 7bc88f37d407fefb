import { posix } from "node:path";
import type { Namespace } from "../../graph/namespace";
import type { SourceFile } from "../../syntax/source-file";
import type { Program } from "../program";

/**
 * What a file is for. A `gem` is written for users whose code is out of view: it is part of the project, or a library
 * that was only read. `test` covers examples and benchmarks too. `program` is all else: an application or a script.
 */
export type Purpose = "gem" | "test" | "program";

const TEST_FOLDER = /\/(tests?|specs?|examples?|samples?|bench|benchmarks?|features)\//;
const GEM_FOLDER = /^\/(lib|app)\//;
const APPLICATION_FILE = /\/config\/(application|environment)\.rb$/;

interface Layout {
  /** The deepest folder that holds every file. */
  readonly top: string;
  /** The folders that hold a gemspec or an application's configuration. */
  readonly roots: ReadonlyMap<string, "gem" | "program">;
}

function findLayout({ files }: Program): Layout {
  const roots = new Map<string, "gem" | "program">();
  let top = posix.dirname(files[0]?.path ?? "/");
  for (const { path } of files) {
    while (!path.startsWith(`${top}/`) && top !== posix.dirname(top)) top = posix.dirname(top);
    if (path.endsWith(".gemspec")) roots.set(posix.dirname(path), "gem");
    else if (APPLICATION_FILE.test(path)) roots.set(path.replace(APPLICATION_FILE, ""), "program");
  }
  return { top, roots };
}

function nearestRoot({ roots }: Layout, path: string): string | undefined {
  for (let folder = posix.dirname(path); folder !== posix.dirname(folder); folder = posix.dirname(folder))
    if (roots.has(folder)) return folder;
  return undefined;
}

/** The path of a project's file without the folders above the project, which say nothing of it. It starts with `/`. */
export function localPathOf(program: Program, { path }: SourceFile): string {
  const { top } = program.memo(findLayout, undefined);
  return path.slice(top.replace(/\/(lib|app|config)(\/(tasks|initializers))?$|\/$/, "").length);
}

function findPurpose(program: Program, file: SourceFile): Purpose {
  if (file.evaluatedAt) return purposeOf(program, file.evaluatedAt.file);
  if (file.role === "library") return "gem";
  const layout = program.memo(findLayout, undefined);
  // A gem's `lib/rails/generators/test/` is no test folder.
  const [outerFolders = ""] = file.path.slice(layout.top.length).split(/(?<=\/lib\/)/);
  if (TEST_FOLDER.test(outerFolders)) return "test";
  const root = nearestRoot(layout, file.path);
  if (root === undefined) return /\/lib\/(?!.*\/app\/)/.test(file.path) ? "gem" : "program";
  return layout.roots.get(root) === "gem" && GEM_FOLDER.test(file.path.slice(root.length)) ? "gem" : "program";
}

export function purposeOf(program: Program, file: SourceFile): Purpose {
  return program.memo(findPurpose, file);
}

/** Whether a gem declares a class or module, so that code out of view may subclass it or mix it in. */
export function isFromGem(program: Program, { declarations: [first] }: Namespace): boolean {
  return first !== undefined && purposeOf(program, first.file) === "gem";
}

/** Whether a class or module exists only while tests run. */
export function isTestOnly(program: Program, { origin, declarations }: Namespace): boolean {
  return (
    origin === "source" &&
    declarations.length > 0 &&
    declarations.every(({ file }) => purposeOf(program, file) === "test")
  );
}
