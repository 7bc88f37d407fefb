// Installs the packages if they are missing or are not the locked ones, so that every script works on a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);

function readJson(path) {
  const url = new URL(path, root);
  return existsSync(url) ? JSON.parse(readFileSync(url, "utf8")) : undefined;
}

function isInstalled(name, locked) {
  const version = readJson(`node_modules/${name}/package.json`)?.version;
  return version !== undefined && version === (locked?.[`node_modules/${name}`]?.version ?? version);
}

const locked = readJson("package-lock.json")?.packages;
if (!Object.keys(readJson("package.json").devDependencies).every((name) => isInstalled(name, locked))) {
  console.error("Installing packages...");
  // An outer `npm install --global` or `npm pack --dry-run` hands its flags down through the environment.
  const command =
    "npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund --global=false --location=project --dry-run=false --prefix .";
  process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
}
