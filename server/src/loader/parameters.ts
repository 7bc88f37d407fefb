import type { Frame } from "../graph/context";
import { hashOf, type HashValue, NIL, symbol, UNKNOWN, type Value } from "../graph/value";
import type { BlockNode, ParameterNode } from "../syntax/nodes";
import { assign } from "./assignments";
import { gather, SPREAD, spread } from "./call";
import { evaluate } from "./evaluate";
import type { Loader } from "./loader";
import { readLocal } from "./variables";

function isKeyword({ role }: ParameterNode): boolean {
  return role === "keyword" || role === "keyword-rest";
}

function isRequired({ role }: ParameterNode): boolean {
  return role === "required" || role === "destructured";
}

/** A block with several parameters takes one array apart. */
export function blockArguments({ parameters, kind }: BlockNode, args: readonly Value[]): readonly Value[] {
  const [only] = args;
  const several = parameters.length > 1 && parameters[1]?.role !== "block";
  return kind === "block" && several && only && args.length === 1 && (only.type === "array" || only.type === "unknown")
    ? spread(only)
    : args;
}

function isSimple({ role }: ParameterNode): boolean {
  return role === "required" || role === "block";
}

/** Fills a new frame's locals from the arguments. */
export function bindParameters(
  loader: Loader,
  { parameters }: BlockNode,
  args: readonly Value[],
  block: Value | undefined,
  frame: Frame,
): void {
  if (!parameters.every(isSimple) || args.includes(SPREAD)) return bindInFull(loader, parameters, args, block, frame);
  let index = 0;
  for (const { name, role } of parameters)
    frame.locals.values.set(name, (role === "block" ? block : args[index++]) ?? NIL);
}

function bindInFull(
  loader: Loader,
  parameters: readonly ParameterNode[],
  args: readonly Value[],
  block: Value | undefined,
  frame: Frame,
): void {
  const { values } = frame.locals;
  const queue = [...args];
  const vague = queue.includes(SPREAD);
  let required = parameters.filter(isRequired).length;
  const last = queue[queue.length - 1];
  let keywords: HashValue | undefined;
  if (parameters.some(isKeyword)) {
    const given = last?.type === "hash" && queue.length > required ? last : undefined;
    if (given) queue.pop();
    keywords = hashOf(given?.entries, vague || given?.open === true);
  }
  const take = (): Value | undefined => (queue[0] === SPREAD ? UNKNOWN : queue.shift());
  const fallback = ({ value }: ParameterNode): Value => (value ? evaluate(loader, value, frame) : UNKNOWN);

  for (const parameter of parameters) {
    const { name, role } = parameter;
    if (isRequired(parameter)) {
      required--;
      const value = take() ?? NIL;
      if (parameter.value) assign(loader, parameter.value, value, frame);
      else values.set(name, value);
    } else if (role === "optional") {
      values.set(name, (vague || queue.length > required ? take() : undefined) ?? fallback(parameter));
    } else if (role === "rest") {
      values.set(
        name,
        gather(vague ? queue.splice(0, queue.length, SPREAD) : queue.splice(0, Math.max(queue.length - required, 0))),
      );
    } else if (role === "keyword") {
      values.set(
        name,
        keywords?.entries.get(`symbol:${name}`)?.[1] ?? (keywords?.open ? UNKNOWN : fallback(parameter)),
      );
      keywords?.entries.delete(`symbol:${name}`);
    } else {
      values.set(name, (role === "block" ? block : keywords) ?? NIL);
    }
  }
}

/** What a bare `super` passes: the parameters, with the values that they have now. */
export function currentArguments({ parameters }: BlockNode, frame: Frame): Value[] {
  const args: Value[] = [];
  const keywords = hashOf();
  for (const { name, role } of parameters) {
    const value = readLocal(frame, name);
    if (role === "rest") args.push(...spread(value));
    else if (role === "keyword") keywords.entries.set(`symbol:${name}`, [symbol(name), value]);
    else if (role === "keyword-rest" && value.type === "hash")
      for (const [key, entry] of value.entries) keywords.entries.set(key, entry);
    else if (role !== "block") args.push(role === "destructured" ? UNKNOWN : value);
  }
  return keywords.entries.size > 0 ? [...args, keywords] : args;
}
