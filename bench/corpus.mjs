import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

/** Where Debian keeps Ruby's standard library and its packaged gems, and the folder of the corpus that each goes to. */
const DEBIAN = {
  "/usr/share/rubygems-integration/all/gems": "gems",
  "/usr/lib/ruby/vendor_ruby": "debian/lib",
  "/usr/lib/ruby/3.1.0": "ruby/lib",
};
/** The command line would pass over these, and the baseline must parse the same files. */
const UNCHECKED = /(^|\/)(vendor|node_modules|tmp|\.[^/]+)\//;

/** Debian has RubyGems twice: here, and in the standard library. */
const DUPLICATE = "debian/lib/rubygems";

export function rubyFilesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith(".rb"))
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .filter((path) => !UNCHECKED.test(path))
    .sort();
}

/** Texts by their path in the corpus: the Ruby files of a folder, or else Debian's. */
export function readCorpus(folder) {
  const sources = Object.entries(folder ? { [folder]: "." } : DEBIAN);
  const [missing] = sources.find(([source]) => !existsSync(source)) ?? [];
  if (missing)
    throw new Error(
      `${missing} does not exist. Install the Ruby packages that .ci/run names, or give a folder of Ruby files.`,
    );
  return new Map(
    sources
      .flatMap(([source, target]) =>
        rubyFilesIn(source).map((path) => [join(target, path), readFileSync(join(source, path), "utf8")]),
      )
      .filter(([path]) => !path.startsWith(DUPLICATE)),
  );
}

export function writeCorpus(corpus, folder) {
  for (const [path, text] of corpus) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

/** Some copies of a corpus, each inside a module of its own. */
export function inNamespaces(corpus, copies) {
  const wrap = (text, copy) =>
    `module Copy${copy}\n${text.replace(/^__END__$[^]*/m, "").replace(/(?<![\w)\]])::(?=[A-Z])/g, "")}\nend\n`;
  return new Map(
    Array.from({ length: copies }, (_, copy) =>
      [...corpus].map(([path, text]) => [join(`copy${copy}`, path), wrap(text, copy)]),
    ).flat(),
  );
}
