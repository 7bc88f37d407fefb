import { describeGap, type Gap } from "../../graph/gap";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import type { Doubt, DoubtKind } from "../doubts";

const LISTS_METHODS = /^(public_|singleton_)?(instance_)?methods$/;

function doubt(kind: DoubtKind, { site }: Gap, sentence: string): Doubt {
  return { kind, site, sentence };
}

/** `def_delegators :instance, *instance_methods(false)` copies each method of one side to the other. */
export function copiesMethods({ file, node }: Site): boolean {
  const nodes = file.nodesAt(node.start);
  const around = nodes.filter((each) => each.kind === "call");
  return around.some((call) => contains(call, (each) => each.kind === "call" && LISTS_METHODS.test(each.name)));
}

function computedNameDoubt(gap: Gap, name: string): Doubt {
  const { site, subject } = gap;
  if (gap.spells?.(name)) return doubt("run-time-code", gap, `\`${subject}\` defines methods whose names fit it`);
  if (site && copiesMethods(site)) return doubt("forwarded", gap, `\`${subject}\` copies a list of methods`);
  return doubt("computed-name", gap, `\`${subject}\` defines it under a computed name`);
}

/** What a place that the loader could not follow means for the claim that a class lacks a method. */
export function doubtOfGap(gap: Gap, name: string): Doubt | undefined {
  const { reason, subject = "" } = gap;
  switch (reason) {
    case "unresolved":
      return doubt("unread-ancestor", gap, `\`${subject}\`, which was not read, defines it`);
    case "reopened":
      return doubt("unread-ancestor", gap, `a library that was not read defines it for \`${subject}\``);
    case "native":
      return doubt("unread-ancestor", gap, `the native extension \`${subject}\` defines it`);
    case "macro":
    case "unknown-call":
      // A macro that is itself missing, as in `tag_with :tag`, does not define itself.
      if (subject === name) return undefined;
      if (gap.spells?.(name)) return doubt("named-to-macro", gap, `the macro \`${subject}\` is given this name`);
      return doubt("unread-macro", gap, `the macro \`${subject}\`, which was not read, defines it`);
    case "conditional-ancestor":
      if (gap.spells?.(name)) return doubt("run-time-code", gap, `\`${subject}\` has it, and may be mixed in`);
      return doubt("computed-mixin", gap, `\`${subject}\` is mixed in and its hook defines it`);
    case "computed-ancestor":
      return doubt("computed-mixin", gap, `the computed argument of \`${subject}\` defines it`);
    case "conflict":
      return doubt("other-program", gap, describeGap(gap));
    case "computed-method":
      return computedNameDoubt(gap, name);
    case "eval":
      return doubt("unreadable-code", gap, `the code that \`${subject}\` evaluates defines it`);
    case "limit":
      return doubt("unreadable-code", gap, `\`${subject}\`, which is too deep or too long to replay, defines it`);
    case "unparsed":
      return doubt("unreadable-code", gap, "the code that did not parse defines it");
    case "method-missing":
      return undefined;
  }
}
