import { usesLibraries } from "../../evidence/calls/library-names";
import type { Doubt } from "../../evidence/doubts";
import type { Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { hostConstantFixes } from "../../fixes/host-constant";
import { chainGapsOf } from "../../graph/ancestors";
import { findMethod } from "../../graph/method-lookup";
import { type HostConstant, hostConstantsIn } from "../../semantics/chains/host-constants";
import { isClassSide } from "../../semantics/chains/sides";
import { rescuesNoMethod } from "../../semantics/code/guards";
import { surroundingsOf } from "../../semantics/code/regions";
import { concreteClasses } from "../../semantics/code/selves";
import { isInLibrary } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { stringsIn } from "../../syntax/outline";
import { LITERALS } from "../../syntax/roles";
import type { Site } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import type { Rule } from "../rule";
import { code, listed, named } from "../wording";

/** Where the project uses the same name and finds no definition, with no host to blame. A library has it, then. */
function otherUnresolvedUse(program: Program, { node: { name }, mixin }: HostConstant): Site | undefined {
  for (const { file, unit } of program.mentions(name)) {
    const node = descendants(file.unit(unit)).find((each) => {
      if (each.kind !== "constant" || each.name !== name || (each.scope && each.scope.kind !== "root")) return false;
      const scope = program.regionAt(file, each.start)?.scopes[0]?.namespace;
      return scope !== undefined && scope.kind !== "module" && scope !== mixin && !program.constantAt(file, each);
    });
    if (node) return { file, node };
  }
  return undefined;
}

function doubtsAbout(program: Program, use: HostConstant): Doubt[] {
  const { file, unit, node, mixin } = use;
  const { name } = node;
  if (contains(file.unit(unit), (each) => each.kind === "begin" && rescuesNoMethod(each))) {
    return [{ kind: "guarded", site: undefined, sentence: "the method rescues NameError" }];
  }
  const fallback = findMethod(mixin.singleton, "const_missing")?.site;
  if (fallback && !isInLibrary(fallback))
    return [{ kind: "forwarded", site: fallback, sentence: "`const_missing` may find it" }];
  const [setter] = program.mentions(name, LITERALS).filter((each) => each.file.reshapes(each.unit));
  if (setter && stringsIn(setter.file.outline, setter.unit).includes("const_set")) {
    return [{ kind: "run-time-code", site: undefined, sentence: "`const_set` may define it" }];
  }
  const other = otherUnresolvedUse(program, use);
  if (other)
    return [{ kind: "library-has-it", site: other, sentence: "other code uses a library's constant of this name" }];
  const isClassName = name !== name.toUpperCase();
  if (!chainGapsOf(mixin).length && !(isClassName && usesLibraries(program))) return [];
  return [{ kind: "unread-ancestor", site: undefined, sentence: "a library that was not read defines it" }];
}

function report(program: Program, use: HostConstant): Report {
  const { file, node, unit, owners, mixin } = use;
  const lookups = concreteClasses(surroundingsOf(program.uses(file, unit).regions[0]?.methods ?? []).selves);
  const prefix = lookups.every(isClassSide) ? "self::" : "self.class::";
  return {
    claim: "raises",
    at: firstLineOf(use),
    message:
      `${code(node.name)} raises NameError: Ruby looks for it from ${named(mixin)}, where this code is written, and not ` +
      `in ${listed(owners.map(({ host }) => host))}. ${code(prefix + node.name)} finds the host's.`,
    related: owners
      .slice(0, 3)
      .flatMap(({ host, constant: { site } }) =>
        site ? { at: nameOf(site), message: `${named(host)} has it here` } : [],
      ),
    doubts: doubtsAbout(program, use),
    fixes: () => hostConstantFixes(program, use, prefix, lookups),
  };
}

export const hostConstantNotVisible: Rule = {
  id: "host-constant-not-visible",
  explanation: {
    summary: "A mixin reads a constant that only its hosts define",
    reports: "A bare constant in a mixin's method that resolves nowhere, while a host of the mixin defines it.",
    why:
      "Methods are looked up from `self`, but constants from the place where the code is written: the `module` and " +
      "`class` keywords around it, and the ancestors of the innermost. A host is neither. `module Card::Closeable` " +
      "does not put `Card` around the code, although `class Card; module Closeable` does.",
    example: `module Capped
  def full?(count)
    count >= CAPACITY
  end
end

class Lift
  CAPACITY = 8
  include Capped
end

Lift.new.full?(9)
`,
    useInstead: `module Capped
  def full?(count)
    count >= self.class::CAPACITY
  end
end

class Lift
  CAPACITY = 8
  include Capped
end

Lift.new.full?(9)
`,
    leavesAlone: "A constant that resolves, one that no host has, and one that the method tests with `defined?`.",
    fix:
      "Writes `self.class::NAME`, or `self::NAME` in a class method. Safe if every host has the constant and none keeps " +
      "it private, and the method uses it once, outside any block that may have another `self`. A pattern gets no fix.",
  },

  check(file, program) {
    return hostConstantsIn(program, file).map((use) => report(program, use));
  },
};
