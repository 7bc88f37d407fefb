import table from "./core-table.json";
import { mix } from "./chains";
import type { Graph } from "./graph";
import { Namespace } from "./namespace";
import { UNKNOWN } from "./value";

/** One side of a core class or module. Method names are separated by spaces. */
interface CoreSide {
  readonly includes?: readonly string[];
  readonly public?: string;
  readonly private?: string;
  readonly undefined?: string;
}

interface CoreEntry {
  readonly name: string;
  /** Absent for a module; null for BasicObject. */
  readonly superclass?: string | null;
  readonly instance: CoreSide;
  readonly singleton: CoreSide;
  /** Its constants that are no class or module. */
  readonly constants?: string;
  /** Its constants that are a second name of a class or module. */
  readonly aliases?: Readonly<Record<string, string | undefined>>;
}

const ENTRIES: readonly CoreEntry[] = table.namespaces;

/** The version of Ruby that the table describes. */
export const CORE_VERSION: string = table.ruby;

const WORDS = new Map<string | undefined, readonly string[]>();

/** Splits a list of the table once for all graphs. */
function wordsOf(list: string | undefined): readonly string[] {
  let words = WORDS.get(list);
  if (!words) WORDS.set(list, (words = list?.split(" ") ?? []));
  return words;
}

/** Makes Ruby's own classes and modules, from the table that `scripts/generate-core.mjs` writes. */
export function createCoreNamespaces(): Map<string, Namespace> {
  const core = new Map(
    ENTRIES.map(({ name, superclass }) => [
      name,
      new Namespace(superclass === undefined ? "module" : "class", "core", undefined),
    ]),
  );
  for (const { name, superclass, constants, aliases } of ENTRIES) {
    const namespace = core.get(name);
    const split = name.lastIndexOf("::");
    if (!namespace) continue;
    namespace.name = name;
    namespace.metaclass = core.get(namespace.kind === "class" ? "Class" : "Module");
    namespace.parent = core.get(split < 0 ? "Object" : name.slice(0, split));
    namespace.parent?.setConstant(namespace.simpleName ?? name, { value: namespace, site: undefined, time: 0 });
    const above = superclass && core.get(superclass);
    if (above) namespace.inheritFrom(above);
    for (const constant of wordsOf(constants))
      namespace.setConstant(constant, { value: UNKNOWN, site: undefined, time: 0 });
    for (const [alias, target = ""] of Object.entries(aliases ?? {}))
      namespace.setConstant(alias, { value: core.get(target) ?? UNKNOWN, site: undefined, time: 0 });
  }
  return core;
}

/** Gives the core namespaces their mixins and methods. */
export function furnishCore(graph: Graph, core: ReadonlyMap<string, Namespace>): void {
  const furnish = (host: Namespace, side: CoreSide): void => {
    for (const mixin of side.includes?.toReversed().flatMap((name) => core.get(name) ?? []) ?? []) {
      mix({
        verb: host.attached ? "extend" : "include",
        host,
        mixin,
        site: undefined,
        cause: undefined,
        certain: true,
        time: 0,
      });
    }
    for (const name of wordsOf(side.public)) graph.defineBuiltin(host, name, "public");
    for (const name of wordsOf(side.private)) graph.defineBuiltin(host, name, "private");
    for (const name of wordsOf(side.undefined)) graph.defineBuiltin(host, name, "public", { kind: "undefined" });
  };
  for (const entry of ENTRIES) {
    const namespace = core.get(entry.name);
    if (!namespace) continue;
    furnish(namespace, entry.instance);
    if (Object.keys(entry.singleton).length > 0) furnish(namespace.singleton, entry.singleton);
  }
}
