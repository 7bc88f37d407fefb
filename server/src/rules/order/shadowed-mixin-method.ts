import type { Evidence, Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { hasAncestor } from "../../graph/ancestors";
import { type Method, methodLabel } from "../../graph/method";
import { blockerOf, hookThatDefined, lostTo, mixinThatDefined, shadowsOf } from "../../semantics/chains/shadowing";
import { subjectOf } from "../../semantics/chains/sides";
import { superFindsNothing } from "../../semantics/chains/super-target";
import { callsSuper, codeOf, methodsWrittenIn, onlyRaises, repeats } from "../../semantics/code/method-code";
import { hookSteps } from "../../semantics/hooks/hooks";
import { originOf } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { descendants } from "../../syntax/walk";
import type { Rule } from "../rule";
import { atDefinition, atMixing, code, listed, named } from "../wording";

function label(method: Method): string {
  return code(method.owner.attached?.type === "instance" ? method.name : methodLabel(method));
}

function atHookRun(method: Method): Evidence[] {
  return method.site && method.cause
    ? [{ at: firstLineOf(originOf(method.site, method.cause)), message: `This defines it on ${named(method.owner)}` }]
    : [];
}

/** `siblings` are the methods that the same code defines: a `define_method` in a loop is not dead while it runs under other names. */
function hiddenReport(program: Program, method: Method, siblings: readonly Method[]): Report | undefined {
  const shadows = method.owner.kind === "module" ? shadowsOf(program, method) : [];
  const [first] = shadows;
  if (
    !first ||
    !method.site ||
    siblings.some((each) => each.owner === method.owner && each.name !== method.name && !blockerOf(first.host, each))
  )
    return undefined;
  const { blocker, mixing, host } = first;
  const order =
    blocker.owner.kind === "module"
      ? `${named(blocker.owner)} comes before it in the ancestors`
      : `a class's own methods come before those that it ${mixing.verb}s`;
  const hosts = host.attached?.type === "instance" ? `this ${named(host)}` : listed(shadows.map((each) => each.host));
  return {
    claim: "mistake",
    at: nameOf(method.site),
    message:
      `${label(method)} never runs for ${hosts}: ${order}, and ${label(blocker)} does not call \`super\`. ` +
      `${blocker.owner.kind === "module" ? `Mix in ${named(method.owner)} last, in a statement of its own` : "`prepend` puts a module in front"}.`,
    related: shadows
      .slice(0, 3)
      .flatMap((each) => [
        ...atDefinition(each.blocker, `${label(each.blocker)} runs instead`),
        ...atMixing(each.mixing),
      ]),
  };
}

/** `super` in a method that took the place of the one which it means to call. */
function brokenSuperReport(program: Program, method: Method): Report | undefined {
  const mixin = method.replaced && callsSuper(method) ? mixinThatDefined(method.replaced) : undefined;
  const lost = mixin && lostTo(program, method);
  const body = lost && codeOf(method);
  const node = body && descendants(body.node).find(({ kind }) => kind === "super");
  if (!mixin || !lost || !body || !node) return undefined;
  const raises = superFindsNothing(method.owner, method);
  // What an accessor or a macro defined may have a counterpart further up, which this means to call.
  if (!raises && !(codeOf(lost) && hookThatDefined(lost))) return undefined;
  // Nothing is lost with a method that only passes the call on, or whose work this one does again.
  if (!raises && repeats(method, lost)) return undefined;
  return {
    claim: raises ? "raises" : "mistake",
    at: { file: body.file, start: node.start, end: node.start + "super".length },
    message:
      `\`super\` ${raises ? "raises NoMethodError" : `skips the ${code(lost.name)} of ${named(mixin)}`}: ${named(mixin)} defined ${code(lost.name)} on ${named(method.owner)} itself, ` +
      "so this definition replaces it. Only a method in a module stays behind to be overridden.",
    related: [...atDefinition(lost, "This definition is replaced"), ...atHookRun(lost)],
  };
}

function successorOf(method: Method): Method | undefined {
  let winner = method.owner.methods.get(method.name);
  while (winner && winner.replaced !== method) winner = winner.replaced;
  return winner;
}

/** A wrapper that a hook put on the host, by `def` or by an alias chain, and that the host's own definition then replaces. */
function lostWrapperReport(program: Program, method: Method): Report | undefined {
  const [lost, winner] = method.cause ? [method, successorOf(method)] : [method.replaced, method];
  const mixin = lost && winner && !winner.cause ? hookThatDefined(lost) : undefined;
  if (
    !mixin ||
    !lost ||
    !winner ||
    !method.site ||
    callsSuper(winner) ||
    onlyRaises(winner) ||
    lostTo(program, winner) !== lost
  )
    return undefined;
  const chained =
    lost.body.kind === "alias" &&
    [...lost.owner.methods.values()].some(({ body }) => body.kind === "alias" && body.originalName === lost.name);
  if (method === lost ? !callsSuper(lost) : !chained) return undefined;
  return {
    claim: "mistake",
    at: nameOf(method.site),
    message: `The ${code(lost.name)} of ${named(mixin)} never runs for ${named(lost.owner)}: its hook puts that wrapper on the class itself, where the later ${code(`def ${lost.name}`)} replaces it.`,
    related: [
      ...(method === lost
        ? atDefinition(winner, "This definition replaces it")
        : atDefinition(lost, "This wrapper is replaced")),
      ...atHookRun(lost),
    ],
  };
}

function replacedReport(program: Program, method: Method): Report | undefined {
  const winner = successorOf(method);
  const rival = winner && hookThatDefined(winner);
  if (!winner?.site || !rival || !method.site || !codeOf(winner) || lostTo(program, winner) !== method)
    return undefined;
  const mixin = hookThatDefined(method);
  // A mixin may override what it has brought in itself, and a patch from outside is meant to replace.
  const builtOn =
    mixin &&
    (mixin === rival ||
      hasAncestor(rival, mixin) ||
      hookSteps(method.cause).some(({ receiver }) => receiver === rival));
  const trigger = originOf(winner.site, winner.cause);
  const besideIt = subjectOf(method.owner).declarations.some(({ file, node }) =>
    [trigger, method.site].every(
      (site) => site?.file === file && site.node.start >= node.start && site.node.end <= node.end,
    ),
  );
  // A winner with `super` is reported there.
  if (mixin ? builtOn || callsSuper(winner) : method.cause || !besideIt) return undefined;
  return {
    claim: "mistake",
    at: nameOf(method.site),
    message: `This ${code(method.name)} is lost in ${named(method.owner)}: the hook of ${named(rival)} later defines ${code(method.name)} on the host itself, which replaces ${mixin ? `the one from ${named(mixin)}` : "it"}.`,
    related: [...atDefinition(winner, "This definition replaces it"), ...atHookRun(winner)],
  };
}

export const shadowedMixinMethod: Rule = {
  id: "shadowed-mixin-method",
  explanation: {
    summary: "A mixin's method never runs, because another one comes first or replaces it",
    reports:
      "A mixin's wrapper (a method that calls `super`) that its hosts never reach, and a module that is mixed in only to override methods which come before it. " +
      "Also a method that a hook defines on the host, where another hook replaces it or a redefinition calls `super`, and a host's own method that a hook replaces.",
    why:
      "`include` puts a module behind the class's own methods, and in front of the modules that were included earlier; `include A, B` puts `A` first. " +
      "Only `prepend` goes in front of the class. A `def` in `included do` or in a hook's `class_eval` defines the method on the host itself, " +
      "where a second definition replaces it and leaves nothing for `super`.",
    example: `module Shouting
  def reply(text) = super.upcase
end

class Kiosk
  include Shouting

  def reply(text) = text
end

raise "not shouted" unless Kiosk.new.reply("hi") == "HI"
`,
    useInstead: `module Shouting
  def reply(text) = super.upcase
end

class Kiosk
  prepend Shouting

  def reply(text) = text
end

raise "not shouted" unless Kiosk.new.reply("hi") == "HI"
`,
    leavesAlone:
      "An ordinary override of a mixin's default, an override in a subclass, a wrapper that one host overrides while it runs for others, a method that lives on under an alias or whose code its rival repeats, " +
      "and mixins from two files that are each required under a condition, such as one for each platform.",
  },

  *check(file, program) {
    for (const methods of methodsWrittenIn(program, file)) {
      for (const method of methods) {
        const report =
          hiddenReport(program, method, methods) ??
          brokenSuperReport(program, method) ??
          lostWrapperReport(program, method) ??
          replacedReport(program, method);
        if (!report) continue;
        yield report;
        break;
      }
    }
  },
};
