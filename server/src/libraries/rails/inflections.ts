import type { Graph } from "../../graph/graph";
import type { Loader } from "../../loader/loader";
import { literalName, type Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";

/** A singular ending and its plural. */
type Ending = readonly [singular: string, plural: string];

function endings(pairs: string): Ending[] {
  return pairs.split(/\s+/).map((pair) => pair.split(":") as [string, string]);
}

/** Rails' English, the most specific ending first. It is not always right, and names must agree with it all the same. */
const ENDINGS = endings(`person:people man:men child:children sex:sexes move:moves zombie:zombies movie:movies
  shoe:shoes database:databases hive:hives tive:tives quiz:quizzes matrix:matrices vertex:vertices index:indices
  alias:aliases status:statuses bus:buses octopus:octopi virus:viri crisis:crises analysis:analyses basis:bases
  diagnosis:diagnoses prognosis:prognoses synopsis:synopses thesis:theses buffalo:buffaloes tomato:tomatoes news:news
  tum:ta ium:ia lf:lves rf:rves fe:ves ay:ays ey:eys oy:oys quy:quies uy:uys y:ies x:xes ch:ches ss:sses sh:shes`);

const UNCOUNTABLE = "equipment information rice money species series fish sheep jeans police".split(" ");

/** Turns singular into plural and back as an application does, for the names of its tables and associations. */
export class Inflections {
  private readonly endings = [...ENDINGS];
  private readonly uncountable = new Set(UNCOUNTABLE);

  addIrregular(singular: string, plural: string): void {
    this.endings.unshift([singular, plural]);
  }

  addUncountable(word: string): void {
    this.uncountable.add(word);
  }

  plural(word: string): string {
    if (this.uncountable.has(word)) return word;
    for (const [singular, plural] of this.endings) {
      if (word.endsWith(plural)) return word;
      if (word.endsWith(singular)) return word.slice(0, -singular.length) + plural;
    }
    return word.endsWith("s") ? word : `${word}s`;
  }

  singular(word: string): string {
    if (this.uncountable.has(word)) return word;
    for (const [singular, plural] of this.endings) {
      if (word.endsWith(plural)) return word.slice(0, -plural.length) + singular;
      if (word.endsWith(singular)) return word;
    }
    return word.replace(/(?<=o)es$|s$/, "");
  }
}

function literalsIn(node: Node): string[] {
  return node.kind === "array" ? node.items.flatMap(literalsIn) : [literalName(node) ?? []].flat();
}

function learn(inflections: Inflections, statement: Node): void {
  if (statement.kind !== "call") return;
  const words = statement.args.flatMap(literalsIn).map((word) => word.toLowerCase());
  const [singular, plural] = words;
  if (statement.name === "irregular" && singular && plural) inflections.addIrregular(singular, plural);
  if (statement.name === "uncountable") for (const word of words) inflections.addUncountable(word);
}

const byGraph = new WeakMap<Graph, Inflections>();

/** Those that a graph was loaded with. */
export function inflectionsOf(graph: Graph): Inflections {
  return byGraph.get(graph) ?? new Inflections();
}

export function mayHoldInflections({ path, text }: SourceFile): boolean {
  return path.includes("/config/initializers/") && text.includes("inflections");
}

/** Reads the `ActiveSupport::Inflector.inflections do |inflect|` blocks of the initializers. For `Loader.state`. */
export function readInflections({ index, graph }: Loader): Inflections {
  const inflections = new Inflections();
  byGraph.set(graph, inflections);
  for (const file of index.files.filter(mayHoldInflections)) {
    for (const node of file.unit(0).body) {
      if (node.kind !== "call" || node.name !== "inflections" || node.block?.kind !== "block") continue;
      // The graph depends on this block, as on one that ran.
      graph.trace.entered.add(node.block);
      for (const statement of node.block.body) learn(inflections, statement);
    }
  }
  return inflections;
}
