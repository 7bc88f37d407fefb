import type { SourceFile } from "../syntax/source-file";
import { summaryOf } from "./file-summary";
import type { ProjectIndex } from "./project-index";

const SHARED_FOLDER = /\/(lib|app|config|support)\//;
const SCRIPT_FOLDER = /\/(tests?|specs?|bin|exe|scripts?|examples?|samples?|bench|benchmarks?|migrate)\//;
/** Seeds, schemas, migrations and Rake's files run as commands of their own, and the program never loads them. */
const TASK_FILE = /\/db\/(seeds?\b|\w*schema\.rb$|(\w*migrate|data|fixtures)\/)|\.rake$|\/Rakefile$/;
const TEST_NAME = /(_test|_spec)\.rb$/;

export interface LoadPlan {
  /** Every project file. Those that another file requires or needs will have run by the time their turn comes. */
  readonly order: readonly SourceFile[];
  /** For each script or test, and each file that it alone requires: that script. */
  readonly scripts: ReadonlyMap<SourceFile, SourceFile>;
}

function isScript(file: SourceFile, path: string): boolean {
  if (TASK_FILE.test(path)) return true;
  if (TEST_NAME.test(path) && SCRIPT_FOLDER.test(path)) return true;
  return !SHARED_FOLDER.test(path) && (SCRIPT_FOLDER.test(path) || summaryOf(file).executes);
}

/** Whether a file is one test or tool among the project's others, and not the program itself. */
export function isAside(index: ProjectIndex, file: SourceFile): boolean {
  return liesAside(index.localPath(file));
}

function liesAside(path: string): boolean {
  return SCRIPT_FOLDER.test(path) || TASK_FILE.test(path);
}

/** Whether a file's turn comes before the program's own code: an entry point, or configuration. */
export function setsUp(index: ProjectIndex, file: SourceFile): boolean {
  return rank(index.localPath(file), true) <= 1;
}

/** A script claims what it requires, but for library code and whatever someone else requires too. */
function claimFiles(
  index: ProjectIndex,
  required: ReadonlyMap<SourceFile, SourceFile[]>,
  entries: readonly SourceFile[],
): Map<SourceFile, SourceFile> {
  const owners = new Map<SourceFile, SourceFile | undefined>();
  const pending = entries.map((file) => ({ file, owner: isScript(file, index.localPath(file)) ? file : undefined }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { file } = next;
    const shared =
      (next.owner !== file && SHARED_FOLDER.test(index.localPath(file))) ||
      (owners.has(file) && owners.get(file) !== next.owner);
    const owner = shared ? undefined : next.owner;
    if (owners.has(file) && owners.get(file) === owner) continue;
    owners.set(file, owner);
    for (const each of required.get(file) ?? []) pending.push({ file: each, owner });
  }
  return new Map([...owners].flatMap(([file, owner]) => (owner ? [[file, owner] as const] : [])));
}

/** A program starts from a file that nothing requires, and an application sets itself up before it loads its models. */
function rank(path: string, isEntry: boolean): number {
  if (liesAside(path)) return 5;
  if (path.includes("/config/")) return 1;
  if (!SHARED_FOLDER.test(path)) return isEntry ? 0 : 3;
  if (/\/lib\/[^/]+$/.test(path)) return 2;
  return path.includes("/app/") ? 4 : 3;
}

export function planLoad(index: ProjectIndex): LoadPlan {
  const required = new Map(
    index.files.map((file) => [
      file,
      summaryOf(file).requirements.flatMap((feature) => index.at(feature) ?? index.feature(feature, file) ?? []),
    ]),
  );
  const needed = new Set([...required.values()].flat());
  const ranks = new Map(index.files.map((file) => [file, rank(index.localPath(file), !needed.has(file))]));
  return {
    order: index.files.toSorted((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0)),
    scripts: claimFiles(
      index,
      required,
      index.files.filter((file) => !needed.has(file)),
    ),
  };
}
