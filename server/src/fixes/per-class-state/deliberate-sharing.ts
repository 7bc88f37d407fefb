import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { distinct } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import type { Reference } from "../../semantics/state/class-variable-references";
import { assigns } from "../../semantics/state/class-variables";
import { enclosing } from "../../semantics/state/surroundings";
import { codeOf } from "../../semantics/code/method-code";
import { editsFor, type Step } from "../editing/changes";
import { makeFix, replace } from "../editing/edits";
import { belowMixins, homeOf } from "../editing/modules";
import { referenceTo } from "../editing/references";
import { UNSAFE } from "../safety/proof";
import { replaceVariable } from "./rewrite-uses";

/** Whether `self` at a use is the module itself, and nothing else. */
function isOnModule({ region: { selves, assumed } }: VariableUse, module: Namespace): boolean {
  return !assumed && selves?.classes.every((each) => each === module.singleton) === true;
}

/** The accessor's name. It is the variable's own unless the module answers that with something else. */
function accessorName(program: Program, module: Namespace, stem: string): string | undefined {
  const isPlainAccessor = (method: Method): boolean => {
    const [only, second] = codeOf(method)?.node.body ?? [];
    const variable = only?.kind === "assign" && only.value.kind === "local" ? only.target : only;
    return method.owner === module.singleton && !second && variable?.kind === "cvar" && variable.name === `@@${stem}`;
  };
  const isFree = (name: string): boolean => {
    const methods = [name, `${name}=`].flatMap((each) => findMethod(module.singleton, each) ?? []);
    const isTaken = program
      .variablesNamed(`@${name}`)
      .some(({ holders }) => holders?.classes.includes(module.singleton));
    return !isTaken && methods.every((method) => name === stem && isPlainAccessor(method));
  };
  return [stem, `shared_${stem}`].find(isFree);
}

function rewriteUse(program: Program, use: VariableUse, module: Namespace, name: string): Step {
  if (isOnModule(use, module)) return replaceVariable(use, `@${name}`);
  const [scope] = use.region.scopes;
  const receiver = scope && referenceTo(program, module, scope);
  if (!receiver) return undefined;
  if (use.access !== "test") return replaceVariable(use, `${receiver}.${name}`);
  const test = enclosing(program, use).find(({ kind }) => kind === "defined");
  return test && replace(use.file, test, `${receiver}.instance_variable_defined?(:@${name})`);
}

/** Says that the one value is meant: it becomes an `@x` of the module, which all other code reaches by the module's name. */
export function deliberateSharingFix(
  program: Program,
  variable: string,
  module: Namespace,
  references: readonly Reference[],
): Fix[] {
  const uses = distinct(references.flatMap((reference) => reference.variable ?? []));
  if (references.some((reference) => reference.variable?.node.kind !== "cvar")) return [];
  if (!uses.some(assigns)) return [];
  const name = accessorName(program, module, variable.slice(2));
  const home = homeOf(module, uses[0]);
  if (!name || !home) return [];
  const isAssigned = uses.some((use) => !isOnModule(use, module) && (assigns(use) || use.access === "update"));
  const needsReader = !findMethod(module.singleton, name);
  const needsWriter = isAssigned && !findMethod(module.singleton, `${name}=`);
  const writing = needsReader ? "attr_accessor" : "attr_writer";
  const macro = `${needsWriter ? writing : "attr_reader"} :${name}`;
  const accessor = needsReader || needsWriter ? ["class << self", [macro], "end"] : [];
  return makeFix(
    `Share it on purpose, as \`${module.label}.${name}\``,
    UNSAFE,
    editsFor([belowMixins(home, accessor), ...uses.map((use) => rewriteUse(program, use, module, name))]),
  );
}
