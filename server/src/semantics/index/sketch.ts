import type { Graph } from "../../graph/graph";
import type { Namespace } from "../../graph/namespace";
import { constantAtWord } from "../../syntax/decode";
import { KINDS } from "../../syntax/kinds";
import { Trait, unitCode } from "../../syntax/outline";
import { LITERAL_CLASSES } from "../../syntax/receivers";
import { indexIn, Role, roleIn, SIGHTED_CALLS } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import { constantIn, type Surroundings, surroundingsOf } from "../code/regions";
import { classSide, type Selves, selvesOf } from "../code/selves";

const NONE: readonly never[] = [];

/**
 * What the names in a method say about it, without decoding or resolving it. It errs on one side only: resolving may
 * find that a receiver or holder is unknown, as in a block, but never that it is another.
 */
export class Sketch {
  private constructor(
    private readonly graph: Graph,
    private readonly file: SourceFile,
    private readonly unit: number,
    private readonly around: Surroundings,
  ) {}

  /** Only a method that loading defined but did not run, and in which `self` has no way to become another known object, has one. */
  static of(graph: Graph, file: SourceFile, unit: number): Sketch | undefined {
    if (unit === 0 || file.has(unit, Trait.reshapes | Trait.opensBody) || graph.trace.replayed(file, unit))
      return undefined;
    const def = file.defOf(unit);
    const methods = def && graph.trace.definitions.get(def);
    return methods && new Sketch(graph, file, unit, surroundingsOf(methods));
  }

  get selves(): Selves {
    return this.around.selves;
  }

  /**
   * Whether a call whose receivers we may know passes a test; with `only`, a call of that name. `lookups` are the
   * classes of its receivers, or undefined if it takes resolving to tell.
   */
  someCall(
    only: string | undefined,
    test: (name: string, lookups: readonly Namespace[] | undefined, role: Role) => boolean,
  ): boolean {
    const outline = this.file.outlineFor(this.unit);
    const { strings } = outline;
    const code = unitCode(outline, this.unit);
    for (let at = 0; at < code.length; at++) {
      const word = code[at] as number;
      if (word >= 0 || ((1 << roleIn(word)) & SIGHTED_CALLS) === 0) continue;
      const name = strings[indexIn(word)] as string;
      if ((only === undefined || name === only) && test(name, this.lookupsAt(code, at), roleIn(word))) return true;
    }
    return false;
  }

  private lookupsAt(code: Int32Array, at: number): readonly Namespace[] | undefined {
    const { graph, file, around } = this;
    const role = roleIn(code[at] as number);
    if (role === Role.selfCall) return around.selves.classes;
    if (role === Role.classCall) return classSide(around.selves)?.classes ?? NONE;
    let receiver = at;
    while ((code[receiver] as number) < 0) receiver++;
    const literal = LITERAL_CLASSES.get(KINDS[code[receiver] as number]);
    if (literal !== undefined) return [graph.core(literal)];
    const constant = constantAtWord(file.outlineFor(this.unit), code, receiver);
    return constant && (selvesOf([constantIn(graph, around, constant, file)])?.classes ?? NONE);
  }
}
