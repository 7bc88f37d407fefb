import type { Report } from "../../evidence/finding";
import { firstLineOf } from "../../evidence/locations";
import { type Method, methodLabel, originalOf } from "../../graph/method";
import type { Mixing, Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import { subjectOf } from "../../semantics/chains/sides";
import { calledName, callsSuper, codeContains, codeOf } from "../../semantics/code/method-code";
import { comesBefore } from "../../semantics/loading/fixed-order";
import { originOf } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { type ConstantNode, literalName, type Node, type VariableNode } from "../../syntax/nodes";
import { SEND_METHODS } from "../../syntax/reshaping";
import { type Site, type SourceFile, visibleSite } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";
import type { Rule } from "../rule";
import { atDefinition, atMixing, code, named } from "../wording";

/** Where a class took hold of "its" method, and got the prepended one. */
interface Capture {
  readonly site: Site;
  /** The method whose definition shows when that was. */
  readonly step: Method;
  readonly holder: string;
}

/** A name that is computed, as in `send("_#{name}")`, counts if one run of a macro made both methods. */
function isCallOf(node: Node, alias: Method, caller: Method): boolean {
  if (node.kind !== "call" || (node.receiver && node.receiver.kind !== "self")) return false;
  return (
    calledName(node) === alias.name ||
    (SEND_METHODS.has(calledName(node) ?? "") && alias.cause !== undefined && alias.cause === caller.cause)
  );
}

/** An alias that the class's own method calls. A macro such as `alias_method_chain` is shown where it was called. */
function aliasCapture(host: Namespace, own: Method, wrapper: Method): Capture | undefined {
  const step = [...host.methods.values()].find(
    (each) =>
      each.body.kind === "alias" &&
      each.name !== own.name &&
      originalOf(each) === wrapper &&
      codeContains(own, (node) => isCallOf(node, each, own)),
  );
  if (!step?.site) return undefined;
  const { node } = step.site;
  const computed = node.kind === "call" && literalName(node.args.at(-1)) === undefined;
  return { site: computed && step.cause?.kind === "call" ? step.cause.site : step.site, step, holder: step.name };
}

/** `old = instance_method(:x)`, and then `define_method(:x) { old.bind(self).call }`. */
function objectCapture(own: Method): Capture | undefined {
  const body = own.body.kind === "def" ? own.body.site : codeOf(own);
  if (!body?.file.text.includes("instance_method")) return undefined;
  const isVariable = (node: Node | undefined): node is VariableNode | ConstantNode =>
    node?.kind === "local" || node?.kind === "constant" || node?.kind === "cvar";
  for (const node of descendants(body.file.unit(body.file.nodesAt(body.node.start).unit))) {
    if (
      node.kind !== "assign" ||
      !isVariable(node.target) ||
      node.value.kind !== "call" ||
      node.value.name !== "instance_method" ||
      node.end > body.node.start
    )
      continue;
    const { name } = node.target;
    const binds = codeContains(
      own,
      (use) =>
        use.kind === "call" &&
        /^bind(_call)?$/.test(use.name) &&
        isVariable(use.receiver) &&
        use.receiver.name === name,
    );
    const taken = node.value.args[0];
    const same =
      literalName(taken) === own.name ||
      (taken?.kind === "local" &&
        own.site?.node.kind === "call" &&
        own.site.node.args.some((each) => each.kind === "local" && each.name === taken.name));
    // The graph has no time for the capture, so it must stand right above the definition.
    const between = (site: Site | undefined): boolean =>
      site?.file === body.file && site.node.start > node.start && site.node.start < body.node.start;
    if (binds && same && !own.owner.mixins.some(({ site, cause }) => between(site && originOf(site, cause))))
      return { site: { file: body.file, node }, step: own, holder: name };
  }
  return undefined;
}

function report(program: Program, own: Method, wrapper: Method, mixing: Mixing): Report | undefined {
  const host = own.owner;
  const capture = aliasCapture(host, own, wrapper) ?? objectCapture(own);
  if (
    !capture?.step.certain ||
    !own.certain ||
    !mixing.certain ||
    !mixing.site ||
    !comesBefore(program, mixing, capture.step, subjectOf(host))
  )
    return undefined;
  const sites = [
    capture.site,
    originOf(capture.site, capture.step.cause),
    mixing.site,
    originOf(mixing.site, mixing.cause),
  ].map(visibleSite);
  const site = sites.find(({ file }) => file.role === "project");
  return (
    site && {
      claim: "raises",
      at: firstLineOf(site),
      message:
        `${code(methodLabel(own))} raises SystemStackError: ${named(wrapper.owner)} is already prepended, so ${code(capture.holder)} is its ${code(own.name)}, ` +
        `whose \`super\` leads back to the method that calls ${code(capture.holder)}.`,
      related: [
        ...atMixing(mixing),
        ...atDefinition(wrapper, "This calls `super`"),
        ...atDefinition(originalOf(own), `This calls ${code(capture.holder)}`),
      ],
    }
  );
}

/** The methods that have prepended ones in front of them. Few classes have anything prepended, so the search starts from those. */
function wrappedMethods({ graph }: Program): { own: Method; wrappers: Method[] }[] {
  const hosts = new Set<Namespace>();
  for (const { hosts: mixings } of graph.namespaces)
    for (const { verb, host } of mixings) if (verb === "prepend") hosts.add(host);
  return [...hosts].flatMap((host) => {
    const front = host.segment.slice(0, host.segment.indexOf(host));
    return [...host.methods.values()]
      .map((own) => ({ own, wrappers: front.flatMap(({ methods }) => methods.get(own.name) ?? []) }))
      .filter(({ wrappers }) => wrappers.length > 0);
  });
}

function recursions(program: Program): Map<SourceFile, Report[]> {
  const found = new Map<SourceFile, Report[]>();
  for (const { own, wrappers } of program.graphMemo(wrappedMethods, undefined)) {
    for (const wrapper of wrappers.every(callsSuper) ? wrappers : []) {
      const mixing = own.owner.links.find((link) => link.namespace === wrapper.owner)?.mixing;
      const each = mixing && report(program, own, wrapper, mixing);
      if (each && !found.get(each.at.file)?.some(({ at }) => at.start === each.at.start))
        append(found, each.at.file, each);
    }
  }
  return found;
}

export const prependAliasRecursion: Rule = {
  id: "prepend-alias-recursion",
  explanation: {
    summary: "An alias chain over a prepended method calls itself without end",
    reports:
      "A method that is wrapped with `alias`, `alias_method` or `instance_method` after a module with the same method was prepended to the class.",
    why:
      "An alias takes the first method in the ancestors, and that is the prepended one. Its `super` leads to the class's new method, which calls the alias again. " +
      "Make both wrappers prepended modules. Rails 5 gave up `alias_method_chain` in favour of `prepend`.",
    example: `class Report
  def lines = [:body]
end

module Footer
  def lines = super + [:footer]
end
Report.prepend(Footer)

class Report
  alias_method :plain_lines, :lines
  def lines = [:header] + plain_lines
end

Report.new.lines
`,
    useInstead: `class Report
  def lines = [:body]
end

module Footer
  def lines = super + [:footer]
end
Report.prepend(Footer)

module Header
  def lines = [:header] + super
end
Report.prepend(Header)

Report.new.lines
`,
    leavesAlone: "An alias that is made before the `prepend`, and patches in files whose order the code does not fix.",
  },

  check: (file, program) => program.memo(recursions, undefined).get(file) ?? [],
};
