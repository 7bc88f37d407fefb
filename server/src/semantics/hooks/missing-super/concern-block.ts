import type { Method } from "../../../graph/method";
import { attachedNamespace } from "../../../graph/namespace";
import { CONCERN_MACROS } from "../../../libraries/concern";
import type { BlockNode } from "../../../syntax/nodes";
import { codeContains, codeOf, mayPassOn } from "../../code/method-code";
import type { Program } from "../../program";
import { isConcern } from "../hooks";
import type { CutOff } from "./cut-off";

function usesBlock(method: Method, { parameters }: BlockNode): boolean {
  const block = parameters.find(({ role }) => role === "block");
  return codeContains(method, (node) => node.kind === "yield" || (node.kind === "local" && node.name === block?.name));
}

/** An `included do` that calls a Concern's own `def self.included` above it, and so never reaches the Concern. */
export function blockTakenBy(program: Program, method: Method): CutOff | undefined {
  const { name, owner } = method;
  const subject = attachedNamespace(owner);
  const code = codeOf(method);
  if (!subject || !code || !CONCERN_MACROS.has(name) || !isConcern(subject)) return undefined;
  const call = program
    .calls(name)
    .onAnyOf([owner])
    .filter(({ node, args }) => node.block && args.length === 0)
    .find(({ file, node }) => file === code.file && node.start > code.node.start);
  if (!call) return undefined;
  if (code.node.parameters.some(({ role }) => role === "required"))
    return { kind: "block", subject, call, raises: true };
  const wasStored = program.graph.trace.concerns.get(subject)?.blocks.get(name)?.site.node === call.node;
  if (wasStored || usesBlock(method, code.node) || mayPassOn(method)) return undefined;
  return { kind: "block", subject, call, raises: false };
}
