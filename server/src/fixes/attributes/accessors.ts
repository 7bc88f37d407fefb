import { type Code, paragraphs } from "../editing/code";
import { superclassFallback } from "../state/inherit-value";
import type { Usage } from "./usage";

function has({ methods }: Usage, writes: boolean): boolean {
  return methods.some(({ body }) => body.kind === "attribute" && body.writes === writes);
}

/** `attr_*` reads `@x` alone, so a value in `@@x` needs methods. `prefix` is "self." for those of the class. */
export function classVariableAccessors(usage: Usage, prefix: string): Code {
  const { name } = usage;
  return paragraphs([
    has(usage, false) ? [`def ${prefix}${name}`, [`@@${name}`], "end"] : [],
    has(usage, true) ? [`def ${prefix}${name}=(value)`, [`@@${name} = value`], "end"] : [],
  ]);
}

/** For `class << self`. Each class has its own `@x`, so a subclass that has set none asks its superclass. */
export function inheritedAccessors(usage: Usage): Code {
  const { name } = usage;
  return paragraphs([
    has(usage, true) ? [`attr_writer :${name}`] : [],
    has(usage, false) ? [`def ${name}`, superclassFallback({ name, visibility: "public" }, `@${name}`), "end"] : [],
  ]);
}

/** For instances that are to see the value of `holder`, and have none of their own. */
export function sharedAccessors(usage: Usage, holder: string): Code {
  const { name } = usage;
  if (usage.storage === "class-variable") return classVariableAccessors(usage, "");
  return paragraphs([
    has(usage, false) ? [`def ${name}`, [`${holder}.${name}`], "end"] : [],
    has(usage, true) ? [`def ${name}=(value)`, [`${holder}.${name} = value`], "end"] : [],
  ]);
}
