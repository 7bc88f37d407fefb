import { findMethod } from "../../graph/method-lookup";
import type { Program } from "../../semantics/program";
import { type CallNode, constantPath, type Node } from "../../syntax/nodes";
import { type Body, isSignature } from "../editing/body";
import type { Code } from "../editing/code";
import { isBareCall } from "../editing/modules";
import type { Member } from "./members";

/** Sorbet's `sig { ... }` above a member. */
export function signatureOfMember({ body, statement }: Member): Node | undefined {
  const above = body.statements[body.statements.indexOf(statement) - 1];
  return above && isSignature(above) ? above : undefined;
}

/** The `extend T::Sig` that gives a body its `sig`. */
export function signatureSupplier(program: Program, { file, statements }: Body): CallNode | undefined {
  const suppliesSig = (argument: Node): boolean => {
    const mixin = program.constantAt(file, argument);
    const isRead = mixin?.type === "namespace" && findMethod(mixin, "sig") !== undefined;
    return isRead || /(^|::)Sig$/.test(constantPath(argument) ?? "");
  };
  return statements.find(
    (each): each is CallNode =>
      each.kind === "call" && isBareCall(each, "extend") && each.args.length === 1 && each.args.every(suppliesSig),
  );
}

/** The code that gives `ClassMethods` the `sig` which some members need. Undefined if we cannot tell where it comes from. */
export function signatureSupport(program: Program, members: readonly Member[], target?: Body): Code | undefined {
  const member = members.find(signatureOfMember);
  const isGlobal = findMethod(program.graph.core("Module"), "sig") !== undefined;
  if (!member || isGlobal || (target && signatureSupplier(program, target))) return [];
  const supplier = signatureSupplier(program, member.body) ?? signatureSupplier(program, member.home);
  return supplier && [member.body.file.slice(supplier)];
}
