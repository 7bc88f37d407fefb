// Usage: npm run rails:redmine -- [--verbose] [CHECK...]
// Holds the build against a running Rails application: Debian's Redmine, booted in real Ruby. Each check runs with
// Redmine's gems read and without them, and must reach its floor. --verbose prints what differs.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { redmine } from "../recall/projects.mjs";
import { scratchFolder } from "../recall/scratch.mjs";
import { definitionsAt } from "./definitions-client.mjs";

const FLOOR_PERCENT = 98;

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const cli = beside("../../dist/cli.js");
const env = { ...process.env, RAILS_ENV: "production", XDG_CACHE_HOME: scratchFolder() };

function difference(what, ruby, ours) {
  return String(ruby) === String(ours) ? undefined : `${what}\n  Ruby: ${ruby.join(" ")}\n  ours: ${ours.join(" ")}`;
}

/** Each gives one entry for each thing that it scores: undefined if that is right, or else what is wrong. */
const CHECKS = {
  /** The project's own modules and classes in both chains of each model and controller, in order. */
  chains(truth, { chainOf }) {
    const own = new Set(truth.flatMap((each) => [...each.instance, ...each.class]));
    return truth.flatMap(({ name, instance, class: classSide }) => [
      difference(name, instance, chainOf(name, "instance", own)),
      difference(`${name}, class side`, classSide, chainOf(name, "singleton", own)),
    ]);
  },

  /** The project's helpers in the view of each controller, in order. */
  helpers(truth, { chainOf }) {
    const own = new Set(truth.flatMap(({ helpers }) => helpers));
    // A controller that adds no helper has the view of the nearest superclass that does.
    const viewOf = (ancestors) =>
      [...ancestors.map((name) => `${name}.view_context_class`), "ActionView::Base"]
        .map((view) => chainOf(view, "instance", own))
        .find(({ length }) => length > 0);
    return truth
      .filter(({ helpers }) => helpers.length > 0)
      .map(({ name, helpers, instance }) => difference(name, helpers, viewOf(instance) ?? []));
  },

  /** The project's methods in the right file, and what its associations and scopes make. */
  members: (truth, { listingOf }) =>
    truth.flatMap(({ name: owner, members }) =>
      members.map(({ side, name, path }) => {
        const ours = listingOf(owner).members.find((member) => member.side === side && member.name === name);
        if (ours && (!path || ours.path === path)) return undefined;
        return `${owner}: ${side} ${name} is in ${path ?? "a macro"}; ours: ${ours?.path ?? "missing"}`;
      }),
    ),

  /** A writer for each column of each model. */
  columns: (truth, { listingOf }) =>
    truth.flatMap(({ name: owner, columns }) =>
      columns.map((column) => {
        const isListed = listingOf(owner).members.some(({ name }) => name === `${column}=`);
        return isListed ? undefined : `${owner} lacks the column ${column}`;
      }),
    ),

  /** The run order of the callbacks that name a method of the project. */
  callbacks: (truth, { listingOf }) =>
    truth.flatMap(({ name: owner, members, callbacks }) => {
      const own = new Set(members.filter(({ side, path }) => side === "instance" && path).map(({ name }) => name));
      return Object.entries(callbacks).map(([when, names]) => {
        const ours = listingOf(owner).callbacks.filter(({ kind, event }) => `${kind} ${event}` === when);
        return difference(
          `${owner}: ${when}`,
          names,
          ours.map(({ name }) => name).filter((name) => own.has(name)),
        );
      });
    }),

  /** Go to Definition on each call without a receiver whose target is such a member. */
  async definitions(truth, { root, gems }) {
    const calls = truth.flatMap(({ calls, members }) =>
      calls.map((call) => ({
        ...call,
        member: members.find(({ side, name }) => side === "instance" && name === call.name),
      })),
    );
    const answers = await definitionsAt(calls, { cli, root, gems, env });
    return calls.map(({ path, line, column, name, member }, index) => {
      // A method that a macro makes must lead into the project, where the macro is called.
      const isRight = (target) => (member.path ? target === member.path : /^(app|lib)\//.test(target));
      return answers[index].some(isRight)
        ? undefined
        : `${path}:${line}:${column} ${name} leads to [${answers[index]}]`;
    });
  },
};

function jsonFrom(program, args, cwd) {
  return JSON.parse(execFileSync(program, args, { cwd, env, encoding: "utf8", maxBuffer: 2 ** 30 }));
}

/** What the build says of a project. Each command runs when it is first needed. */
function product(root, gems) {
  const outputs = {};
  const flags = ["--all", "--format", "json", ...(gems ? [] : ["--no-gems"])];
  const output = (command) => (outputs[command] ??= jsonFrom(process.execPath, [cli, command, ...flags], root));
  return {
    root,
    gems,
    chainOf: (name, side, among) => (output("ancestors")[name]?.[side] ?? []).filter((entry) => among.has(entry)),
    listingOf: (name) => output("members")[name] ?? { members: [], callbacks: [] },
  };
}

const { values, positionals } = parseArgs({ options: { verbose: { type: "boolean" } }, allowPositionals: true });
const names = positionals.length > 0 ? positionals : Object.keys(CHECKS);
if (names.some((name) => !Object.hasOwn(CHECKS, name))) {
  console.error(`The checks are: ${Object.keys(CHECKS).join(", ")}.`);
  process.exit(2);
}

const { root, installed } = redmine();
const truth = jsonFrom("ruby", ["-W0", beside("reflect-application.rb"), installed, join(root, "db/schema.rb")]);
for (const gems of [true, false]) {
  const ours = product(root, gems);
  for (const name of names) {
    const entries = await CHECKS[name](truth, ours);
    const faults = entries.filter(Boolean);
    const percent = 100 * (1 - faults.length / entries.length);
    const passes = percent >= FLOOR_PERCENT;
    if (values.verbose || !passes) for (const fault of faults) console.log(fault);
    const score = `${entries.length - faults.length} of ${entries.length} (${percent.toFixed(1)}%)`;
    console.log(`${name}, ${gems ? "gems read" : "--no-gems"}: ${score}`);
    if (!passes) process.exitCode = 1;
  }
}
