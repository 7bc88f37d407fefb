import { isSurelyAbsent } from "../../evidence/calls/absence";
import type { Evidence, Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { dropClassFixes } from "../../fixes/sides/drop-class";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { callerOn, callersOf } from "../../semantics/calls/callers";
import { hasUnseenHosts } from "../../semantics/calls/failing-calls";
import { isClassSide, mixinsIn, subjectOf } from "../../semantics/chains/sides";
import { concreteClasses, hostsOf } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Mention } from "../../semantics/index/name-index";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import { RESHAPING_METHODS } from "../../syntax/reshaping";
import { CALLS } from "../../syntax/roles";
import { contains } from "../../syntax/walk";
import type { Rule } from "../rule";
import { atDefinition, atMixing, code, named } from "../wording";

const COMPARISONS = /^(==|!=|===|<|<=|>|>=|equal\?|eql\?|is_a\?|kind_of\?|instance_of\?|respond_to\?|include\?)$/;
const COMPLAINS = /^(raise|fail|warn|abort)$/;
const HOOKS_GIVEN_A_MODULE = /^(included|prepended|inherited|append_features|prepend_features)$/;

/** A class or module that the receiver of `.class` is, with what shows it. */
interface Subject {
  readonly singleton: Namespace;
  readonly evidence: Evidence[];
}

/** `self.class == Class`, `Class === self.class`, `case self.class` */
function isTested(node: Node, parent: Node | undefined): boolean {
  return (
    (parent?.kind === "call" && COMPARISONS.test(parent.name)) || (parent?.kind === "case" && parent.subject === node)
  );
}

/** `side == :instance ? self.class : self` has chosen between the two, whatever it tests. */
function isAlternativeToReceiver({ file, node }: CallUse, around: readonly Node[]): boolean {
  const meant = file.slice(node.receiver ?? node);
  const holdsIt = (branch: readonly Node[]): boolean =>
    branch.some(({ start, end }) => start <= node.start && node.end <= end);
  // Each branch may go on in the same way: `self.class.name` and `self.name`.
  const mirrors = (own: readonly Node[], other: readonly Node[]): boolean =>
    holdsIt(own) &&
    own.length === other.length &&
    own.every((each, index) => file.slice(each).replace(file.slice(node), meant) === file.slice(other[index] ?? each));
  return around.some(
    (each) => each.kind === "if" && (mirrors(each.then, each.otherwise) || mirrors(each.otherwise, each.then)),
  );
}

/** Whether a method compares something with Class or Module, as it must to tell the two sides apart. */
function tellsSidesApart({ file, unit }: CallUse): boolean {
  const isMetaclass = (node: Node | undefined): boolean =>
    node?.kind === "constant" && (node.name === "Class" || node.name === "Module");
  return (
    unit > 0 &&
    contains(
      file.unit(unit),
      (node) =>
        (node.kind === "call" && COMPARISONS.test(node.name) && [node.receiver, ...node.args].some(isMetaclass)) ||
        (node.kind === "clause" && node.tests.some(isMetaclass)),
    )
  );
}

/** No class runs the `initialize` of a module that it extends, and `self.included` waits for hosts that include it. */
function isWrittenForInstances({ methods, singleton }: Namespace): boolean {
  return methods.has("initialize") || (singleton.methods.has("included") && singleton.methods.has("extended"));
}

/** Whether it stands in the text of an error or a warning. */
function isInComplaint({ node }: CallUse, around: readonly Node[]): boolean {
  const text = around.findLastIndex(({ kind }) => kind === "template");
  return around
    .slice(0, Math.max(text, 0))
    .some(
      (each) =>
        each.kind === "call" &&
        COMPLAINS.test(each.name) &&
        each.args.some(({ start, end }) => start <= node.start && node.end <= end),
    );
}

/** A helper module that also serves itself means its hosts by `self.class`, and `Module` is just one more label. */
function labelsHosts({ region }: CallUse, subject: Namespace, next: CallUse | undefined): boolean {
  return (
    (!next || next.name === "name") &&
    region.methods.some(({ owner }) => owner === subject) &&
    subject.hosts.some(({ verb }) => verb === "include")
  );
}

