import { hasAncestor } from "../../../graph/ancestors";
import type { Namespace } from "../../../graph/namespace";
import { rendersViews } from "../../../libraries/rails/helpers";
import { subjectOf } from "../../../semantics/chains/sides";
import { hostsOf } from "../../../semantics/code/selves";
import { type Store, storesBy } from "../../../semantics/collisions/own-variables";
import { areRelated } from "../../../semantics/collisions/related-mixins";
import { helpersBeside } from "../../../semantics/collisions/view-helpers";
import { isTestOnly, purposeOf } from "../../../semantics/loading/file-purposes";
import { bearsOn } from "../../../semantics/loading/reach";
import type { Program } from "../../../semantics/program";
import { isSomethingElse } from "./something-else";

/** Another's store in the variable that a mixin has made its own. */
export interface Rival {
  readonly store: Store;
  /** The class whose instances have both. Undefined where a controller hands the variable to a view's helper. */
  readonly host: Namespace | undefined;
}

function sharedHostOf(program: Program, mixin: Namespace, writer: Namespace): Namespace | undefined {
  if (hasAncestor(writer, mixin)) return writer;
  return hostsOf(mixin).find((host) => hasAncestor(host, writer) && !isTestOnly(program, subjectOf(host)));
}

export function rivalsOf(program: Program, own: Store, writers: readonly Namespace[]): Rival[] {
  const mixin = own.method.owner;
  const isInEveryView = helpersBeside(program, mixin).length > 0;
  return writers.flatMap((writer): Rival[] => {
    if (writer === mixin || isTestOnly(program, subjectOf(writer))) return [];
    const host = sharedHostOf(program, mixin, writer);
    const meetsInView = isInEveryView && (rendersViews(writer) || helpersBeside(program, mixin).includes(writer));
    if (!host && !meetsInView) return [];
    if (writer.kind === "module" && areRelated(program, mixin, writer)) return [];
    return storesBy(program, writer, own.use.name)
      .filter(({ use }) => bearsOn(program, use.file, own.use.file) || purposeOf(program, use.file) !== "test")
      .filter((store) => isSomethingElse(program, own, store))
      .map((store) => ({ store, host }));
  });
}
