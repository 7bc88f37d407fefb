import type { Namespace } from "../../graph/namespace";
import { isFromGem } from "../loading/file-purposes";
import type { Program } from "../program";

export function hasSubclasses({ subclasses }: Namespace): boolean {
  return subclasses.some(({ kind }) => kind === "class");
}

/** Whether `inherited` gets called on a class: it has subclasses, or a gem offers it to users who are out of view. */
export function mayBeSubclassed(program: Program, subject: Namespace): boolean {
  return hasSubclasses(subject) || (subject.kind === "class" && isFromGem(program, subject));
}
