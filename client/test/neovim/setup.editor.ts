import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const root = fileURLToPath(new URL("../../..", import.meta.url));

test("the documented Neovim set-up shows a finding, hovers, jumps, finds references and fixes", () => {
  const home = mkdtempSync(join(tmpdir(), "mixin-lens-neovim-"));
  onTestFinished(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  const project = join(home, "shop");
  cpSync(join(root, "test-fixtures/editor"), project, { recursive: true });
  writeFileSync(
    join(home, "init.lua"),
    /```lua\n([^]*?)```/.exec(readFileSync(join(root, "docs/other-editors.md"), "utf8"))[1],
  );
  mkdirSync(join(home, "bin"));
  writeFileSync(
    join(home, "bin/mixin-lens"),
    `#!/bin/sh\nexec "${process.execPath}" "${join(root, "dist/cli.js")}" "$@"\n`,
    { mode: 0o755 },
  );

  const env = {
    ...process.env,
    PATH: join(home, "bin") + delimiter + process.env.PATH,
    XDG_CACHE_HOME: home,
    XDG_DATA_HOME: home,
    XDG_STATE_HOME: home,
    XDG_CONFIG_HOME: home,
  };
  const args = [
    "--headless",
    "-n",
    "-u",
    join(home, "init.lua"),
    "-S",
    fileURLToPath(new URL("drive.lua", import.meta.url)),
  ];
  const seen = JSON.parse(execFileSync("nvim", args, { cwd: project, env, encoding: "utf8", timeout: 100_000 }));

  expect(seen).toEqual({
    error: { line: 12, code: "singleton-method-not-mixed-in" },
    hover: expect.stringMatching(/Instance side[^]*Billing[^]*Class side[^]*Auditing::ClassMethods/),
    definition: expect.stringMatching(/lib\/auditing\.rb$/),
    references: ["order.rb"],
  });
  expect(readFileSync(join(project, "lib/billing.rb"), "utf8")).toContain("base.extend(ClassMethods)");
});
