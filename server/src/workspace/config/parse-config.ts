import picomatch from "picomatch";
import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, type Pair, parseDocument } from "yaml";
import { nearestName } from "../../engine/nearest-name";
import { hasStrayBytes } from "../encoding";
import { parentPath, relativePath } from "../paths";
import { type Config, type ConfigProblem, RULE_SETTINGS, type RuleSetting } from "./config";

const KEYS = ["rules", "exclude", "libraryFolders"];

/** As in .gitignore, a glob without a slash matches at any depth, a folder takes its content along, and `!` lets back in. */
function excluder(folder: string, globs: readonly string[]): (path: string) => boolean {
  const matchers = globs.map((glob) => {
    // A backslash is a Windows separator, unless it escapes a bracket.
    const body = glob
      .replace(/^!/, "")
      .replace(/\\(?![[\]{}()])/g, "/")
      .replace(/\/+$/, "");
    const anchored = body.includes("/") ? body.replace(/^\.?\//, "") : `**/${body}`;
    return {
      excludes: !glob.startsWith("!"),
      matches: picomatch([anchored || "**", `${anchored}/**`], { dot: true, windows: false }),
    };
  });
  return (path) => matchers.findLast(({ matches }) => matches(relativePath(folder, path)))?.excludes ?? false;
}

/** Reads the text of a config file. Each mistake becomes a problem, and the rest still counts. */
export function parseConfig(path: string, source: string, ruleIds: readonly string[]): Config {
  // Text that was pasted from a web page has no-break spaces, which look like YAML's spaces and are not.
  const text = source.replace(/\r(?!\n)/g, "\n").replaceAll("\u00a0", " ");
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, uniqueKeys: false });
  const problems: ConfigProblem[] = [];

  function report(start: number, end: number, message: string): void {
    const { line, col } = lineCounter.linePos(start);
    problems.push({
      path,
      line,
      column: col,
      endColumn: col + (text.slice(start, end).split(/\r?\n/, 1)[0]?.length ?? 0),
      message,
    });
  }

  function reject(node: unknown, message: string): [] {
    const [start = 0, end = 0] = (isNode(node) && node.range) || [];
    report(start, end, message);
    return [];
  }

  const resolved = (node: unknown): unknown => (isAlias(node) ? node.resolve(document) : node);
  const isEmpty = (node: unknown): boolean => node === null || (isScalar(node) && node.value === null);

  function oneOf<T extends string>(node: unknown, valid: readonly T[], what: string): T[] {
    const word = isScalar(node) ? String(node.source ?? node.value) : String(node);
    return valid.includes(word as T)
      ? [word as T]
      : reject(node, `Unknown ${what} \`${word}\`. Did you mean \`${nearestName(word, valid)}\`?`);
  }

  function entries(node: unknown, valid: readonly string[], what: string, expected: string): [string, Pair][] {
    const map = resolved(node);
    if (isEmpty(map)) return [];
    if (!isMap(map)) return reject(node, expected);
    const seen = new Set<string>();
    return map.items.flatMap((pair) =>
      oneOf(pair.key, valid, what).flatMap((name): [string, Pair][] =>
        seen.size < seen.add(name).size ? [[name, pair]] : reject(pair.key, `\`${name}\` is given twice.`),
      ),
    );
  }

  function setting({ key, value }: Pair): RuleSetting[] {
    const scalar = resolved(value);
    if (isScalar(scalar) && typeof scalar.value === "string" && !/^(no|none|disabled?)$/i.test(scalar.value))
      return oneOf(scalar, RULE_SETTINGS, "severity");
    return reject(
      isEmpty(scalar) ? key : value,
      `A rule takes one of ${RULE_SETTINGS.map((each) => `\`${each}\``).join(", ")}.`,
    );
  }

  function strings(name: string, node: unknown): string[] {
    const list = resolved(node);
    if (isEmpty(list)) return [];
    return (isSeq(list) ? list.items : [node]).flatMap((item) => {
      const scalar = resolved(item);
      if (isAlias(item) && !scalar)
        return reject(item, "YAML takes a leading `*` for an alias. Put this glob in quotes.");
      if (isScalar(scalar) && scalar.tag?.startsWith("!"))
        return reject(item, "YAML takes a leading `!` for a tag. Put this glob in quotes.");
      if (isScalar(scalar) && hasStrayBytes(scalar.source ?? ""))
        return reject(item, "This path is not valid UTF-8. Save the file as UTF-8.");
      return isScalar(scalar) && scalar.value !== null && scalar.source
        ? [scalar.source]
        : reject(item, `\`${name}\` takes a list of paths, each on a line that starts with \`- \`.`);
    });
  }

  // After the first syntax error, the rest follow from it.
  const [error] = document.errors;
  if (error) report(...error.pos, `This is not valid YAML: ${error.message.replace(/[.;].*/s, "")}.`);
  const sections = new Map(
    error
      ? []
      : entries(
          document.contents,
          KEYS,
          "key",
          `The file must be a mapping with the keys ${KEYS.map((key) => `\`${key}\``).join(", ")}.`,
        ),
  );
  const section = (name: string): unknown => sections.get(name)?.value ?? null;
  const rules = entries(section("rules"), ruleIds, "rule", "`rules` takes lines such as `shared-class-variable: off`.");
  const folder = parentPath(path) ?? path;
  return {
    folder,
    rules: new Map(rules.flatMap(([id, pair]) => setting(pair).map((value) => [id, value] as const))),
    excludes: excluder(folder, strings("exclude", section("exclude"))),
    libraryFolders: strings("libraryFolders", section("libraryFolders")),
    problems: problems.sort((a, b) => a.line - b.line),
  };
}
