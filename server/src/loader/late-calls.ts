import { gapsOf } from "../graph/ancestors";
import { hidesAncestors } from "../graph/gap";
import { findMethod } from "../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import { exactText, type Value } from "../graph/value";
import type { Call } from "./call";
import { dispatch } from "./dispatch";
import { isolated } from "./files";
import type { Loader } from "./loader";

/** A macro may supply the one that another call waits for, but not without end. */
const MAX_ROUNDS = 4;

function collect(value: Value, words: string[], modules: Namespace[], depth: number): void {
  const text = exactText(value);
  if (text !== undefined) words.push(text);
  else if (value.type === "namespace" && value.kind === "module") modules.push(value);
  else if (depth < 3 && value.type === "array")
    for (const item of value.items) collect(item, words, modules, depth + 1);
  else if (depth < 3 && value.type === "hash")
    for (const item of [...value.entries.values()].flat()) collect(item, words, modules, depth + 1);
}

/** `has_many :items` may define `items`, `items=` and `item_ids`, and `plugin Foo` any method of Foo. */
function markMacro(loader: Loader, { receiver, name, args, site, frame }: Call<Namespace>): void {
  const words: string[] = [];
  const modules: Namespace[] = [];
  for (const value of args) collect(value, words, modules, 0);
  const subject = attachedNamespace(receiver) ?? receiver;
  const mayDefine = (candidate: string): boolean => {
    const parts = `_${candidate.replace(/[=?!]$/, "")}_`;
    return (
      words.some(
        (word) => word === candidate || parts.includes(`_${word}_`) || parts.includes(`_${word.replace(/s$/, "")}_`),
      ) || modules.some((module) => findMethod(module, candidate) !== undefined)
    );
  };
  if (words.length + modules.length > 0)
    for (const side of [subject, subject.singleton])
      loader.mark(side, { reason: "macro", site, subject: name, mayDefine });
  // Code that loads calls no method that does not exist, so the class has more to it than we have seen.
  // A name such as `DelegateClass` or `Pathname` is a function of Kernel, and says nothing about the class.
  const unexplained =
    receiver === frame.self && !/^\p{Lu}/u.test(name) && subject.origin !== "core" && !loader.graph.knowsMethod(name);
  if (unexplained && !gapsOf(subject.singleton).some((gap) => hidesAncestors(gap) && !gap.mayDefine))
    loader.mark(subject, { reason: "unknown-call", site, subject: name });
}

/** We do not know the order in which a project loads, so a call that came before its macro is made again at the end. */
export function finishLateCalls(loader: Loader): void {
  for (let round = 0, progress = true; progress && round < MAX_ROUNDS; round++) {
    progress = false;
    const waiting = loader.postponed;
    loader.postponed = [];
    for (const entry of waiting) {
      const { call, at } = entry;
      const method = findMethod(call.receiver.singleton, call.name);
      if (!method || method.time < at.time) {
        loader.postponed.push(entry);
        continue;
      }
      progress = true;
      isolated(loader, call.site.file, () => {
        loader.run.cause = at.cause;
        loader.run.doubts = Number(!at.certain);
        dispatch(loader, call);
      });
    }
  }
}

/** Leaves gaps for the calls whose method never came. */
export function markMissingMacros(loader: Loader): void {
  for (const { call } of loader.postponed.sort((a, b) => a.at.time - b.at.time)) markMacro(loader, call);
}
