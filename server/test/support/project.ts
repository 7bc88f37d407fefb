import { Engine } from "../../src/engine/engine";
import { Outliner } from "../../src/syntax/outliner";
import { loadParserModules } from "../../src/workspace/parser-modules";

export const ROOT = "/project";
export const outliner = await Outliner.create(await loadParserModules());

function dedent(text) {
  const lines = text.replace(/^\n/, "").trimEnd().split("\n");
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return `${lines.map((line) => line.slice(indent)).join("\n")}\n`;
}

/**
 * Splits an inline fixture into files. A line `#- lib/a.rb` starts one; text before the first such line is main.rb.
 * An object of texts by path is taken as it is.
 */
export function splitFiles(fixture) {
  if (typeof fixture !== "string") return fixture;
  const [first, ...rest] = dedent(fixture).split(/^#- (.+)\n/m);
  const files = first.trim() ? { "main.rb": first } : {};
  for (let at = 0; at < rest.length; at += 2) files[rest[at]] = rest[at + 1];
  return files;
}

const recentOutlines = new Map();

/** A test that holds each edit against a cold start gives the same texts over and over. */
export function outlineOf(text) {
  if (recentOutlines.size > 500) recentOutlines.clear();
  if (!recentOutlines.has(text)) recentOutlines.set(text, outliner.outline(text));
  return recentOutlines.get(text);
}

export function setFile(engine, path, text) {
  engine.setFile(`${ROOT}/${path}`, text, outlineOf(text));
}

/** An engine that holds the files of a fixture. */
export function engineFor(fixture, options = {}) {
  const engine = new Engine({ roots: [ROOT], outline: outlineOf, ...options });
  for (const [path, text] of Object.entries(splitFiles(fixture))) setFile(engine, path, text);
  return engine;
}

export function relativePath(file) {
  return file.path.slice(ROOT.length + 1);
}

/** Every finding of an engine. A rule or a replay that threw fails the test. */
export function allFindings(engine) {
  const findings = engine.files().flatMap((file) => engine.findings(file.path));
  const [notice] = engine.notices();
  if (notice) throw new Error(notice.message);
  return findings;
}
