import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import type { WorkspaceOptions } from "../../src/workspace/options";
import { normalizePath, relativePath } from "../../src/workspace/paths";
import { Workspace } from "../../src/workspace/workspace";

export type Files = Record<string, string | Buffer | { linkTo: string }>;

export const RULE = "singleton-method-not-mixed-in";
export const MIXIN = "module Billing\n  def self.rate = 3\nend\n";
export const HOST = "class Order\n  include Billing\nend\n";
export const CALL = "Order.rate\n";
/** One error, on line 7, and its mirror on line 2. */
export const PITFALL = MIXIN + HOST + CALL;

export function writeFiles(root: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    if (typeof content === "object" && "linkTo" in content) symlinkSync(content.linkTo, join(root, name));
    else writeFileSync(join(root, name), content);
  }
}

/** A folder that lasts until the test ends. */
export function scratch(files: Files = {}) {
  const root = normalizePath(realpathSync(mkdtempSync(join(tmpdir(), "mixin-lens-"))));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

/** A workspace on a folder, on a machine that has no Ruby. */
export async function createWorkspace(root: string, options: Partial<WorkspaceOptions> = {}) {
  const notices: string[] = [];
  const workspace = await Workspace.create({
    roots: [root],
    machine: { env: { HOME: `${root}/no-home` }, systemRoot: `${root}/no-system` },
    ...options,
    onNotice: ({ message }) => notices.push(message.replaceAll(`${root}/`, "")),
  });
  onTestFinished(() => workspace.dispose());
  const paths = () => workspace.engine.files().map(({ path }) => path);
  return {
    root,
    workspace,
    notices,
    files: () => paths().map((path) => relativePath(root, path)),
    /** As `path:line severity`. */
    findings: () =>
      paths()
        .flatMap((path) => workspace.findings(path))
        .map(
          ({ at, severity }) =>
            `${at.file.path.replace(`${root}/`, "")}:${at.file.lines.position(at.start).line + 1} ${severity}`,
        ),
    /** Writes files, deletes those given as null, and tells the workspace. */
    async change(files: Record<string, Files[string] | null>) {
      for (const [name, content] of Object.entries(files)) {
        if (content === null) rmSync(join(root, name), { recursive: true });
        else writeFiles(root, { [name]: content });
      }
      await workspace.refresh(Object.keys(files).map((name) => `${root}/${name}`));
    },
  };
}

export async function indexed(files: Files, options: (root: string) => Partial<WorkspaceOptions> = () => ({})) {
  const root = scratch(files);
  const project = await createWorkspace(root, options(root));
  await project.workspace.index();
  return project;
}