/** In `@cache[self.class]`, each class has a table of its own, so the key does not have to tell them apart. */
function keysOwnTable({ onSelf, node }: CallUse, parent: Node | undefined): boolean {
  return (
    onSelf &&
    parent?.kind === "call" &&
    /^\[\]=?$/.test(parent.name) &&
    parent.receiver?.kind === "ivar" &&
    parent.args[0] === node
  );
}

/** Whether a script or a test calls the method, or rescues what it raises, and so gets to see the wrong name. */
function isLookedAt(program: Program, { region }: CallUse): boolean {
  return (
    region.methods.length === 0 ||
    region.methods.some((method) =>
      callersOf(program, method).some(
        ({ onSelf, guarded, unit, file, node }) =>
          !onSelf && (guarded || unit === 0 || file.nodesAt(node.start).nodes.some(({ kind }) => kind === "begin")),
      ),
    )
  );
}

function subjectOfSelf(program: Program, use: CallUse): Subject | undefined {
  const { receivers, region } = use;
  const classes = receivers ? concreteClasses(receivers) : [];
  const singletons = classes.filter(isClassSide);
  const modules = receivers?.classes.filter(({ kind }) => kind === "module") ?? [];
  // A module that is extended here may be written for `include` elsewhere.
  const forClassesAlone =
    singletons.length === classes.length &&
    modules.every(
      (module) =>
        !module.singleton.segment.includes(module) &&
        (module.simpleName === "ClassMethods" || !(hasUnseenHosts(program, module) || isWrittenForInstances(module))),
    ) &&
    !region.methods.some(
      ({ owner }) => owner.kind === "module" && region.methods.some((copy) => copy.owner === owner.singleton),
    );
  for (const singleton of singletons) {
    const caller =
      forClassesAlone || tellsSidesApart(use)
        ? undefined
        : region.methods.map((method) => callerOn(program, method, singleton)).find(Boolean);
    if (!forClassesAlone && !caller) continue;
    const mixing = mixinsIn(singleton).find(({ namespace }) => modules.includes(namespace))?.mixing;
    const [method] = region.methods;
    const place = mixing
      ? atMixing(mixing)
      : method
        ? atDefinition(method, `In this method, \`self\` is ${named(singleton)} itself`)
        : [
            {
              at: firstLineOf({ file: use.file, node: region.node }),
              message: `Here \`self\` is ${named(singleton)} itself`,
            },
          ];
    return {
      singleton,
      evidence: [
        ...place,
        ...(caller ? [{ at: firstLineOf(caller), message: `This runs it for ${named(singleton)}` }] : []),
      ],
    };
  }
  return undefined;
}

/** `base.class` in a hook and `Order.class` can be deliberate, unless what follows was plainly meant for the class itself. */
function subjectOfOther(
  { node: { receiver }, receivers, region, file, unit }: CallUse,
  next: CallUse | undefined,
): Subject | undefined {
  const hook =
    receiver?.kind === "local" && file.unit(unit).parameters[0]?.name === receiver.name
      ? region.methods.find(({ name }) => HOOKS_GIVEN_A_MODULE.test(name))
      : undefined;
  const hooked = hook && subjectOf(hook.owner);
  const classes = hooked
    ? (hooked.kind === "class" ? [hooked] : hostsOf(hooked)).map(({ singleton }) => singleton)
    : receivers
      ? concreteClasses(receivers)
      : [];
  const [singleton] = classes;
  const meant = singleton && next && classes.every(isClassSide) ? findMethod(singleton, next.name) : undefined;
  if (
    !singleton ||
    !meant ||
    (meant.owner.origin === "core" && !RESHAPING_METHODS.has(meant.name) && !(hook && /^(name|to_s)$/.test(meant.name)))
  )
    return undefined;
  const evidence = hook
    ? atDefinition(hook, "This hook is given the class itself")
    : atDefinition(meant, `${code(meant.name)} is defined here`);
  return {
    singleton,
    evidence:
      evidence.length > 0
        ? evidence
        : subjectOf(singleton)
            .declarations.slice(0, 1)
            .map((site) => ({ at: nameOf(site), message: `${named(singleton)} is defined here` })),
  };
}

