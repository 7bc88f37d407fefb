import type { Report } from "../../evidence/finding";
import { definitionOf, nameOf } from "../../evidence/locations";
import { attributeFixes } from "../../fixes/attributes/to-singleton";
import { mixinAccessorFixes } from "../../fixes/sides/mixin-accessor";
import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { mayBeCalled } from "../../semantics/calls/callers";
import { misplacedMixin } from "../../semantics/chains/misplaced-mixins";
import { isClassSide, otherSide } from "../../semantics/chains/sides";
import type { Selves } from "../../semantics/code/selves";
import type { Program } from "../../semantics/program";
import { isPlainlyAssigned } from "../../semantics/state/assignments";
import { callsReaching } from "../../semantics/state/calls-reaching";
import type { Rule } from "../rule";
import { atDefinition, callLabel, code, named, raises } from "../wording";

function macroOf({ site }: Method): string {
  return code(site?.node.kind === "call" && site.node.name.startsWith("attr") ? site.node.name : "attr_*");
}

/** A reader for instances, whose variable is set on the class and nowhere else. */
function unsetReport(program: Program, reader: Method): Report | undefined {
  const { owner, body } = reader;
  if (
    body.kind !== "attribute" ||
    body.writes ||
    owner.kind === "singleton" ||
    reader.cause ||
    owner.hosts.some(({ host }) => host.kind === "singleton")
  )
    return undefined;
  if (!program.graph.trace.accesses.has(body.variable) && !owner.singletonIfAny?.methods.size) return undefined;
  const isOnClass = ({ classes }: Selves): boolean => classes.every((each) => each === owner.singleton);
  if (
    !reader.site ||
    findMethod(owner.singleton, reader.name) ||
    isPlainlyAssigned(program, body.variable, reader.site.file, (holders) => !isOnClass(holders))
  )
    return undefined;
  const writes = program.variablesNamed(body.variable).filter(({ access }) => access !== "read" && access !== "test");
  const [first] = writes;
  if (!first || !writes.every(({ holders }) => holders && isOnClass(holders))) return undefined;
  const writer = findMethod(owner, `${reader.name}=`);
  const at = definitionOf(reader);
  // Once the reader is called on an instance, the nil does harm: that is `ivar-wrong-self`.
  if (callsReaching(program, reader).length > 0) return undefined;
  if (
    !at ||
    (writer && mayBeCalled(program, writer)) ||
    program
      .calls(reader.name)
      .some(({ receivers }) => receivers?.classes.some((each) => hasAncestor(each, owner.singleton)))
  )
    return undefined;
  return {
    claim: "notable",
    at,
    message: `${macroOf(reader)} reads ${code(body.variable)} of an instance, but only ${named(owner)} itself ever sets one: ${code(reader.name)} returns nil.`,
    related: [{ at: nameOf(first), message: `This ${code(body.variable)} belongs to ${named(owner)} itself` }],
    fixes: () => attributeFixes(program, reader),
  };
}

export const attrOutsideSingleton: Rule = {
  id: "attr-outside-singleton",
  explanation: {
    summary: "An `attr_*` for instances is used on the class or module",
    reports:
      "A call on a class or module of an accessor that `attr_reader`, `attr_writer` or `attr_accessor` defined for its instances. " +
      "As information, a reader for instances whose variable only class-level code ever sets.",
    why:
      "`attr_*` defines instance methods of the class or module whose body it stands in, as `def` does. The class itself is an instance of its " +
      "singleton class, so its accessors belong in `class << self`. They read the class's own `@x`, never an `@@x`.",
    example: `module Speller
  attr_accessor :dialect
end

Speller.dialect = "gb"
`,
    useInstead: `module Speller
  class << self
    attr_accessor :dialect
  end
end

Speller.dialect = "gb"
`,
    leavesAlone: "`attr_*` in a module that is extended, where it gives the host its class-level accessors.",
    fix:
      "Moves the names that are used on the class into `class << self`, and keeps those that instances may use too. For a value in an `@@x`, it writes " +
      "class methods instead. Unsafe if instances get the class's value where they got nil, if the accessor hides a method that the class has, or if a gem's users may miss it.",
  },

  explainCall(call, program) {
    const meant = isClassSide(call.receiver) ? findMethod(otherSide(call.receiver), call.use.name) : undefined;
    if (meant?.body.kind !== "attribute" || meant.owner.kind === "singleton") return undefined;
    // An accessor that comes from a mixin would be right if the mixin were extended: that is `wrong-mixin-verb`.
    const fromMixin = meant.owner.kind === "module" && meant.owner !== otherSide(call.receiver);
    if (fromMixin && misplacedMixin(program, call)) return undefined;
    const recipients =
      meant.owner.kind === "class" ? `instances of ${named(meant.owner)}` : `whatever includes ${named(meant.owner)}`;
    const [hint] = atDefinition(
      meant,
      `${callLabel(call)} does not reach this accessor: it is outside \`class << self\`.`,
    );
    return {
      meant,
      message: fromMixin
        ? `${raises(call)}: ${macroOf(meant)} in ${named(meant.owner)} defines ${code(meant.name)} for instances of ${named(call.receiver)}, not for the class itself.`
        : `${raises(call)}: ${macroOf(meant)} outside \`class << self\` defines ${code(meant.name)} for ${recipients}, not for the ${meant.owner.kind} itself.`,
      related: atDefinition(meant, "The accessor is defined here"),
      hint,
      fixes: () => (fromMixin ? mixinAccessorFixes(program, meant, call.receiver) : attributeFixes(program, meant)),
    };
  },

  *check(file, program) {
    for (const { node, name } of program.uses(file, 0).calls) {
      if (name.startsWith("attr"))
        yield* program.graph.trace.definitions.get(node)?.flatMap((method) => unsetReport(program, method) ?? []) ?? [];
    }
  },
};
