import type { Fix } from "../../evidence/finding";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { assigns, isAtTopLevel, ownerOf } from "../../semantics/state/class-variables";
import { ultimateSubject } from "../../semantics/state/families";
import { codeOf } from "../../semantics/code/method-code";
import { liesWithin } from "../../syntax/containment";
import { bodyOf } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { paragraphs } from "../editing/code";
import { makeFix, replace } from "../editing/edits";
import { isKeyword } from "../editing/keywords";
import { belowMixins, homeOf } from "../editing/modules";
import { referenceTo } from "../editing/references";
import { replaceVariable } from "../per-class-state/rewrite-uses";
import { UNSAFE } from "../safety/proof";

/** Gives each of the uses another name. That the near name was meant is a guess, so it is never safe. */
export function renameClassVariable(uses: readonly VariableUse[], name: string): Fix[] {
  const edits = uses.map(({ file, node, name: old }) => {
    const start = file.text.indexOf(old, node.start);
    return start >= 0 && start < node.end ? replace(file, { start, end: start + old.length }, name) : undefined;
  });
  return makeFix(`Change \`${uses[0]?.name}\` to \`${name}\``, UNSAFE, ...edits);
}

/** Gives the owner of an `@@x` a class method for it, and makes code that cannot see the variable call that. */
export function throughOwnerFixes(
  program: Program,
  uses: readonly VariableUse[],
  owner: Namespace,
  variable: string,
): Fix[] {
  const name = variable.slice(2);
  const home = homeOf(owner);
  const reader = findMethod(owner.singleton, name);
  const isReader = reader && codeOf(reader)?.node.body.every((node) => node.kind === "cvar" && node.name === variable);
  const writes = uses.some(({ access }) => access === "update");
  if (!home || (reader && (!isReader || writes)) || isKeyword(name)) return [];
  const accessors = paragraphs([
    reader ? [] : [`def self.${name}`, [variable], "end"],
    writes ? [`def self.${name}=(value)`, [`${variable} = value`], "end"] : [],
  ]);
  const setter = home.statements.find((each) => each.kind === "assign" && home.file.slice(each.target) === variable);
  const rewrites = uses.map((use) => {
    const [scope] = use.region.scopes;
    const receiver = use.node.kind === "cvar" && scope ? referenceTo(program, owner, scope) : undefined;
    return receiver === undefined ? undefined : replaceVariable(use, `${receiver}.${name}`);
  });
  const definition: Step = setter
    ? { body: home, kind: "after", statement: setter, code: accessors }
    : belowMixins(home, accessors);
  return makeFix(
    `Reach \`${variable}\` through \`${owner.label}.${name}\``,
    UNSAFE,
    editsFor([definition, ...rewrites]),
  );
}

/** `Feed.module_eval do` at the top level becomes `module Feed`, which is a scope for class variables. */
function reopeningFix(program: Program, { file, node }: VariableUse): Fix[] {
  const call = file.unit(0).body.find((each) => liesWithin({ file, node }, { file, node: each }));
  if (call?.kind !== "call" || !/^(class|module)_(eval|exec)$/.test(call.name) || call.block?.kind !== "block")
    return [];
  const subject = call.receiver && program.constantAt(file, call.receiver);
  if (!call.receiver || subject?.type !== "namespace" || subject.origin === "unresolved") return [];
  const body = bodyOf({ file, node: call.block });
  const hasLocalsAround = file.unit(0).body.some((each) => each.kind === "assign" && each.target.kind === "local");
  if (call.block.parameters.length > 0 || hasLocalsAround || !file.slice(call).endsWith("end")) return [];
  const header = `${subject.kind} ${file.slice(call.receiver)}`;
  return makeFix(`Reopen it with \`${header}\``, UNSAFE, replace(file, { start: call.start, end: body.start }, header));
}

/** A variable that the top level sets once, and that no class has, becomes a constant. */
function constantFix(program: Program, uses: readonly VariableUse[]): Fix[] {
  const [write, another] = uses.filter(({ access }) => access !== "read" && access !== "mutate");
  const name = write?.name.slice(2).toUpperCase() ?? "";
  if (!write || another || write.unit !== 0 || !isAtTopLevel(write) || !/^[A-Z]/.test(name)) return [];
  if (program.mentions(name).length > 0 || uses.some(({ node }) => node.kind !== "cvar")) return [];
  return makeFix(
    `Make it the constant \`${name}\``,
    UNSAFE,
    uses.map((use) => replaceVariable(use, name)),
  );
}

/** A block that runs on an object still sees no class variable of that object's class. */
function reflectionFix(program: Program, use: VariableUse): Fix[] {
  const [scope] = use.region.scopes;
  const [self] = use.region.selves?.classes ?? [];
  const owner = self && ownerOf(program, ultimateSubject(self), use.name);
  const receiver = owner && scope && referenceTo(program, owner, scope);
  if (!receiver || assigns(use) || use.access === "update") return [];
  const edit = replaceVariable(use, `${receiver}.class_variable_get(:${use.name})`);
  return makeFix(`Ask \`${receiver}\` for it`, UNSAFE, edit);
}

/** For an `@@x` at the top level. `uses` are all those of its name that are meant to be the same variable. */
export function topLevelVariableFixes(program: Program, use: VariableUse, uses: readonly VariableUse[]): Fix[] {
  return [...reopeningFix(program, use), ...reflectionFix(program, use), ...constantFix(program, uses)];
}