function reportOn(program: Program, use: CallUse, calls: readonly CallUse[]): Report | undefined {
  const { file, node } = use;
  const next = calls.find((call) => call.node.receiver === node);
  const found = use.onSelf ? subjectOfSelf(program, use) : subjectOfOther(use, next);
  const subject = found && attachedNamespace(found.singleton);
  const metaclass = subject?.metaclass;
  if (!found || !subject || metaclass?.origin !== "core" || subject === metaclass) return undefined;
  const { nodes } = file.nodesAt(node.start);
  const parent = nodes[nodes.indexOf(node) - 1];
  if (isTested(node, parent) || isAlternativeToReceiver(use, nodes)) return undefined;
  const fails =
    next !== undefined &&
    !findMethod(metaclass.singleton, next.name) &&
    isSurelyAbsent(program, { ...next, classes: [metaclass.singleton], exact: true });
  const consequence = fails
    ? `, and ${code(`${metaclass.label}.${next.name}`)} raises NoMethodError`
    : next && (RESHAPING_METHODS.has(next.name) || next.name.endsWith("_variable_set"))
      ? `, and ${code(next.name)} changes something that every ${subject.kind === "module" ? "module" : "class"} shares`
      : "";
  const harmless =
    keysOwnTable(use, parent) ||
    ((isInComplaint(use, nodes) || labelsHosts(use, subject, next)) && !isLookedAt(program, use));
  return {
    claim: fails ? "raises" : harmless ? "notable" : "mistake",
    at: firstLineOf(use),
    message: `${code(file.slice(node.receiver ?? node))} is already ${code(subject.label)} here, so ${code(file.slice(node))} is ${code(metaclass.label)}${consequence}.`,
    related: found.evidence,
    fixes: () => dropClassFixes(program, use, next, fails),
  };
}

/** False for the common case, in which an instance asks for its own class, or a method that is no hook asks an unknown object. */
function mayAskAClass(program: Program, mention: Mention): boolean {
  return (
    HOOKS_GIVEN_A_MODULE.test(mention.file.defOf(mention.unit)?.name ?? "") ||
    (program
      .sketch(mention)
      ?.someCall(
        "class",
        (_, lookups) => !lookups || concreteClasses({ classes: lookups, exact: false }).some(isClassSide),
      ) ??
      true)
  );
}

export const classOfClass: Rule = {
  id: "class-of-class",
  explanation: {
    summary: "`self.class` is used where `self` is already a class or module",
    reports:
      "`self.class` in a class method, a class body, a module that is extended, or a mixin's method that is also called on the class. " +
      "Also `base.class` in a hook, where what follows is meant for the host. It is information where it only puts the wrong name into an error message, is a key in the class's own `@table`, or labels the hosts of a helper module that also serves itself.",
    why:
      'A class is an object too, and its class is `Class`. So in class-level code `self.class.name` is "Class", the class\'s own methods are ' +
      "missing from `self.class`, and whatever is defined or stored there is shared by every class in the program.",
    example: `class Turbine
  def self.tag
    "[#{self.class.name}]"
  end
end

raise "wrong tag" unless Turbine.tag == "[Turbine]"
`,
    useInstead: `class Turbine
  def self.tag
    "[#{name}]"
  end
end

raise "wrong tag" unless Turbine.tag == "[Turbine]"
`,
    leavesAlone:
      "Code that tests which kind of object `self` is, such as `is_a?(Module) ? self : self.class`, or that chooses between `self` and `self.class` by any other test.",
    fix:
      "Drops `.class`. Where it defines methods that are called on the class, it writes `singleton_class`, and in a method that serves both sides it " +
      "tests `self`. It is safe if the code raised, and otherwise unsafe.",
  },

  *check(file, program) {
    for (const { calls } of program.usesAt(
      program.mentionsIn(file, "class", CALLS).filter((mention) => mayAskAClass(program, mention)),
    )) {
      for (const use of calls) {
        const report =
          use.name === "class" && use.node.receiver && use.args.length === 0 && !use.guarded
            ? reportOn(program, use, calls)
            : undefined;
        if (report) yield report;
      }
    }
  },
};
