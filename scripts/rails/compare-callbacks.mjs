// Usage: npm run rails:callbacks -- [FAMILIES] [SEED]
// Makes random models, controllers and jobs, runs them in the installed Rails, and compares the order in which their
// callbacks ran with what `mixin-lens members` says. It needs Ruby, Rails and sqlite3, and a build.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const [families = 60, firstSeed = 1] = process.argv.slice(2).map(Number);
const METHODS = ["a", "b", "c", "d", "e", "f"];

let seed = firstSeed;
const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
const pick = (items) => items[below(items.length)];
const words = (text) => text.split(/\s+/);

/** For each base class: its macros, their options, and the runs to compare with the events and the action of each. */
const KINDS = {
  "ActiveRecord::Base": {
    macros: words(`before_validation after_validation validate before_save around_save after_save before_create
      around_create after_create before_update after_update before_destroy after_destroy before_commit after_commit
      after_commit after_create_commit after_update_commit after_save_commit after_destroy_commit`),
    spelledOut: ["set_callback :save, :after,", "set_callback :save,", "skip_callback :save, :after,"],
    options: (macro) => (/_validation|^validate|^after_commit/.test(macro) ? ["on: :create", "on: :update"] : []),
    runs: {
      create: words("validation validate save create before_commit commit"),
      update: words("validation validate save update before_commit commit"),
      destroy: words("destroy before_commit commit"),
    },
  },
  "ActionController::Base": {
    macros: ["", "", "prepend_", "append_", "skip_"].flatMap((prefix) =>
      ["before", "around", "after"].map((kind) => `${prefix}${kind}_action`),
    ),
    spelledOut: [],
    options: () => ["only: :show", "except: :show", "only: %i[index show]", "only: []"],
    runs: { index: ["action"], show: ["action"] },
  },
  "ActiveJob::Base": {
    macros: words("before_perform around_perform after_perform"),
    spelledOut: ["skip_callback :perform, :before,"],
    options: () => [],
    runs: { perform: ["perform"] },
  },
};

function statement({ macros, spelledOut, options }) {
  const macro = pick([...macros, ...spelledOut]);
  const names = [...new Set([pick(METHODS), ...(below(3) === 0 ? [pick(METHODS)] : [])])].map((name) => `:${name}`);
  const option = pick([undefined, undefined, "prepend: true", ...options(macro)]);
  return `${macro} ${[...names, option, macro.startsWith("skip_") && "raise: false"].filter(Boolean).join(", ")}`;
}

/** A class with a concern, and a subclass with another. The superclass gets more once it has the subclass. */
function family(index) {
  const [base, kind] = Object.entries(KINDS)[index % 3];
  const body = () => Array.from({ length: 1 + below(4) }, () => `  ${statement(kind)}\n`).join("");
  const concern = (name) => `module ${name}\n  extend ActiveSupport::Concern\n  included do\n${body()}  end\nend\n`;
  const source = `${concern(`First${index}`)}${concern(`Second${index}`)}
class Parent${index} < ${base}\n  include Logged\n${body()}  include First${index}\n${body()}end
class Child${index} < Parent${index}\n${body()}  include Second${index}, First${index}\n${body()}end
class Parent${index}\n${body()}end\n`;
  return { source, kind, classes: [`Parent${index}`, `Child${index}`] };
}

function predicted({ callbacks }, events, action) {
  const allows = ({ option, values }) => values.includes(action) === (option === "on" || option === "only");
  return callbacks
    .filter(({ event, conditions }) => events.includes(event) && conditions.every(allows))
    .map(({ name }) => name);
}

const made = Array.from({ length: families }, (_, index) => family(index));
const folder = mkdtempSync(join(tmpdir(), "mixin-lens-callbacks-"));
try {
  writeFileSync(join(folder, "classes.rb"), `module Logged; end\n${made.map(({ source }) => source).join("\n")}`);
  const run = (program, ...args) =>
    JSON.parse(execFileSync(program, args, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 }));
  const truth = run("ruby", "-W0", beside("run-callbacks.rb"), join(folder, "classes.rb"), ...METHODS);
  const ours = run(
    process.execPath,
    beside("../../dist/cli.js"),
    ...words("members --all --no-gems --no-cache --format json"),
  );
  const comparisons = made.flatMap(({ source, kind, classes }) =>
    classes.flatMap((name) =>
      Object.entries(kind.runs).map(([action, events]) => ({
        title: `${source}\n${name}, ${action}`,
        ran: truth[name][action].join(" "),
        listed: predicted(ours[name], events, action).join(" "),
      })),
    ),
  );
  const faults = comparisons.filter(({ ran, listed }) => ran !== listed);
  for (const { title, ran, listed } of faults.slice(0, 3))
    console.log(`${title}\n  Rails: ${ran}\n  ours:  ${listed}\n`);
  console.log(`${comparisons.length - faults.length} of ${comparisons.length} runs agree with Rails.`);
  process.exitCode = faults.length > 0 ? 1 : 0;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
