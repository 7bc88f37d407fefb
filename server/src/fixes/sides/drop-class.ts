import type { Fix } from "../../evidence/finding";
import { findMethod } from "../../graph/method-lookup";
import { isClassSide } from "../../semantics/chains/sides";
import { concreteClasses } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { makeFix, replace } from "../editing/edits";
import { type Effect, proofOf, type Safety, UNSAFE } from "../safety/proof";
import { worksWithoutReceiver } from "./calls";

/** Whether a call put methods into Class, where they are in use as class methods. */
function definesClassMethods(program: Program, next: CallUse): boolean {
  const { trace } = program.graph;
  const block = next.node.block?.kind === "block" ? next.node.block.body : [];
  const mixins = next.args.flatMap((argument) =>
    next.name === "include" || next.name === "prepend" ? (program.constantAt(next.file, argument) ?? []) : [],
  );
  const names = [
    ...[next.node, ...block]
      .flatMap((node) => trace.definitions.get(node) ?? [])
      .filter(({ owner }) => !owner.attached)
      .map(({ name }) => name),
    ...mixins.flatMap((mixin) => (mixin.type === "namespace" ? [...mixin.methods.keys()] : [])),
  ];
  return names.some((name) =>
    program.callsNamed(name).some(({ receivers }) => receivers && concreteClasses(receivers).some(isClassSide)),
  );
}

/** Without `.class`, the next call goes to the class itself, which must have a method that serves it. */
function proofOfDropping(program: Program, { receivers }: CallUse, next: CallUse): Safety {
  const lookups = receivers ? concreteClasses(receivers).filter(isClassSide) : [];
  const effects = lookups.flatMap((lookup): Effect[] => {
    const method = findMethod(lookup, next.name);
    return method ? [{ kind: "redirected-call", call: next, method, lookups: [lookup] }] : [];
  });
  if (lookups.length > 0 && effects.length === 0) return UNSAFE;
  return proofOf(program, { kind: "raising-code", site: next }, ...effects);
}

/** `next` is the call that is made on the result of `.class`, and `raises` says whether that fails. */
export function dropClassFixes(program: Program, use: CallUse, next: CallUse | undefined, raises: boolean): Fix[] {
  const { file, node, receivers, region, onSelf } = use;
  if (!node.receiver || node.name !== "class" || (onSelf && region.node.kind === "singleton-class")) return [];
  const receiver = file.slice(node.receiver);
  const safety = raises && next ? proofOfDropping(program, use, next) : UNSAFE;
  if (onSelf && receivers && !concreteClasses(receivers).every(isClassSide)) {
    return makeFix(
      "Use `self` where it is a class, and `self.class` elsewhere",
      safety,
      replace(file, node, "(is_a?(Module) ? self : self.class)"),
    );
  }
  const redundant =
    onSelf && next && worksWithoutReceiver(program, next)
      ? { start: node.start, end: next.node.nameStart }
      : { start: node.receiver.end, end: node.end };
  const drop = makeFix("Drop `.class`", safety, replace(file, redundant, ""));
  if (!next || !definesClassMethods(program, next)) return drop;
  return [
    ...makeFix(
      "Use `singleton_class`",
      UNSAFE,
      replace(file, node, onSelf ? "singleton_class" : `${receiver}.singleton_class`),
    ),
    ...drop,
  ];
}
