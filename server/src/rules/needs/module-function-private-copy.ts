import { forwardingDoubts } from "../../evidence/calls/forwarding";
import { guardDoubt } from "../../evidence/calls/guards";
import type { Doubt } from "../../evidence/doubts";
import type { Fix, Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { makeFix, replace } from "../../fixes/editing/edits";
import { UNSAFE } from "../../fixes/safety/proof";
import { descendantsOf } from "../../graph/ancestors";
import { type Method, methodLabel } from "../../graph/method";
import { findEntry } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { isClassSide, isUniversal, mixingOf, subjectOf } from "../../semantics/chains/sides";
import { concreteClasses } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import type { CallNode } from "../../syntax/nodes";
import { Role, rolesOf } from "../../syntax/roles";
import type { Site } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atDefinition, atMixing, code, named } from "../wording";

/** The private instance method that `module_function` leaves, beside the module's public one. */
function isPrivateCopy({ owner, name, body, visibility }: Method): boolean {
  return visibility === "private" && body.kind === "def" && owner.singletonIfAny?.methods.get(name)?.body === body;
}

function moduleFunctionNames({ graph }: Program): Set<string> {
  const mixins = [...graph.trace.withModuleFunctions].filter(
    ({ hosts, origin }) => origin === "source" && hosts.length > 0,
  );
  return new Set(mixins.flatMap(({ methods }) => [...methods.values()].filter(isPrivateCopy).map(({ name }) => name)));
}

/** The statements of the module's body that make module functions. */
function declarationsOf({ owner }: Method): Site<CallNode>[] {
  return owner.declarations.flatMap(({ file, node }) =>
    ("body" in node ? node.body : []).flatMap((each) =>
      each.kind === "call" && each.name === "module_function" ? { file, node: each } : [],
    ),
  );
}

/** It makes the module's other instance methods callable on it too, and every copy public. */
function extendSelf([only, another]: readonly Site<CallNode>[]): Fix[] {
  if (!only || another || only.node.args.some(({ kind }) => kind !== "symbol")) return [];
  return makeFix(
    "Use `extend self` in place of `module_function`",
    UNSAFE,
    replace(only.file, only.node, "extend self"),
  );
}

function doubtsAbout(program: Program, use: CallUse, lookup: Namespace): Doubt[] {
  const candidates = use.receivers?.exact ? [] : descendantsOf(lookup);
  const override = candidates.map((each) => findEntry(each, use.name)).find((each) => each?.visibility === "public");
  const descendant: Doubt[] = override
    ? [{ kind: "descendant-has-it", site: override.site, sentence: `${code(methodLabel(override))} is public` }]
    : [];
  return [guardDoubt(program, use) ?? [], descendant, forwardingDoubts(lookup)].flat();
}

function report(program: Program, use: CallUse): Report | undefined {
  const { name, node, receivers, onSelf, file } = use;
  const lookups = receivers && !onSelf && !/^(send|__send__|method)$/.test(node.name) ? concreteClasses(receivers) : [];
  const [lookup] = lookups;
  const [copy, ...others] = lookups.map((each) => findEntry(each, name));
  if (!lookup || !copy || !isPrivateCopy(copy) || others.some((other) => other !== copy)) return undefined;
  const mixing = mixingOf(lookup, copy.owner);
  if (!mixing || isUniversal(mixing.host)) return undefined;
  const declarations = declarationsOf(copy);
  return {
    claim: "raises",
    at: nameOf({ file, node: use.symbol ?? node }),
    message:
      `${code(`${subjectOf(lookup).label}${isClassSide(lookup) ? "." : "#"}${name}`)} raises NoMethodError: ` +
      `\`module_function\` makes it public on ${named(copy.owner)} alone, and hosts get a private copy.`,
    related: [
      ...declarations.slice(0, 1).map((site) => ({ at: firstLineOf(site), message: "This makes the copy private" })),
      ...atDefinition(copy, `${code(name)} is defined here`),
      ...atMixing(mixing),
    ],
    doubts: doubtsAbout(program, use, lookup),
    fixes: () => extendSelf(declarations),
  };
}

export const moduleFunctionPrivateCopy: Rule = {
  id: "module-function-private-copy",
  explanation: {
    summary: "A module function is called with a receiver on a host, where it is private",
    reports:
      "A call such as `mast.in_feet` or `Mast.in_feet`, where the receiver has the method from a mixin's `module_function`.",
    why:
      "`module_function` copies a method to the module itself and makes the instance method private, as with " +
      "`Kernel#puts`. A host can call it without a receiver, and nobody else can call it on the host.",
    example: `module Units
  module_function

  def in_feet(metres)
    (metres * 3.28).round
  end
end

class Mast
  include Units
end

Mast.new.in_feet(10)
`,
    useInstead: `module Units
  extend self

  def in_feet(metres)
    (metres * 3.28).round
  end
end

class Mast
  include Units
end

Mast.new.in_feet(10)
`,
    leavesAlone: "A call without a receiver, on `self`, through `send`, or on the module.",
    fix:
      "Puts `extend self` in place of `module_function`. It is unsafe, since every method of the module can then be " +
      "called on it, and the hosts' copies become public.",
  },

  *check(file, program) {
    const names = program.memo(moduleFunctionNames, undefined);
    if (names.size === 0) return;
    const mentions = program.namesIn(file, rolesOf(Role.shownCall, Role.classCall), (name) => names.has(name));
    for (const { calls } of program.usesAt([...mentions.values()].flat())) {
      yield* calls.flatMap((use) => (names.has(use.name) && report(program, use)) || []);
    }
  },
};
