import { type Method, originalOf } from "../../graph/method";
import type { Arity } from "../code/arity";
import { calledName, codeContains, mayPassOn } from "../code/method-code";

/**
 * What shows that a call means one of Module's methods, beside the number of its arguments: it sets a `visibility`, or
 * names `modules`, a `constant` or a `method` of the class. One that is `overridable` is there to be overridden.
 */
export type Sign = "visibility" | "modules" | "constant" | "method" | "none" | "overridable";

export interface ModuleMethod {
  readonly sign: Sign;
  readonly arity: Arity;
}

function entries(sign: Sign, least: number, most: number, names: string): [string, ModuleMethod][] {
  return names.split(" ").map((name) => [name, { sign, arity: { least, most } }]);
}

/** The methods that every class has from Ruby, and that code calls on it. */
export const MODULE_METHODS: ReadonlyMap<string, ModuleMethod> = new Map([
  ...entries("visibility", 0, Infinity, "private protected public module_function"),
  ...entries("modules", 1, Infinity, "include prepend extend"),
  ...entries("modules", 1, 1, "include?"),
  ...entries("constant", 1, 2, "const_get const_defined?"),
  ...entries("constant", 1, Infinity, "private_constant remove_const"),
  ...entries("method", 1, Infinity, "remove_method undef_method"),
  ...entries("method", 1, 2, "alias_method instance_method method_defined?"),
  ...entries("none", 1, Infinity, "attr attr_reader attr_writer attr_accessor private_class_method"),
  ...entries("none", 1, 2, "define_method"),
  ...entries("none", 0, 0, "ancestors included_modules superclass subclasses allocate"),
  ...entries("none", 0, 1, "constants instance_methods class_variables methods"),
  ...entries("none", 0, 3, "class_eval module_eval"),
  ...entries("none", 1, 1, "method class_variable_get"),
  ...entries("none", 1, Infinity, "send"),
  ...entries("none", 2, 2, "const_set class_variable_set autoload"),
  ...entries("overridable", 0, 0, "name to_s inspect"),
]);

/** The methods with which an override can do the job of the original. */
const DOES_THE_JOB =
  /^(append_features|prepend_features|extend_object|define_method|(class|module)_(eval|exec)|attr(_\w+)?|const_\w+|__send__|public_send|instance_method)$/;

/** Whether an override still does what Ruby's method does. */
export function keepsMeaning(method: Method): boolean {
  const { name, owner } = method;
  if (mayPassOn(method) || !originalOf(method).site) return true;
  const keepsOriginal = ({ body }: Method): boolean =>
    body.kind === "alias" && body.originalName === name && body.original !== method;
  if ([...owner.methods.values()].some(keepsOriginal)) return true;
  // `def include(*modules) = target.include(*modules)` hands the job on.
  return codeContains(method, (node) => DOES_THE_JOB.test(calledName(node) ?? "") || calledName(node) === name);
}
