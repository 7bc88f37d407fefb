import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const FACTS = ["syntax", "graph", "libraries", "semantics"];

/** For each folder of the server, the folders that it may import. */
const LAYERS = {
  syntax: [],
  graph: ["syntax"],
  loader: ["syntax", "graph"],
  libraries: ["syntax", "graph", "loader"],
  semantics: [...FACTS, "loader"],
  evidence: FACTS,
  fixes: [...FACTS, "evidence"],
  rules: [...FACTS, "evidence", "fixes"],
  engine: [...FACTS, "loader", "evidence", "fixes", "rules"],
  views: [...FACTS, "evidence"],
  workspace: [...FACTS, "loader", "evidence", "rules", "engine"],
  lsp: [...FACTS, "evidence", "fixes", "rules", "engine", "views", "workspace"],
  cli: [...FACTS, "evidence", "fixes", "rules", "engine", "views", "workspace", "lsp"],
};

const OWNED_PACKAGES = [
  { owner: "syntax", regex: "^web-tree-sitter" },
  { owner: "lsp", regex: "^vscode-languageserver" },
  { owner: "workspace", regex: "^(node:)?(fs|worker_threads)(/|$)" },
];

const importRules = Object.entries(LAYERS).map(([layer, allowed]) => ({
  files: [`server/src/${layer}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          { regex: "^(node:)?(child_process|vm)$", message: "No project code runs." },
          ...OWNED_PACKAGES.filter(({ owner }) => owner !== layer).map(({ owner, regex }) => ({
            regex,
            message: `Only ${owner}/ imports this.`,
          })),
          ...Object.keys(LAYERS)
            .filter((other) => other !== layer && !allowed.includes(other))
            .map((other) => ({ regex: `^(\\.\\./)+${other}/`, message: `${layer}/ does not depend on ${other}/.` })),
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ["dist", ".editor-test"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.ts"], extends: [typescript.configs.recommended] },
  {
    files: ["*/src/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  importRules,
);
