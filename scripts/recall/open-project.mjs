// Runs the product in this process, so that a project is read once however many edits are tried on it.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { program } from "commander";
import { buildSync } from "esbuild";
import { scratchFolder } from "./scratch.mjs";

const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));

/** The build's bundles export nothing, so this makes one that does. The parser and the worker are those of the build. */
function loadWorkspaceClass() {
  const dist = join(REPOSITORY, "dist");
  if (!existsSync(join(dist, "worker.js"))) program.error("dist/ is missing. Run `npm run build`.");
  const outfile = join(scratchFolder(), "workspace.cjs");
  buildSync({
    entryPoints: [join(REPOSITORY, "server/src/workspace/workspace.ts")],
    outfile,
    bundle: true,
    platform: "node",
    format: "cjs",
    mainFields: ["module", "main"],
    define: { BUILD_HASH: "undefined", BUNDLE_FOLDER: JSON.stringify(dist), "import.meta.url": "__filename" },
  });
  return createRequire(import.meta.url)(outfile).Workspace;
}

const Workspace = loadWorkspaceClass();

/** A project as `mixin-lens check` sees it. Paths start at its root. */
class OpenProject {
  constructor(root, workspace) {
    this.root = root;
    this.workspace = workspace;
  }

  /** The text of each file that is checked, by path and in path order. */
  texts() {
    return new Map(this.#checkedFiles().map(({ path, text }) => [relative(this.root, path), text]));
  }

  /**
   * The errors and warnings (`found`) and the `withheld` findings, with some files' texts replaced. The new texts are
   * unsaved buffers: nothing is written to the project.
   */
  check(newTexts = new Map()) {
    const { workspace, root } = this;
    for (const [path, text] of newTexts) workspace.openBuffer(join(root, path), text);
    const files = this.#checkedFiles();
    const { findings, notices } = workspace.checkAll(files, () => {});
    for (const { message } of notices) console.error(`${root}: ${message}`);
    const found = findings
      .filter(({ severity }) => severity === "error" || severity === "warning")
      .map((finding) => this.#describe(finding, finding.doubts ?? []));
    const withheld = files
      .flatMap(({ path }) => workspace.engine.withheld(path))
      .map((each) => this.#describe(each, kindsOf(each.doubts)));
    for (const path of newTexts.keys()) workspace.closeBuffer(join(root, path));
    return { found, withheld };
  }

  #checkedFiles() {
    return this.workspace.engine.files().filter(({ path }) => !this.workspace.isExcluded(path));
  }

  /** `key` has the line's text and not its number, so it outlasts an edit further up. */
  #describe({ rule, severity, message, at }, doubts) {
    const path = relative(this.root, at.file.path);
    const { line } = at.file.lines.position(at.start);
    const key = `${rule} ${path} ${at.file.text.split("\n")[line].trim()}`;
    return { rule, severity, message, doubts, place: `${path}:${line + 1}`, key };
  }
}

function kindsOf(doubts) {
  return [...new Set(doubts.map(({ kind }) => kind))];
}

/** Opens the project in a folder, and returns what `use` makes of it. */
export async function withProject(root, { gems = false }, use) {
  const onNotice = ({ message }) => console.error(message);
  const workspace = await Workspace.create({ roots: [root], gems, cache: false, blocking: true, onNotice });
  try {
    await workspace.index();
    if (workspace.engine.fileCount === 0) program.error(`${root} has no Ruby file.`);
    return use(new OpenProject(root, workspace));
  } finally {
    await workspace.dispose();
  }
}
