import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry } from "vscode-textmate";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json";

const require = createRequire(import.meta.url);
await loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));

/** VS Code's Ruby grammar, with some of the manifest's grammars injected as VS Code would. */
async function rubyGrammar(injections) {
  const paths = {
    "source.ruby": "tm-grammars/grammars/ruby.json",
    ...Object.fromEntries(injections.map(({ scopeName, path }) => [scopeName, `../../${path}`])),
  };
  return new Registry({
    onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
    loadGrammar: async (scope) =>
      paths[scope] ? JSON.parse(readFileSync(require.resolve(paths[scope]), "utf8")) : null,
    getInjections: (scope) =>
      injections.filter(({ injectTo }) => injectTo.includes(scope)).map(({ scopeName }) => scopeName),
  }).loadGrammar("source.ruby");
}

const [plain, injected] = [await rubyGrammar([]), await rubyGrammar(manifest.contributes.grammars)];

function tokens(grammar, source) {
  let stack = INITIAL;
  return source.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    return result.tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      scopes,
    }));
  });
}

const isOurs = (scope) => scope.endsWith(".mixin-lens");
const marks = (source) =>
  tokens(injected, source).flatMap(({ text, scopes }) =>
    scopes.filter(isOurs).map((scope) => `${scope.split(".").at(-2)} ${text}`),
  );
const rubyScopes = (grammar, source) =>
  tokens(grammar, source).flatMap(({ text, scopes }) =>
    [...text].map((character) => `${character} ${scopes.filter((scope) => !isOurs(scope))}`),
  );

const EXAMPLES = [
  ["def self.included(base)\n  base.extend(X)\nend", ["hook included"]],
  ["  def self.extended base # why\n  end", ["hook extended"]],
  ["def self.inherited(subclass) = super", ["hook inherited"]],
  ["def self.append_features( base ); end\ndef self.included(base = nil, *rest); end", ["hook append_features"]],
  ["included do\n  has_many :rates\nend", ["concern included"]],
  ["prepended { x }; class_methods do\nend", ["concern prepended", "concern class_methods"]],
  ["concerning :Billing do\nend", ["concern concerning"]],
  [
    "@@x = 1 # mixin-lens:disable shared-class-variable",
    ["directive mixin-lens:disable", "rule shared-class-variable"],
  ],
  [
    "# mixin-lens:disable-next-line class-of-class, wrong-side-call -- on purpose",
    ["directive mixin-lens:disable-next-line", "rule class-of-class", "rule wrong-side-call"],
  ],
  [
    "#mixin-lens:disable-file class-of-class\n# mixin-lens:enable",
    ["directive mixin-lens:disable-file", "rule class-of-class", "directive mixin-lens:enable"],
  ],
  ["def included(base); end\ndef self.included?(x); end\ndef self.included_modules; end", []],
  ["list.included do\nend\nincluded = { a: 1 }\nconcern :commentable do\nend\n@included { }", []],
  ["# def self.included(base)\nx = 'included do' + \"# mixin-lens:disable a\"", []],
  ["x = <<~TEXT\n  def self.included(base)\n  included do\nTEXT\n=begin\nincluded do\n=end", []],
  ["# see mixin-lens:disable\n# mixin-lens:disabled", []],
];

describe.each(EXAMPLES)("%j", (source, expected) => {
  test("gets its marks", () => expect(marks(source)).toEqual(expected));
  test("keeps every scope of Ruby's grammar", () =>
    expect(rubyScopes(injected, source)).toEqual(rubyScopes(plain, source)));
});
