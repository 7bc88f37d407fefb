// Types into Redmine one key at a time, and times the diagnostics of each version.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { startEditor } from "./editor.mjs";
import { newFolder } from "./scratch.mjs";

const KEY_GAP_MS = 60;
const CONCERN = "app/models/concerns/flagging.rb";
const HOST = "app/models/flag.rb";
const ISSUE = "app/models/issue.rb";
const BROKEN = "  def self.flagged = []\n";
const MENDED = "  class_methods { def flagged = [] }\n";

/** A Concern, and a host whose call fails for as long as the Concern has the line `BROKEN`. */
export const PLANTED = new Map([
  [CONCERN, `module Flagging\n  extend ActiveSupport::Concern\n${BROKEN}  included do\n  end\nend\n`],
  [HOST, "class Flag\n  include Flagging\n  def self.first_flagged = flagged.first\nend\n"],
]);
const LINE_OF_METHOD = 2;

/** `text` is typed on a new line, after the first line of the file that matches. */
const PLACES = [
  {
    name: "a key in a method",
    target: 0.05,
    path: ISSUE,
    after: /def copy_from/,
    text: "    reload unless new_record?",
  },
  {
    name: "a key in a scope",
    target: 0.15,
    path: ISSUE,
    after: /^ {2}has_many/,
    text: "  scope :mine, -> { visible }",
  },
  { name: "a key in an include", target: 0.15, path: ISSUE, after: /^ {2}include /, text: "  include Flagging" },
  {
    name: "a key in an included block",
    target: 0.15,
    path: CONCERN,
    after: /included do/,
    text: "    attr_accessor :flags",
  },
  {
    name: "a key in a base controller",
    target: 0.15,
    path: "app/controllers/application_controller.rb",
    after: /^ {2}layout /,
    text: "  after_action :count_flags",
  },
];

/** It takes the line out again, so that each place starts from the file on disk. */
async function type(editor, source, { path, after, text }) {
  const line = source.split("\n").findIndex((each) => after.test(each)) + 1;
  if (line === 0) throw new Error(`${path} has no line that matches ${after}`);
  const samples = [];
  for (let length = 1; length <= text.length; length++) {
    samples.push(await editor.edit(path, line, length === 1 ? 0 : 1, `${text.slice(0, length)}\n`));
    await pause(KEY_GAP_MS);
  }
  await editor.edit(path, line, 1, "");
  return samples;
}

async function timesToHost(editor) {
  const samples = [];
  for (let edit = 0; edit < 20; edit++) {
    const breaks = edit % 2 === 1;
    const start = performance.now();
    const followed = editor.diagnostics(HOST, (list) => list.some(({ severity }) => severity <= 2) === breaks);
    await Promise.all([editor.edit(CONCERN, LINE_OF_METHOD, 1, breaks ? BROKEN : MENDED), followed]);
    samples.push(performance.now() - start);
    await pause(KEY_GAP_MS);
  }
  return samples;
}

/** For each place, the milliseconds of its keys, and the most that they may take as a share of a bare parse. */
export async function timeKeys(root) {
  const read = (path) => readFileSync(join(root, path), "utf8");
  const start = performance.now();
  const editor = await startEditor(root, newFolder(), { gems: true });
  for (const path of new Set([...PLACES.map((place) => place.path), HOST])) await editor.open(path, read(path));
  // The first pass over the closed files takes no longer than all that came before it.
  await pause(performance.now() - start);
  const places = [];
  for (const place of PLACES) places.push({ ...place, samples: await type(editor, read(place.path), place) });
  places.push({ name: "a Concern's edit in its host", target: 0.3, samples: await timesToHost(editor) });
  editor.stop();
  return places;
}
