import { ancestorsOf, hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import { HOLE } from "../../graph/value";
import { CLASS_VARIABLE_MACROS } from "../../libraries/class-state";
import { literalName, type Node } from "../../syntax/nodes";
import type { Site, SourceFile } from "../../syntax/source-file";
import { subjectOf } from "../chains/sides";
import { concreteClasses } from "../code/selves";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";
import { level, ultimateSubject } from "./families";

const EVALS = ["class_eval", "module_eval", "instance_eval", "eval"];

/** A call that may set variables which it does not name in full. */
interface Candidate {
  readonly call: CallUse;
  /** The names, with `HOLE` for each computed part. */
  readonly names: readonly string[];
}

function textOf(node: Node | undefined): string {
  if (node?.kind === "call" && node.receiver && /^(to_sym|to_s|intern|freeze|strip|squish)$/.test(node.name))
    return textOf(node.receiver);
  if (node?.kind === "template" || node?.kind === "symbol-template")
    return node.items.map((item) => literalName(item) ?? HOLE).join("");
  return literalName(node) ?? HOLE;
}

function namesInCode(source: string): string[] {
  return source === HOLE ? [HOLE] : (source.match(new RegExp(`@@?\\w+|${HOLE}(?= *(\\|\\|)?=[^=])`, "g")) ?? []);
}

/** Code that may set a variable, though the loader and the index of names do not show it. */
export interface HiddenWrite {
  readonly site: Site;
  /**
   * `pattern`: a name in a string, or one with computed parts, on an object that may be the one in question.
   * `eval`: a string that cannot be read at all. `elsewhere`: a computed name on an object that nothing ties to it.
   * `unparsed`: the name occurs in a file with a syntax error, where even code that parses may be in the wrong class.
   */
  readonly kind: "pattern" | "eval" | "elsewhere" | "unparsed";
}

function namesOfAttributes({ graph }: Program, { node, args, unit }: CallUse): string[] {
  const names = args.filter(({ kind }) => kind !== "hash");
  const isFollowed = unit === 0 && graph.trace.definitions.has(node) && names.every(({ kind }) => kind === "symbol");
  return isFollowed ? [] : names.map((each) => `@@${textOf(each)}`);
}

function findCandidates(program: Program, sigil: "@" | "@@"): Candidate[] {
  const callsOf = (methods: readonly string[], namesIn: (call: CallUse) => string[]): Candidate[] =>
    methods.flatMap((method) => program.callsNamed(method)).map((call) => ({ call, names: namesIn(call) }));
  const reflection = sigil === "@" ? "instance_variable_set" : "class_variable_set";
  return [
    ...callsOf([reflection], ({ args: [first] }) => (literalName(first) === undefined ? [textOf(first)] : [])),
    ...callsOf(EVALS, ({ args: [first] }) => (first ? namesInCode(textOf(first)) : [])),
    ...callsOf(sigil === "@@" ? CLASS_VARIABLE_MACROS : [], (call) => namesOfAttributes(program, call)),
  ].filter(({ names }) => names.length > 0);
}

function fits(pattern: string, name: string): boolean {
  const parts = pattern.split(HOLE);
  return parts.length === 1 ? pattern === name : name.startsWith(parts[0] ?? "") && name.endsWith(parts.at(-1) ?? "");
}

/** Whether a call may be made on the objects whose methods are looked up in `lookup`. */
function mayBeFor({ name, receivers, region, file }: CallUse, lookup: Namespace): boolean {
  const subject = ultimateSubject(lookup);
  const isRelated = (each: Namespace): boolean =>
    each.origin !== "core" &&
    (hasAncestor(subject, each) || hasAncestor(subject.singleton, each) || hasAncestor(each, subject));
  if (!receivers) {
    if (region.scopes.some(({ namespace }) => isRelated(subjectOf(namespace)))) return true;
    return ancestorsOf(subject).some(({ declarations }) => declarations.some((site) => site.file === file));
  }
  // An evaluated string may define methods for either side, but reflection sets the variable of its receiver alone.
  const isOnItsSide = (each: Namespace): boolean =>
    name !== "instance_variable_set" || lookup.kind === "module" || level(each) === level(lookup);
  const classes = concreteClasses(receivers);
  return classes.length > 0
    ? classes.some((each) => isOnItsSide(each) && isRelated(subjectOf(each)))
    : receivers.classes.some(isRelated);
}

function kindOf({ call, names }: Candidate, lookup: Namespace, name: string): HiddenWrite["kind"] | undefined {
  const isEval = EVALS.includes(call.name);
  if (mayBeFor(call, lookup)) return isEval && textOf(call.args[0]) === HOLE ? "eval" : "pattern";
  if (call.receivers) return undefined;
  if (names.includes(name)) return "pattern";
  return isEval ? undefined : "elsewhere";
}

function damagedFiles({ files }: Program): SourceFile[] {
  return files.filter(({ damage }) => damage.length > 0);
}

/** The code that may set a variable for the objects of `lookup` without naming it plainly. */
export function hiddenWritesOf(program: Program, lookup: Namespace, name: string): HiddenWrite[] {
  const unparsed = program
    .memo(damagedFiles, undefined)
    .filter(({ text }) => text.includes(name))
    .map((file): HiddenWrite => ({ site: { file, node: file.unit(0) }, kind: "unparsed" }));
  const calls = program
    .memo(findCandidates, name.startsWith("@@") ? "@@" : "@")
    .filter(({ names }) => names.some((pattern) => fits(pattern, name)))
    .flatMap((candidate) => {
      const kind = kindOf(candidate, lookup, name);
      return kind ? { site: candidate.call, kind } : [];
    });
  return [...unparsed, ...calls];
}
