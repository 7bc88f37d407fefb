import type { TextEdit } from "../../evidence/finding";
import { localsOf } from "../../semantics/code/locals";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { type CallNode, literalName, nameSpan } from "../../syntax/nodes";
import { SEND_METHODS } from "../../syntax/reshaping";
import type { Site } from "../../syntax/source-file";
import { insert, replace } from "../editing/edits";
import { isKeyword } from "../editing/keywords";

/** Makes a call name another method, in `send(:name)` too. */
export function renameCall({ file, node }: Site<CallNode>, name: string): TextEdit {
  const [first] = node.args;
  const sent = SEND_METHODS.has(node.name) ? literalName(first) : undefined;
  return first && sent !== undefined
    ? replace(file, first, file.slice(first).replace(sent, name))
    : replace(file, nameSpan(node), name);
}

/** In `list.map(&:rate)` and `delegate :rate`, the receiver that is written is not the one that gets `rate`. */
function isIndirect(site: Site<CallNode> | CallUse): boolean {
  return (
    "symbol" in site && site.symbol !== undefined && !SEND_METHODS.has(site.node.name) && site.node.name !== "method"
  );
}

/** Gives a call another receiver. `{ total: }` has to be spelled out for that. */
export function redirectCall(site: Site<CallNode>, receiver: string): TextEdit | undefined {
  const { file, node } = site;
  if (isIndirect(site)) return undefined;
  if (node.receiver) return replace(file, node.receiver, receiver);
  const pair = file.nodesAt(node.start).findLast(({ kind }) => kind === "pair");
  const shorthand = pair?.kind === "pair" && pair.right === node && pair.left.start === node.start;
  return shorthand ? insert(file, node.end + 1, ` ${receiver}.${node.name}`) : insert(file, node.start, `${receiver}.`);
}

/** Puts a step such as `class` between the receiver of a call and its name. */
export function callThrough(site: Site<CallNode>, step: string): TextEdit | undefined {
  const { file, node } = site;
  if (!node.receiver) return redirectCall(site, step === "class" ? "self.class" : step);
  return node.style === "safe" || isIndirect(site) ? undefined : insert(file, node.receiver.end, `.${step}`);
}

/** A writer, an operator, a keyword and the name of a local all need their `self.`. */
export function worksWithoutReceiver(program: Program, { file, unit, node, name }: CallUse): boolean {
  if (name !== node.name || !/^[a-z_]\w*[?!]?$/.test(name) || isKeyword(name)) return false;
  const isAssigned = /^\s*\S{1,3}=/.test(file.text.slice(node.end, node.end + 8));
  if (isAssigned || file.text[node.nameStart - 1] !== ".") return false;
  return !program.memo(localsOf, file.unit(unit)).locals.some((local) => local.name === name);
}
