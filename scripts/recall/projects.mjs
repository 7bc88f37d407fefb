// The projects to measure, each as `{ name, root }`. The standard ones are Debian's packages, which .ci/run lists.
import { spawnSync } from "node:child_process";
import { cpSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { program } from "commander";
import { LOADERS, reflect } from "../libraries/library-sets.mjs";
import { userPath } from "./options.mjs";
import { scratchFolder } from "./scratch.mjs";

/** Each gem's Debian package, and the name by which it is required. */
const GEMS = {
  "ruby-grape": "grape",
  "ruby-graphql": "graphql",
  "ruby-carrierwave": "carrierwave",
  "ruby-hashie": "hashie",
  "ruby-activemodel": "active_model",
};

function installedFile(debianPackage, ending) {
  const listing = spawnSync("dpkg", ["-L", debianPackage], { encoding: "utf8" }).stdout ?? "";
  const matches = listing.split("\n").filter((path) => path.endsWith(ending));
  if (matches.length === 0) program.error(`The Debian package ${debianPackage} is not installed.`);
  return matches.sort((a, b) => a.length - b.length)[0];
}

/** Debian mixes gems in one folder, and spreads an application by links. This gives a project a folder of its own. */
function copyParts(parts, from, to) {
  for (const part of parts) cpSync(join(from, part), join(to, part), { recursive: true, dereference: true });
}

export function debianGems() {
  return Object.entries(GEMS).map(([debianPackage, name]) => {
    const root = scratchFolder();
    copyParts([name, `${name}.rb`], dirname(installedFile(debianPackage, `/${name}.rb`)), join(root, "lib"));
    return { name, root };
  });
}

export function redmine() {
  const root = scratchFolder();
  const installed = dirname(dirname(installedFile("redmine", "/config/environment.rb")));
  copyParts(["app", "config", "db", "lib", "Gemfile", "Gemfile.lock"], installed, root);
  return { name: "redmine", root, installed };
}

export function librarySets() {
  return LOADERS.map(reflect).map(({ name, source }) => ({ name: `${name} set`, root: realpathSync(source) }));
}

/** The project in a folder that the command line names. */
export function projectIn(folder) {
  const root = userPath(folder);
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) program.error(`${folder} is not a folder.`);
  return { name: basename(root), root: realpathSync(root) };
}
