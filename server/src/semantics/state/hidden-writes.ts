import { ancestorsOf, hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import { HOLE } from "../../graph/value";
import { literalName, type Node } from "../../syntax/nodes";
import { subjectOf } from "../chains/sides";
import { concreteClasses } from "../code/selves";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";

const EVALS = ["class_eval", "module_eval", "instance_eval", "eval"];
const MODULE_ATTRIBUTES = ["mattr", "cattr"].flatMap((prefix) =>
  ["reader", "writer", "accessor"].map((role) => `${prefix}_${role}`),
);

/** A call that may set variables which it does not name in full. */
interface HiddenWrite {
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

function findHiddenWrites(program: Program, sigil: "@" | "@@"): HiddenWrite[] {
  const named = (methods: readonly string[], names: (call: CallUse) => string[]): HiddenWrite[] =>
    methods
      .flatMap((method) => program.callsNamed(method))
      .map((call) => ({ call, names: names(call) }))
      .filter(({ names }) => names.length > 0);
  return [
    ...named([sigil === "@" ? "instance_variable_set" : "class_variable_set"], ({ args: [first] }) =>
      literalName(first) === undefined ? [textOf(first)] : [],
    ),
    ...named(EVALS, ({ args: [first] }) => (first ? namesInCode(textOf(first)) : [])),
    ...named(sigil === "@@" ? MODULE_ATTRIBUTES : [], ({ node, args, unit }) =>
      unit === 0 &&
      program.graph.trace.definitions.has(node) &&
      args.every(({ kind }) => kind === "symbol" || kind === "hash")
        ? []
        : args.filter(({ kind }) => kind !== "hash").map((each) => `@@${textOf(each)}`),
    ),
  ];
}

function matches(written: string, name: string): boolean {
  const parts = written.split(HOLE);
  return parts.length === 1 ? written === name : name.startsWith(parts[0] ?? "") && name.endsWith(parts.at(-1) ?? "");
}

function concerns({ receivers, region, file }: CallUse, subject: Namespace): boolean {
  const near = (each: Namespace): boolean =>
    each.origin !== "core" &&
    (hasAncestor(subject, each) || hasAncestor(subject.singleton, each) || hasAncestor(each, subject));
  if (receivers) return [...receivers.classes, ...concreteClasses(receivers)].map(subjectOf).some(near);
  return (
    region.scopes.some(({ namespace }) => near(subjectOf(namespace))) ||
    ancestorsOf(subject).some(({ declarations }) => declarations.some((site) => site.file === file))
  );
}

/**
 * Whether code that we cannot read in full may set a variable of a class or module, or of its instances: reflection
 * with a computed name, an evaluated string, or text that does not parse. A computed name on an unknown object counts
 * only if `anywhere` is set, as every large project has one.
 */
export function mayBeSetUnseen(program: Program, subject: Namespace, name: string, anywhere = false): boolean {
  const damaged = program.memo(damagedTexts, undefined).some((text) => text.includes(name));
  return (
    damaged ||
    program
      .memo(findHiddenWrites, name.startsWith("@@") ? "@@" : "@")
      .some(
        ({ call, names }) =>
          names.some((written) => matches(written, name)) &&
          (concerns(call, subject) ||
            (!call.receivers && (names.includes(name) || (anywhere && !call.name.endsWith("eval"))))),
      )
  );
}

/** Around a syntax error, even the code that does parse may stand in the wrong class. */
function damagedTexts(program: Program): string[] {
  return program.files.filter(({ outline }) => outline.damage.length > 0).map(({ text }) => text);
}
