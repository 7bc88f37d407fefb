import { HOOKS, type Method } from "../../graph/method";
import { definitionsInChain } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import type { SourceFile } from "../../syntax/source-file";
import { mayPassOn } from "../code/method-code";
import { distinct } from "../code/selves";
import type { Program } from "../program";
import { helpersBeside } from "./view-helpers";

/** Two modules' methods of one name, of which an object runs `winner` and never `loser`. */
export interface Hiding {
  readonly winner: Method;
  readonly loser: Method;
  /** Whose ancestors hold both. Undefined for the views that get all of app/helpers. */
  readonly host: Namespace | undefined;
}

/** A module with hundreds of hosts meets the same few others in all of them. */
const MAX_HOSTS = 200;

function isMixinMethod({ owner, site, body }: Method): boolean {
  return owner.kind === "module" && site !== undefined && body.kind !== "undefined";
}

/** The hidings that `method` has a part in, among some definitions in the order of the ancestors. */
function hidingsIn(definitions: readonly Method[], method: Method, host: Namespace | undefined): Hiding[] {
  // The wrappers in front pass the call on.
  const [winner, ...losers] = definitions.slice(definitions.findIndex((each) => !mayPassOn(each)));
  if (!winner || !isMixinMethod(winner) || mayPassOn(winner)) return [];
  return losers
    .filter((loser) => isMixinMethod(loser) && loser !== winner && (method === winner || method === loser))
    .map((loser) => ({ winner, loser, host }));
}

/** The ways in which a mixin's method hides another mixin's, or is hidden by one. */
export function hidingsOf(program: Program, method: Method): Hiding[] {
  const { owner, name } = method;
  if (!isMixinMethod(method) || owner.methods.get(name) !== method || HOOKS.has(name)) return [];
  if (!program.graph.everNamed(name).some((each) => each.owner !== owner && isMixinMethod(each))) return [];
  const inViews = helpersBeside(program, owner).flatMap(({ methods }) => methods.get(name) ?? []);
  const hosts = distinct(owner.copies.map(({ host }) => host)).slice(0, MAX_HOSTS);
  return [
    ...hidingsIn(inViews, method, undefined),
    ...hosts.flatMap((host) => {
      const definitions = definitionsInChain(host, name);
      return definitions.length > 1 ? hidingsIn(definitions, method, host) : [];
    }),
  ];
}

function findMixinMethodsByFile({ graph }: Program): Map<SourceFile, Method[]> {
  const byFile = new Map<SourceFile, Method[]>();
  for (const { methods } of graph.namespaces.filter(({ kind, origin }) => kind === "module" && origin === "source"))
    for (const method of methods.values())
      if (method.site?.file.role === "project") append(byFile, method.site.file, method);
  return byFile;
}

/** The instance methods that a file of the project gives to modules, by `def` or by a macro. */
export function mixinMethodsIn(program: Program, file: SourceFile): readonly Method[] {
  return program.memo(findMixinMethodsByFile, undefined).get(file) ?? [];
}
