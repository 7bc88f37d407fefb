import { doubtsAboutAbsence } from "../../evidence/calls/absence";
import { asContractDoubts } from "../../evidence/calls/contracts";
import type { Report } from "../../evidence/finding";
import { firstLineOf } from "../../evidence/locations";
import { descendantsOf } from "../../graph/ancestors";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Mixing, type Namespace } from "../../graph/namespace";
import { isUniversal } from "../../semantics/chains/sides";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { atCalls, code, named } from "../wording";

/** Ruby's own mixins build all their methods on one that the host must have. */
const BUILT_ON: ReadonlyMap<string, string> = new Map([
  ["Enumerable", "each"],
  ["Comparable", "<=>"],
]);

/** Every object has a `<=>` that knows only whether two are the same. */
function supplies(host: Namespace, name: string): boolean {
  const method = findMethod(host, name);
  return method !== undefined && !isUniversal(method.owner);
}

function reportFor(program: Program, use: CallUse, { host, mixin }: Mixing): Report | undefined {
  const needed = mixin.origin === "core" ? BUILT_ON.get(mixin.label) : undefined;
  if (!needed || host.kind !== "class" || supplies(host, needed)) return undefined;
  // A class of which nothing makes an instance is an abstract base.
  const [creation] = program.calls("new").onAnyOf([host.singleton]);
  if (!creation || descendantsOf(host).some((each) => supplies(each, needed))) return undefined;
  const doubts = doubtsAboutAbsence(program, { classes: [host], exact: true, name: needed, file: use.file });
  const unknowns = doubts.filter(({ site, kind }) => site !== undefined || kind !== "descendant-has-it");
  return {
    claim: "mistake",
    at: firstLineOf(use),
    message: `The methods of ${named(mixin)} raise for ${named(host)}: they need ${code(needed)}, which it does not define.`,
    related: atCalls([creation], "An instance is made here"),
    doubts: asContractDoubts(host, needed, unknowns),
  };
}

/** For an `include` of Enumerable or Comparable. */
export function coreMixinReports(program: Program, use: CallUse): Report[] {
  const mixings = use.receivers?.classes.flatMap((each) => attachedNamespace(each)?.mixins ?? []) ?? [];
  return mixings
    .filter(({ site, certain }) => certain && site?.node === use.node)
    .flatMap((mixing) => reportFor(program, use, mixing) ?? [])
    .slice(0, 1);
}
