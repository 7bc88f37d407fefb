import { Defaults, newLocals } from "../graph/context";
import { push } from "../graph/journal/changes";
import { LimitError } from "../limits";
import type { Site, SourceFile } from "../syntax/source-file";
import { runBody } from "./bodies";
import { besideFile, isAbsolute } from "./file-names";
import { spelling } from "./inflections";
import { type Loader, type LoadReason, Run } from "./loader";

/** Deeper than this, a file waits for its own turn, so that the JavaScript stack holds. */
const MAX_NESTING = 120;

/** Runs some work with a fresh state. Whatever goes wrong in it costs that file alone. */
export function isolated(loader: Loader, file: SourceFile, work: () => void, reason?: LoadReason): void {
  const { run, nesting } = loader;
  const inner = (loader.run = new Run(file, reason));
  loader.nesting++;
  try {
    work();
  } catch (error) {
    const cause =
      error instanceof LimitError
        ? error.message
        : `replaying it failed: ${error instanceof Error ? error.message : String(error)}`;
    inner.isPlain = false;
    loader.hasCrashed ||= !(error instanceof LimitError);
    push(loader.faults, { path: file.path, message: `${file.path} was skipped in part: ${cause}` });
  }
  loader.run = run;
  loader.nesting = nesting;
}

function runFile(loader: Loader, file: SourceFile, reason: LoadReason): void {
  const { graph } = loader;
  loader.files.set(file, "loading");
  if (file.role === "library") push(graph.extraFiles, file);
  isolated(
    loader,
    file,
    () =>
      runBody(loader, file.unit(0), {
        self: graph.main,
        definee: graph.object,
        scope: graph.topLevel,
        file,
        activation: undefined,
        locals: newLocals(undefined),
        defaults: new Defaults("private"),
      }),
    reason,
  );
  loader.files.set(file, "loaded");
}

/** Runs a file, unless it has run or is running. */
export function loadFile(loader: Loader, file: SourceFile, reason: LoadReason): void {
  const { journal, nesting } = loader;
  if (loader.files.has(file) || nesting > MAX_NESTING) return;
  if (!journal) return runFile(loader, file, reason);
  journal.nest({ subject: file, inputs: [reason, nesting] }, () => {
    // It may run again without the code that first needed it.
    const outer = loader.nesting;
    loader.nesting = nesting;
    runFile(loader, file, reason);
    loader.nesting = outer;
  });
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
    loader.unresolvedSpellings.set(spelling(feature), true);
    return push(loader.unresolvedFeatures, { feature, site });
  }
  const requirer = loader.run.file ?? site.file;
  loader.graph.requires.add(requirer, file);
  if (loader.run.doubts === 0) loader.graph.certainRequires.add(requirer, file);
  loadFile(loader, file, loader.run.reason === "demanded" ? "demanded" : "required");
}
