import picomatch from "picomatch";
import { foldersIn, isFile, isFolder, namesIn, textIfAny } from "../disk";
import { baseName, childPath, parentPath, relativePath, resolvePath } from "../paths";

export interface Gem {
  readonly name: string;
  readonly folder: string;
  /** It need not exist. */
  readonly gemspec: string;
  /** What `require` searches. */
  readonly loadPaths: readonly string[];
}

/** Where Bundler looks for gemspecs in a checkout or a local folder, unless it is given a `glob:`. */
const DEFAULT_GLOB = "{,*/,*/*/}*.gemspec";
/** How many folders deep a `**` is followed. */
const DEEPEST = 6;
const NO_GEMS_INSIDE = /^(?:\.|node_modules$|tmp$)/;

/** Reads `require_paths` from the text of a gemspec, which is never run. */
function requirePaths(gemspec: string): string[] {
  const text = textIfAny(gemspec) ?? "";
  const stub = /^# stub: \S+ \S+ \S+ (.+)/m.exec(text)?.[1];
  const [, operator, value = ""] = /^[^#\n]*\.require_paths?\s*(=|<<|\+=)\s*(\[[^\]]*\]|.*)/m.exec(text) ?? [];
  const listed =
    stub?.trim().split("\0") ??
    /^%w.(.*?)[\])}]/i.exec(value)?.[1]?.trim().split(/\s+/) ??
    [...value.matchAll(/["']([^"']+)["']/g)].map((match) => match[1] ?? "");
  return listed.length > 0 && (stub || operator === "=") ? listed : ["lib", ...listed];
}

export function gemAt({ name, folder, gemspec }: Omit<Gem, "loadPaths">): Gem {
  return { name, folder, gemspec, loadPaths: requirePaths(gemspec).map((path) => resolvePath(folder, path)) };
}

/** A gemspec's file is usually named after its gem, but only the name inside counts. */
function gemOf(gemspec: string): Gem {
  const declared = /(?:\.name\s*=|Specification\.new)[ (]*["']([\w.-]+)["']/.exec(textIfAny(gemspec) ?? "")?.[1];
  const name = declared ?? baseName(gemspec).replace(/\.gemspec$/, "");
  return gemAt({ name, folder: parentPath(gemspec) ?? gemspec, gemspec });
}

function gemspecsBelow(folder: string, depth: number): string[] {
  const inner = depth > 0 ? foldersIn(folder).filter((name) => !NO_GEMS_INSIDE.test(name)) : [];
  return [
    ...namesIn(folder).flatMap((name) => (name.endsWith(".gemspec") ? childPath(folder, name) : [])),
    ...inner.flatMap((name) => gemspecsBelow(childPath(folder, name), depth - 1)),
  ];
}

/** The gems in a checkout or a local folder, which may hold many, as Rails does. The outermost come first. */
export function gemsInCheckout(checkout: string, glob: string = DEFAULT_GLOB): Gem[] {
  // Ruby takes `{,*}/x` to match `x` too.
  const pattern = glob.replace(/^\.\//, "").replace(/^\{,(.+?)\}\//, "{,{$1,$1}/}");
  const matches = picomatch(pattern, { windows: false });
  const depth = glob.includes("**") ? DEEPEST : glob.split("/").length - 1;
  return gemspecsBelow(checkout, depth)
    .filter((path) => matches(relativePath(checkout, path)))
    .sort((a, b) => a.split("/").length - b.split("/").length)
    .map(gemOf);
}

/** Looks through each checkout once, however many of its gems are locked. */
export class Checkouts {
  private readonly gems = new Map<string, readonly Gem[]>();

  /** Bundler takes a folder that has no gemspec for the gem itself. */
  find(name: string, checkout: string, glob: string | undefined): Gem | undefined {
    if (!isFolder(checkout)) return undefined;
    const gemspec = childPath(checkout, `${name}.gemspec`);
    const atTop = gemAt({ name, folder: checkout, gemspec });
    if (glob === undefined && isFile(gemspec)) return atTop;
    const key = `${checkout}\0${glob}`;
    const gems = this.gems.get(key) ?? gemsInCheckout(checkout, glob);
    this.gems.set(key, gems);
    const found = gems.find((gem) => gem.name === name) ?? (gems.length === 1 ? gems[0] : undefined);
    return found ? { ...found, name } : atTop;
  }
}
