/** The line before which a statement can go, inside each ordinary multi-line method of a text. */
export function methodBodies(text) {
  const lines = text.split("\n");
  return lines.flatMap((line, index) => {
    const [, indent] = /^( +)def \w+[?!]?(\([^()]*\))?$/.exec(line) ?? [];
    return indent && lines[index + 1]?.startsWith(`${indent}  `) ? index + 1 : [];
  });
}

/** Where the classes, modules, mixins and methods of a text are named. */
export function names(text) {
  return text.split("\n").flatMap((content, line) => {
    const [lead] = /^ *(class|module|include|extend|def) (?=\w)/.exec(content) ?? [];
    return lead ? { line, character: lead.length } : [];
  });
}

/** Files with methods, spread evenly over the corpus. */
export function sampleFiles(corpus, count) {
  const paths = [...corpus.keys()].filter((path) => methodBodies(corpus.get(path)).length >= 5);
  return Array.from({ length: count }, (_, index) => paths[Math.floor((index * paths.length) / count)]);
}

/** An `include` line in each of the modules that stand in the most chains, among those that have one and are not mixed into Object. */
export function widestIncludes(corpus, ancestors, count) {
  const counts = new Map();
  for (const { instance, singleton } of Object.values(ancestors))
    for (const name of [...instance, ...singleton]) counts.set(name, (counts.get(name) ?? 0) + 1);
  const found = [];
  for (const [name, chains] of [...counts].sort((a, b) => b[1] - a[1])) {
    if (
      !ancestors[name] ||
      chains > Object.keys(ancestors).length ||
      ancestors[name].instance.includes("BasicObject") ||
      ancestors[name].instance.length < 2
    )
      continue;
    const suffix = `/${name.replaceAll("::", "/").toLowerCase()}.rb`;
    const path = [...corpus.keys()].find((each) => each.replaceAll("_", "").endsWith(suffix));
    const lines = corpus.get(path)?.split("\n") ?? [];
    const line = lines.findIndex((each) => /^ +include [\w:]+$/.test(each));
    if (line >= 0 && found.push({ name, chains, path, line, text: `${lines[line]}\n` }) === count) break;
  }
  if (found.length === 0) throw new Error("the corpus has no module with an include");
  return found;
}
