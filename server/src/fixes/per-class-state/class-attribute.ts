import type { Fix } from "../../evidence/finding";
import type { Mixing, Namespace, Verb } from "../../graph/namespace";
import { subjectOf } from "../../semantics/chains/sides";
import type { Program } from "../../semantics/program";
import type { Reference } from "../../semantics/state/class-variable-references";
import { parentOf } from "../../semantics/state/surroundings";
import { constantPath, type Node } from "../../syntax/nodes";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { makeFix, replace } from "../editing/edits";
import { hookChange } from "../editing/hooks";
import { requireActiveSupport } from "../editing/requires";
import { UNSAFE } from "../safety/proof";
import { type Accessors, accessorsFor, defOf, reading, writing } from "./accessors";
import type { Plan } from "./plan";
import {
  aroundValue,
  initialComments,
  removeInitialisers,
  replaceVariable,
  rewriteInHook,
  rewriteRead,
} from "./rewrite-uses";

const FEATURE = "active_support/core_ext/class/attribute";
const LOADS_IT = [
  "class_attribute",
  FEATURE,
  "active_support/all",
  "active_support/core_ext",
  "rails",
  "rails/all",
  "Rails",
  "ApplicationRecord",
];

function isMentioned(program: Program, names: readonly string[]): boolean {
  return names.some((name) => program.mentions(name).some(({ file }) => file.role === "project"));
}

/** The module that the hosts themselves name, and how they mix it in: for a `ClassMethods`, the module around it. */
export function entryOf({
  module,
  hosts,
}: Pick<Plan, "module" | "hosts">): { module: Namespace; verb: Verb } | undefined {
  for (const candidate of [module.parent, module]) {
    const mixings = candidate?.hosts.filter(({ host }) => subjectOf(host).kind === "class") ?? [];
    const [first] = mixings;
    if (!candidate || !first) continue;
    const isUniform = ({ verb, host }: Mixing): boolean =>
      verb === first.verb && (verb === "extend") === (host.kind === "singleton");
    const reachesAll = hosts.every((host) => mixings.some((mixing) => subjectOf(mixing.host) === host));
    if (reachesAll && mixings.every(isUniform)) return { module: candidate, verb: first.verb };
  }
  return undefined;
}

/** `+=` and `merge` are right for arrays, sets and hashes. */
function isKnownCollection(node: Node | undefined): boolean {
  if (node?.kind !== "call") return node?.kind === "array" || node?.kind === "hash";
  return node.receiver !== undefined && /^(Array|Hash|Set)$/.test(constantPath(node.receiver) ?? "");
}

/** `x << item` would change the parent's array, so it becomes an assignment of a new one. */
function copyOnWrite(program: Program, { use, inPlace }: Reference, target: string, current: string): Step {
  const { file } = use;
  const statement = inPlace?.statement;
  if (statement?.kind !== "call" || inPlace?.nested || statement.block || statement.start > use.node.start)
    return undefined;
  const parent = parentOf(program, use, statement);
  if (!parent || !["block", "lambda", "if", "clause", "begin", "class"].includes(parent.kind)) return undefined;
  const args = statement.args.map((argument) => file.slice(argument));
  const list = args.join(", ");
  switch (statement.name) {
    case "<<":
    case "push":
    case "append":
      return replace(file, statement, `${target} += [${list}]`);
    case "concat":
      return args.length === 1 ? replace(file, statement, `${target} += ${list}`) : undefined;
    case "[]=":
    case "store":
      return args.length === 2
        ? replace(file, statement, `${target} = ${current}.merge(${args.join(" => ")})`)
        : undefined;
    case "merge!":
    case "update":
      return replace(file, statement, `${target} = ${current}.merge(${list})`);
    default:
      return undefined;
  }
}

function rewriteUses(program: Program, { uses, references, initial }: Plan, accessors: Accessors): Step[] {
  const changes = references.filter(({ inPlace }) => inPlace);
  if (changes.length > 0 && !isKnownCollection(initial?.node)) return [undefined];
  const throughReader = changes
    .filter(({ accessor }) => accessor)
    .map((reference) => {
      const { file, node } = reference.use;
      if (reference.accessor?.name !== accessors.name || node.kind !== "call") return undefined;
      return copyOnWrite(
        program,
        reference,
        `${node.receiver ? file.slice(node.receiver) : "self"}.${node.name}`,
        file.slice(node),
      );
    });
  return [
    ...throughReader,
    ...uses.flatMap((use): Step[] => {
      const def = use === accessors.reader || use === accessors.writer ? defOf(use) : undefined;
      const place = def && enclosingStatement(def);
      if (def) return [place && { body: place.body, kind: "remove", statement: place.statement }];
      if (use.side === "hook") return rewriteInHook(use, (host) => [`${host}.${accessors.name} = `, ""]);
      const change = changes.find((reference) => reference.use.node === use.node);
      if (change) return [copyOnWrite(program, change, writing(use, accessors), reading(use, accessors))];
      return [
        use.initialises || use.access === "read" || use.access === "test"
          ? rewriteRead(program, use, reading(use, accessors))
          : replaceVariable(use, writing(use, accessors)),
      ];
    }),
  ];
}

/** Keeps the value in a `class_attribute`, if the project has ActiveSupport. A memo or a count would be wrong there, as subclasses inherit it. */
export function classAttributeFix(program: Program, plan: Plan): Fix[] {
  const { name, initial, inherits, hosts } = plan;
  const isLoaded = isMentioned(program, LOADS_IT);
  if (!inherits || plan.staysAsDefault || hosts.some(({ kind }) => kind !== "class")) return [];
  if (!isLoaded && !isMentioned(program, ["ActiveSupport", "active_support"])) return [];
  const [accessors, entry] = [accessorsFor(program, plan), entryOf(plan)];
  if (!accessors || !entry) return [];
  const hook = hookChange(program, {
    ...entry,
    near: plan.uses[0],
    write: ({ host }) => {
      const call = `${host === "self" ? "" : `${host}.`}class_attribute :${accessors.name}, instance_accessor: false`;
      return [...initialComments(plan), ...(initial ? aroundValue(`${call}, default: `, initial) : [call])];
    },
  });
  const steps = [
    hook,
    ...removeInitialisers(plan, (owner) => owner === hook?.body.owner),
    ...rewriteUses(program, plan, accessors),
  ];
  return makeFix(
    `Replace \`${name}\` with a \`class_attribute\``,
    UNSAFE,
    editsFor(steps),
    isLoaded || !hook ? [] : requireActiveSupport(hook.body.file, FEATURE, []),
  );
}
