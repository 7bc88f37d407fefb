import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readLines } from "./lines.mjs";

const RUBY_OR_VIEW = /\.(rb|erb|jbuilder)$/;
const NOT_READ = /^(tmp|log|storage)$|(^|\/)(\.git|node_modules|vendor)$/;

/** A project's lines, and its `links`: which `host` takes which `mixin` or superclass, and by what `verb`. */
export class Outline {
  #files;
  #owners;
  #linesByWord = new Map();

  /** `sources` has the text of each file, by path. */
  constructor(sources) {
    this.#files = new Map([...sources].map(([path, source]) => [path, readLines(path, source)]));
    this.lines = [...this.#files.values()].flat().filter((line) => line.code);
    this.defs = this.lines.filter((line) => line.opens === "def" && line.bodySide && line.last);
    this.#owners = new Set(this.lines.map((line) => line.owner));
    this.links = this.lines.flatMap((line) => this.#linksAt(line)).filter((link) => link.mixin);
    for (const line of this.lines) {
      for (const word of new Set(line.code.match(/\w+[?!]?/g))) {
        if (!this.#linesByWord.has(word)) this.#linesByWord.set(word, []);
        this.#linesByWord.get(word).push(line);
      }
    }
  }

  /** The lines in classes and modules whose code fits a pattern. */
  matching(pattern) {
    return this.lines.filter((line) => line.owner && pattern.test(line.code));
  }

  /** The lines that have a name as a word. */
  mentions(name) {
    return this.#linesByWord.get(name.replace("=", "")) ?? [];
  }

  bodyOf(opener) {
    return this.#files.get(opener.path).slice(opener.index + 1, opener.last);
  }

  /** A body with the lines that open and end it. */
  wholeOf(opener) {
    return this.#files.get(opener.path).slice(opener.index, opener.last + 1);
  }

  /** The class or module that a constant names in the body of `scope`, looking outwards from there. */
  resolve(name, scope) {
    const parts = scope.split("::");
    const nested = parts.map((_, cut) => [...parts.slice(0, parts.length - cut), name].join("::"));
    return [...nested, name.replace(/^::/, "")].find((full) => full !== scope && this.#owners.has(full));
  }

  isClass(owner) {
    return this.mentions("class").some(
      (line) => line.owner === owner && line.opens === "namespace" && line.code.startsWith("class"),
    );
  }

  /** The links by which hosts take a mixin. */
  linksTo(mixin, verbs = /./) {
    return this.links.filter((link) => link.mixin === mixin && verbs.test(link.verb));
  }

  /** A class or module, and all that have it among their ancestors. */
  descendants(owner) {
    return this.#follow([owner], "mixin", "host");
  }

  /** Some classes or modules, and all their ancestors. */
  ancestors(owners) {
    return this.#follow(owners, "host", "mixin");
  }

  /** Whether a module's methods are meant both for instances and for a class or module itself. */
  servesBothSides(owner) {
    if (this.linksTo(owner, /extend/).length > 0 && this.linksTo(owner, /include/).length > 0) return true;
    return [...this.mentions("extend"), ...this.mentions("module_function")].some(
      (line) => line.owner === owner && /^(extend self|module_function)/.test(line.code),
    );
  }

  #follow(start, from, to) {
    const reached = new Set(start);
    for (const owner of reached) {
      for (const link of this.links) if (link.verb !== "extend" && link[from] === owner) reached.add(link[to]);
    }
    return reached;
  }

  /** `include A, B` gives two links. Each has its own `name`, both `names`, and the `length` of the statement. */
  #linksAt(line) {
    const { owner: host, parent, superclass } = line;
    if (!host) return [];
    if (superclass) return [{ line, verb: "inherit", host, mixin: this.resolve(superclass, host) }];
    if (parent?.opens !== "namespace" || parent.name === "ClassMethods") return [];
    const verb = line.code.match(/^(include|extend|prepend) [A-Z:]/)?.[1];
    if (!verb) return [];
    const rest = this.#files.get(line.path).slice(line.index);
    const length = rest.findIndex(({ code }) => !code.endsWith(",")) + 1;
    const statement = rest.slice(0, length).map(({ code }) => code);
    const names = statement
      .join(" ")
      .slice(verb.length)
      .trim()
      .split(/\s*,\s*/);
    return names.map((name) => ({ line, verb, name, names, length, host, mixin: this.resolve(name, host) }));
  }
}

function pathsIn(root, folder) {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return NOT_READ.test(path) ? [] : pathsIn(root, path);
    return entry.isFile() && RUBY_OR_VIEW.test(path) ? [path] : [];
  });
}

export function readOutline(root) {
  const paths = pathsIn(root, ".").sort();
  return new Outline(paths.map((path) => [path, readFileSync(join(root, path), "utf8")]));
}
