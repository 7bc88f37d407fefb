import { descendantsOf, gapsOf } from "../../graph/ancestors";
import { methodLabel } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { isPassedOver } from "../../semantics/calls/passed-over";
import { subjectOf } from "../../semantics/chains/sides";
import { distinct } from "../../semantics/code/selves";
import { isInLibrary } from "../../semantics/loading/origins";
import { bearsOn } from "../../semantics/loading/reach";
import { type Addition, additionsTo } from "../../semantics/loading/run-time-changes";
import type { Program } from "../../semantics/program";
import type { CallNode } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { type Doubt, firstOfEachKind } from "../doubts";
import { forwardingDoubts } from "./forwarding";
import { copiesMethods, doubtOfGap } from "./gaps";
import { coreClassDoubt, libraryDoubt } from "./library-names";
import { unrunMacroDoubt } from "./unrun-macros";

/** The claim that some objects have no method of a name, although the graph shows none for their `classes`. */
export interface Absence {
  readonly classes: readonly Namespace[];
  /** If false, the object may also be an instance of a descendant. */
  readonly exact: boolean;
  readonly name: string;
  /** The file that needs the method. What a test or tool does counts only for its own files. */
  readonly file: SourceFile;
  readonly node?: CallNode;
}

/** An object that was extended by itself is an instance of its class all the same. */
function candidatesOf({ classes, exact }: Absence): readonly Namespace[] {
  const withObjects = (each: Namespace): Namespace[] => [
    each,
    ...each.subclasses.filter(({ attached }) => attached?.type === "instance"),
  ];
  return distinct(classes.flatMap(exact ? withObjects : descendantsOf));
}

function descendantDoubt(candidate: Namespace, { name, node }: Absence): Doubt | undefined {
  const method = findMethod(candidate, name);
  if (!method || (node && isPassedOver(method, { node, name }))) return undefined;
  return { kind: "descendant-has-it", site: method.site, sentence: `\`self\` may have \`${methodLabel(method)}\`` };
}

/** A base class without subclasses so far, whose `inherited` hook will add to those that come. */
function inheritedHookDoubt(lookup: Namespace): Doubt | undefined {
  const subject = subjectOf(lookup);
  if (subject.subclasses.some(({ kind }) => kind === "class")) return undefined;
  const hook = subject.singleton.methods.get("inherited")?.body;
  if (hook?.kind !== "def" || !hook.site.file.reshapes(hook.site.node.unit)) return undefined;
  const sentence = `the \`inherited\` hook of \`${subject.label}\` adds methods to subclasses that are not in view`;
  return { kind: "descendant-has-it", site: hook.site, sentence };
}

function gapDoubts(program: Program, candidates: readonly Namespace[], { name, file }: Absence): Doubt[] {
  return [...new Set(candidates.flatMap(gapsOf))]
    .filter((gap) => gap.mayDefine?.(name) ?? true)
    .filter(
      ({ site, reason }) =>
        !site || reason === "unresolved" || reason === "conflict" || bearsOn(program, site.file, file),
    )
    .flatMap((gap) => doubtOfGap(gap, name) ?? []);
}

export function doubtOfAddition({ site, tie, aimed }: Addition): Doubt {
  switch (tie) {
    case "spelled":
      // Among a hundred gems, some method is bound to define this name on some object.
      return !aimed && isInLibrary(site)
        ? { kind: "computed-name", site, sentence: "a library defines it at run time" }
        : { kind: "run-time-code", site, sentence: "code that loading does not run may add a method of this name" };
    case "computed-name":
      return copiesMethods(site)
        ? { kind: "forwarded", site, sentence: "code that loading does not run copies a list of methods" }
        : { kind: "computed-name", site, sentence: "it is defined at run time under a computed name" };
    case "computed-mixin":
      return { kind: "computed-mixin", site, sentence: "a module that is mixed in at run time brings it" };
    case "eval":
      return { kind: "unreadable-code", site, sentence: "code that is evaluated at run time defines it" };
  }
}

function doubtsOfClass(program: Program, lookup: Namespace, { name, file, node, exact }: Absence): Doubt[] {
  const additions = additionsTo(program, lookup, name).filter(({ site }) => bearsOn(program, site.file, file));
  return [
    libraryDoubt(program, lookup, name, node),
    unrunMacroDoubt(program, lookup, name, file),
    exact ? undefined : inheritedHookDoubt(lookup),
    ...forwardingDoubts(lookup),
    ...additions.map(doubtOfAddition),
    coreClassDoubt(program, lookup),
  ].filter((doubt) => doubt !== undefined);
}

/** All that speaks against the absence of a method: the first doubt of each kind. */
export function doubtsAboutAbsence(program: Program, absence: Absence): Doubt[] {
  const candidates = candidatesOf(absence);
  return firstOfEachKind([
    ...candidates.flatMap((each) => descendantDoubt(each, absence) ?? []),
    ...gapDoubts(program, candidates, absence),
    // A descendant that answers any call excuses this one no more than vaguely, since `self` need not be one.
    ...candidates.flatMap(forwardingDoubts).filter(({ kind }) => kind === "method-missing"),
    ...absence.classes.flatMap((each) => doubtsOfClass(program, each, absence)),
  ]);
}

export function isSurelyAbsent(program: Program, absence: Absence): boolean {
  return doubtsAboutAbsence(program, absence).length === 0;
}
