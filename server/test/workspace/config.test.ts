import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { RULE_IDS } from "../../src/engine/rule-ids";
import { parseConfig } from "../../src/workspace/config/parse-config";
import { configSchema } from "../../src/workspace/config/schema";
import { decodeText } from "../../src/workspace/encoding";
import { CALL, HOST, indexed, MIXIN, PITFALL, RULE } from "./project";

const read = (text: string) => parseConfig("/app/.mixin-lens.yml", text, RULE_IDS);
const matchesSchema = new Ajv({ allowUnionTypes: true }).compile(configSchema());

test("schema/ is current: run `npm run generate:schema`", () => {
  expect(JSON.parse(readFileSync(new URL("../../../schema/mixin-lens.schema.json", import.meta.url), "utf8"))).toEqual(
    configSchema(),
  );
});

test.each([
  "",
  "# nothing\n",
  "---\nrules:\nexclude:\n",
  `rules:\r\n  ${RULE}: off\r\n`,
  "exclude: db\nlibraryFolders: [../gems]",
])("%j is valid, also by the schema", (text) => {
  expect([read(text).problems, matchesSchema(parse(text))]).toEqual([[], true]);
});

test("no-break spaces count as spaces", () =>
  expect([...read(`rules:\n\u00a0\u00a0${RULE}:\u00a0off`).rules]).toEqual([[RULE, "off"]]));

test("a path in a code page is a mistake, and a comment is not", () => {
  const { problems } = read(decodeText(Buffer.from("# Zoë's\nexclude:\n  - café.rb\n", "latin1")));
  expect(problems).toMatchObject([{ line: 3, message: expect.stringContaining("Save the file as UTF-8") }]);
});

test.each([
  ["# mine\nrule:\n  a: b", "2:1 Unknown key `rule`. Did you mean `rules`?"],
  ["library_paths: [a]", "1:1 Unknown key `library_paths`. Did you mean `libraryFolders`?"],
  [
    "rules:\n\n  shared_class_variables: off",
    "3:3 Unknown rule `shared_class_variables`. Did you mean `shared-class-variable`?",
  ],
  [`rules:\n  ${RULE}: info`, "2:34 Unknown severity `info`. Did you mean `information`?"],
  [`rules:\n  ${RULE}: false`, "2:34 A rule takes one of `error`, `warning`, `information`, `hint`, `off`."],
  [`rules:\n  - ${RULE}`, "2:3 `rules` takes lines such as `shared-class-variable: off`."],
  ["exclude:\n  - a: b", "2:5 `exclude` takes a list of paths, each on a line that starts with `- `."],
  ["- a", "1:1 The file must be a mapping with the keys `rules`, `exclude`, `libraryFolders`."],
])("%j is a mistake, also by the schema", (text, problem) => {
  expect(read(text).problems.map(({ line, column, message }) => `${line}:${column} ${message}`)).toEqual([problem]);
  expect(matchesSchema(parse(text))).toBe(false);
});

test.each([
  ["exclude: [a]\nexclude: [b]", 2, "given twice"],
  ["exclude:\n  - **/*.rb", 2, "Put this glob in quotes"],
  ["exclude:\n  - a\n  - !b", 3, "Put this glob in quotes"],
  ["rules:\n\tx: off", 2, "not valid YAML: Tabs"],
])("%j is bad YAML", (text, line, message) =>
  expect(read(text).problems).toMatchObject([{ line, message: expect.stringContaining(message) }]),
);

test.each([
  ["db", ["db/a.rb", "lib/db/a.rb"], ["dba.rb"]],
  ["/db/", ["db/x/a.rb"], ["lib/db/a.rb"]],
  ["./db/schema.rb", ["db/schema.rb"], ["x/db/schema.rb"]],
  ["db\\\\migrate", ["db/migrate/a.rb"], ["db/a.rb"]],
  ["*_pb.rb", ["lib/a_pb.rb"], ["lib/a.rb"]],
  ["{spec,test}/**/*.rb", ["spec/a.rb", "test/x/a.rb"], ["lib/spec/a.rb"]],
  ['db", "!db/seeds.rb', ["db/a.rb"], ["db/seeds.rb"]],
])("the glob %s", (glob, excluded, kept) => {
  expect([...excluded, ...kept].filter((path) => read(`exclude: ["${glob}"]`).excludes(`/app/${path}`))).toEqual(
    excluded,
  );
});

describe("in a workspace", () => {
  test("a severity changes the finding but not its mirror", async () => {
    expect((await indexed({ "a.rb": PITFALL, ".mixin-lens.yml": `rules: { ${RULE}: warning }` })).findings()).toEqual([
      "a.rb:2 hint",
      "a.rb:7 warning",
    ]);
  });

  test("excluding a call drops its mirror", async () => {
    expect(
      (await indexed({ "a.rb": MIXIN + HOST, "b.rb": CALL, ".mixin-lens.yml": "exclude: [b.rb]" })).findings(),
    ).toEqual([]);
  });

  test("the nearest file counts, above the root too, but not above the repository", async () => {
    const files = { ".mixin-lens.yml": `rules: { ${RULE}: off }`, "api/a.rb": PITFALL };
    const inApi = (root: string) => ({ roots: [`${root}/api`] });
    expect((await indexed(files, inApi)).findings()).toEqual([]);
    expect((await indexed({ ...files, "api/.git": "" }, inApi)).findings()).toContain("api/a.rb:7 error");
    expect((await indexed({ ...files, "api/.mixin-lens.yml": "" })).findings()).toContain("api/a.rb:7 error");
  });

  test("a mistake is a notice, and the rest of the file counts", async () => {
    const { findings, notices } = await indexed({
      "a.rb": PITFALL,
      ".mixin-lens.yml": `exclud: []\nrules: { ${RULE}: off }`,
    });
    expect([findings(), notices]).toEqual([[], [".mixin-lens.yml:1:1: Unknown key `exclud`. Did you mean `exclude`?"]]);
  });

  test("a file whose name is nearly right is pointed out", async () => {
    expect((await indexed({ ".mixin-lens.yaml": "" })).notices).toEqual([
      ".mixin-lens.yaml is not read: the config file is named .mixin-lens.yml.",
    ]);
  });
});
