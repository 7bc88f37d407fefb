import type { Program, Query } from "../program";

/**
 * What a query finds for each variable that loading read or wrote, in the order in which they first came up. An edit
 * changes the accesses to few of them, and the results for the others are kept.
 */
export function foundInAccesses<T>(program: Program, query: Query<string, readonly T[]>): T[] {
  return program.memo(accessedNames, undefined).flatMap((name) => program.memo(query, name));
}

function accessedNames({ graph }: Program): string[] {
  return graph.trace.accessLists().flatMap(([first]) => first?.name ?? []);
}
