import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
const entry = join(root, ".editor-test/code-server/node_modules/code-server/out/node/entry.js");
const { name, version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.editor.enablePreview": false,
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "files.exclude": { ".vscode": true },
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.quickSuggestions": { other: false },
  "editor.hover.above": false,
  "editor.cursorBlinking": "solid",
  "files.autoSave": "off",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
};

function findChromium() {
  const candidates = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((program) => join(folder, program)));
  const found = candidates.find((path) => existsSync(path));
  if (!found) throw new Error("The editor test needs chromium on the PATH.");
  return found;
}

/** Installs the packaged extension in a fresh VS Code, and opens a folder in it. The folder is not trusted. */
export async function launch(folder, { settings = {}, viewport = { width: 1580, height: 620 } } = {}) {
  const home = mkdtempSync(join(tmpdir(), "mixin-lens-editor-"));
  const env = {
    ...process.env,
    EXTENSIONS_GALLERY: "{}",
    XDG_CACHE_HOME: join(home, "cache"),
    XDG_DATA_HOME: join(home, "share"),
  };
  const args = [
    entry,
    "--config",
    join(home, "config.yaml"),
    "--user-data-dir",
    join(home, "data"),
    "--extensions-dir",
    join(home, "extensions"),
  ];
  mkdirSync(join(home, "data/User"), { recursive: true });
  writeFileSync(join(home, "data/User/settings.json"), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
  // A running code-server notices a change to the workspace's settings, but not to the user's.
  const configure = (values) => writeFileSync(join(folder, ".vscode/settings.json"), JSON.stringify(values));
  mkdirSync(join(folder, ".vscode"), { recursive: true });
  configure({});
  execFileSync(process.execPath, [...args, "--install-extension", join(root, `${name}-${version}.vsix`)], { env });

  const options = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-telemetry", "--disable-update-check"];
  // In a process group of its own, so that its extension host and our server end with it.
  const server = spawn(process.execPath, [...args, ...options], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  let browser;
  const close = async () => {
    await browser?.close();
    if (server.exitCode === null) await Promise.all([once(server, "exit"), process.kill(-server.pid, "SIGKILL")]);
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };

  try {
    const origin = await new Promise((resolve, reject) => {
      let output = "";
      server.stdout.on("data", (chunk) => {
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec((output += chunk));
        if (address) resolve(address[1]);
      });
      server.on("exit", () => reject(new Error(`code-server ended:\n${output}`)));
    });
    // No other host can be reached, so whatever passes here works offline.
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"],
    });
    const page = await browser.newPage({ viewport });
    page.setDefaultTimeout(60_000);
    await page.goto(`${origin}/?folder=${encodeURIComponent(folder)}`);
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    return { page, configure, close };
  } catch (error) {
    await close();
    throw error;
  }
}
