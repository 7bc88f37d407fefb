import { gapsOf } from "../graph/ancestors";
import { type Gap, hidesAncestors } from "../graph/gap";
import { findMethod } from "../graph/method-lookup";
import { stemOf } from "../graph/name-pattern";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import { exactText, type Value } from "../graph/value";
import type { Call } from "./call";
import type { Loader, Postponed } from "./loader";

const MAX_DEPTH = 3;

/** The strings, symbols and modules in a macro's argument. */
function leavesOf(value: Value, depth: number): Value[] {
  if (depth > MAX_DEPTH) return [];
  if (value.type === "array") return value.items.flatMap((item) => leavesOf(item, depth + 1));
  if (value.type === "hash") return [...value.entries.values()].flat().flatMap((item) => leavesOf(item, depth + 1));
  return [value];
}

/** The keys of `has_many :items, through: :lines` are options, but that of `enum status: […]` is a name. */
function namesAmong(args: readonly Value[]): Value[] {
  const last = args.at(-1);
  const hasOptions = args.length > 1 && last?.type === "hash";
  const values = hasOptions ? [...args.slice(0, -1), ...[...last.entries.values()].map(([, value]) => value)] : args;
  return values.flatMap((value) => leavesOf(value, 0));
}

/** `has_many :items` is likely to define `items` and `items=`, and may define `item_ids`. `plugin Foo` brings Foo's methods. */
function macroGap({ name, args, site }: Call): Gap | undefined {
  const values = namesAmong(args);
  const words = values.flatMap((value) => exactText(value) ?? []);
  const modules = values.filter((value): value is Namespace => value.type === "namespace" && value.kind === "module");
  if (words.length + modules.length === 0) return undefined;
  const spells = (candidate: string): boolean =>
    words.includes(candidate) ||
    words.includes(candidate.replace(/=$/, "")) ||
    modules.some((each) => findMethod(each, candidate));
  const sharesWord = (candidate: string): boolean =>
    words.some((word) => [word, word.replace(/s$/, "")].some((each) => `_${stemOf(candidate)}_`.includes(`_${each}_`)));
  return { reason: "macro", site, subject: name, spells, mayDefine: (each) => spells(each) || sharesWord(each) };
}

/** Code that loads calls no method that does not exist, so the class has more to it than we have seen. */
function showsUnseenAncestor({ graph }: Loader, { receiver, name, frame }: Call, subject: Namespace): boolean {
  if (receiver !== frame.self || subject.origin === "core" || graph.knowsMethod(name)) return false;
  // A name such as `DelegateClass` or `Pathname` is a function of Kernel, and says nothing about the class.
  if (/^\p{Lu}/u.test(name)) return false;
  return !gapsOf(subject.singleton).some((gap) => hidesAncestors(gap) && !gap.mayDefine);
}

/** Leaves gaps for the calls whose method never came. */
export function markMissingMacros(loader: Loader, calls: readonly Postponed[]): void {
  for (const { call } of calls.toSorted((a, b) => a.at.time - b.at.time)) {
    const { receiver, name, site } = call;
    const subject = attachedNamespace(receiver) ?? receiver;
    loader.step(call, ["macro"], () => {
      const gap = macroGap(call);
      if (gap) for (const side of [subject, subject.singleton]) side.addGap(gap);
    });
    if (showsUnseenAncestor(loader, call, subject))
      loader.step(call, ["unknown-call"], () => subject.addGap({ reason: "unknown-call", site, subject: name }));
  }
}
