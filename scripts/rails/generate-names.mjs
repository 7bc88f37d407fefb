// Usage: npm run generate:rails -- RAILS_CHECKOUT...
// Writes server/src/libraries/rails/names.json: the names that the base classes of Rails have on each side. They come
// from reflection on the installed Rails, and from our own loader for each checkout, which needs no Ruby that can run it.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { importSource } from "../import-source.mjs";

/** The most used come first: a macro that several have is said to belong to the first. */
const CLASSES = [
  "ActiveRecord::Base",
  "ActionController::Base",
  "ActionController::API",
  "ActiveJob::Base",
  "ActionMailer::Base",
  "ActionCable::Channel::Base",
  "ActionCable::Connection::Base",
  "ActionMailbox::Base",
  "ActiveSupport::CurrentAttributes",
  "ActiveSupport::TestCase",
  "ActionDispatch::IntegrationTest",
  "ActionController::TestCase",
  "ActionMailer::TestCase",
  "ActionView::TestCase",
  "ActiveJob::TestCase",
  "ActionView::Base",
  "ActionView::Helpers::FormBuilder",
  "ActiveModel::EachValidator",
  "ActiveModel::Validator",
  "ActiveRecord::Migration",
  "ActiveRecord::Relation",
];
const MODULES = [
  "ActiveModel::Model",
  "ActiveModel::API",
  "ActiveModel::Attributes",
  "ActiveModel::Validations",
  "ActiveModel::Validations::Callbacks",
  "ActiveModel::Dirty",
  "ActiveModel::SecurePassword",
  "AbstractController::Callbacks",
  "ActiveSupport::Callbacks",
  "ActiveSupport::Rescuable",
];
const BASES = [...CLASSES, ...MODULES];
const FRAMEWORKS = `activesupport activemodel activerecord actionview actionpack activejob actionmailer actioncable
  activestorage actionmailbox actiontext railties`.split(/\s+/);

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

function reflect() {
  const options = { encoding: "utf8", maxBuffer: 2 ** 26 };
  return JSON.parse(execFileSync("ruby", ["-W0", here("reflect-names.rb"), ...BASES], options));
}

const compile = (path) => WebAssembly.compile(readFileSync(new URL(import.meta.resolve(path))));

async function read(checkout) {
  const parser = {
    runtime: await compile("web-tree-sitter/web-tree-sitter.wasm"),
    grammar: await compile("tree-sitter-ruby/tree-sitter-ruby.wasm"),
    prism: await compile("@ruby/prism/src/prism.wasm"),
  };
  const { namesInSource } = await importSource("scripts/rails/names-in-source.ts");
  const loadPaths = FRAMEWORKS.map((framework) => join(checkout, framework, "lib"));
  const version = readFileSync(join(checkout, "RAILS_VERSION"), "utf8").trim();
  return { version, ...(await namesInSource(parser, loadPaths, CLASSES, MODULES)) };
}

const checkouts = process.argv.slice(2).map((path) => resolve(path));
if (checkouts.length === 0) {
  console.error("Name a checkout of rails/rails for each version that the table should know beside the installed one.");
  process.exit(2);
}
const sources = [reflect()];
for (const checkout of checkouts) sources.push(await read(checkout));

/** Names that begin with `_` are Rails' own business. */
const listed = (names) =>
  [...new Set(names)]
    .filter((name) => /^([a-z]\w*[?!=]?|[^\w\s]+)$/.test(name))
    .sort()
    .join(" ");
const union = (base, side) => listed(sources.flatMap(({ bases }) => bases[base]?.[side] ?? []));
const table = {
  versions: sources.map(({ version }) => version),
  everyModule: listed(sources.flatMap(({ everyModule }) => everyModule)),
  bases: Object.fromEntries(
    BASES.map((base) => [base, { instance: union(base, "instance"), class: union(base, "class") }]),
  ),
};
writeFileSync(here("../../server/src/libraries/rails/names.json"), `${JSON.stringify(table, undefined, 2)}\n`);
