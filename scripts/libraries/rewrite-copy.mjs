// Applies fixes or refactorings wherever they are offered in a folder, with the code that the editor runs.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const MAX_PASSES = 100;
const root = fileURLToPath(new URL("../..", import.meta.url));
const PARTS = ["workspace/workspace", "engine/fix-pass", "fixes/refactorings", "fixes/editing/edits", "syntax/walk"];

async function loadServer(folder) {
  const outfile = join(folder, "../server.cjs");
  await build({
    stdin: { contents: PARTS.map((part) => `export * from "./server/src/${part}";`).join("\n"), resolveDir: root },
    outfile,
    bundle: true,
    platform: "node",
    mainFields: ["module", "main"],
    define: { BUNDLE_FOLDER: JSON.stringify(join(root, "dist")), "import.meta.url": "__filename" },
  });
  return createRequire(import.meta.url)(outfile);
}

/** The first safe fix of each finding, information included. */
export function safeFixes(server, draft) {
  return draft.program.files
    .flatMap(({ path }) => draft.findings(path))
    .filter(({ severity }) => severity !== "hint")
    .flatMap((finding) => finding.fixes?.().find(({ safe }) => safe) ?? [])
    .map((fix) => ({ fix }));
}

/** The refactorings that pass a test, at every module or at every method. */
export const refactorings =
  (kind, test) =>
  (server, { program }) =>
    program.files.flatMap((file) =>
      server
        .descendants(file.unit(0))
        .filter((node) => node.kind === kind)
        .flatMap((node) =>
          server
            .refactoringsAt(program, file, node.start)
            .filter(test)
            .map((fix) => ({ fix, module: program.graph.trace.contexts.get(node)?.[0]?.self })),
        ),
    );

export const safeMoves = refactorings("def", ({ safe, title }) => safe && title.startsWith("Move"));

/** Whether one module may be converted depends on what its mixins and hosts are, so those wait for the next pass. */
function unrelated(offers) {
  const taken = [];
  return offers.filter(
    ({ module }) =>
      !module ||
      (!taken.some((other) => other.segment.includes(module) || module.segment.includes(other)) && taken.push(module)),
  );
}

/** Rewrites a folder until `findOffers` has nothing more. Returns the fixes, and the paths of the changed files within the folder. */
export async function rewriteCopy(folder, findOffers) {
  const server = await loadServer(folder);
  const workspace = await server.Workspace.create({ roots: [folder], gems: false, cache: false, blocking: true });
  await workspace.index();
  const draft = workspace.draft();
  const fixes = [];
  const changed = new Set();
  for (let pass = 0, offers; (offers = findOffers(server, draft)).length > 0; pass++) {
    if (pass === MAX_PASSES) throw new Error(`fixing does not converge: ${offers[0].fix.title}`);
    const chosen = server.chooseCompatible(draft.program, unrelated(offers)).chosen.map(({ fix }) => fix);
    fixes.push(...chosen.map(({ title, safe }) => ({ title, safe })));
    for (const [{ path }, text] of server.applyEdits(chosen.flatMap(({ edits }) => edits))) {
      const outline = draft.outline(text);
      if (outline.damage.length > 0) throw new Error(`a fix left a syntax error in ${path}`);
      draft.setFile(path, text, outline);
      writeFileSync(path, text);
      changed.add(path.slice(folder.length + 1));
    }
  }
  await workspace.dispose();
  return { fixes, changed: [...changed] };
}
