import { append } from "../graph/trace";
import { LimitError } from "../limits";
import type { Site, SourceFile } from "../syntax/source-file";
import { evaluateStatements } from "./evaluate";
import { besideFile, isAbsolute } from "./file-names";
import { spelling } from "./inflections";
import { type Loader, type LoadReason, Run } from "./loader";

/** Deeper than this, a file waits for its own turn, so that the JavaScript stack holds. */
const MAX_NESTING = 120;

/** Runs some work with a fresh state. Whatever goes wrong in it costs that file alone. */
export function isolated(loader: Loader, file: SourceFile, work: () => void, reason?: LoadReason): void {
  const { run, nesting } = loader;
  loader.run = new Run(file, reason);
  loader.nesting++;
  try {
    work();
  } catch (error) {
    const cause =
      error instanceof LimitError
        ? error.message
        : `replaying it failed: ${error instanceof Error ? error.message : String(error)}`;
    loader.faults.push({ path: file.path, message: `${file.path} was skipped in part: ${cause}` });
  }
  loader.run = run;
  loader.nesting = nesting;
}

/** Runs a file, unless it has run or is running. */
export function loadFile(loader: Loader, file: SourceFile, reason: LoadReason): void {
  if (loader.files.has(file) || loader.nesting > MAX_NESTING) return;
  const { graph } = loader;
  loader.files.set(file, "loading");
  if (file.role === "library") graph.extraFiles.push(file);
  isolated(
    loader,
    file,
    () =>
      evaluateStatements(loader, file.unit(0).body, {
        self: graph.main,
        definee: graph.object,
        scope: graph.topLevel,
        file,
        activation: undefined,
        locals: { values: new Map(), outer: undefined },
        defaults: { visibility: "private", moduleFunction: false },
      }),
    reason,
  );
  loader.files.set(file, "loaded");
}

function findFile(
  { index, options: { library } }: Loader,
  feature: string,
  from: SourceFile,
  relative: boolean,
): SourceFile | undefined {
  if (relative || isAbsolute(feature) || feature.startsWith(".")) {
    const path = besideFile(from, feature);
    return index.at(path) ?? library?.file(path);
  }
  return (
    index.feature(feature, from) ??
    library?.feature(feature.replace(/\.rb$/, "")) ??
    (feature.includes("/") ? index.feature(feature, from, true) : undefined)
  );
}

export function requireFeature(loader: Loader, feature: string, site: Site, relative: boolean): void {
  const file = findFile(loader, feature, site.file, relative);
  if (!file) {
    loader.unresolvedSpellings.add(spelling(feature));
    return void loader.unresolvedFeatures.push({ feature, site });
  }
  const requirer = loader.run.file ?? site.file;
  append(loader.graph.requires, requirer, file);
  if (loader.run.doubts === 0) append(loader.graph.certainRequires, requirer, file);
  loadFile(loader, file, loader.run.reason === "demanded" ? "demanded" : "required");
}
