import { provenFailures } from "../../evidence/calls/proven-failures";
import type { Fix, TextEdit } from "../../evidence/finding";
import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import type { Mixing, Namespace, Verb } from "../../graph/namespace";
import { otherSide } from "../../semantics/chains/sides";
import { type Hook, HOOK_NAMES } from "../../semantics/hooks/hooks";
import type { UnfiredHook } from "../../semantics/hooks/never-fires/mixing-hooks";
import type { Program } from "../../semantics/program";
import { literalName, nameSpan } from "../../syntax/nodes";
import { SEND_METHODS } from "../../syntax/reshaping";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { bodyOf, enclosingStatement, piecesOf } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { type Code, liftCode } from "../editing/code";
import { insert, makeFix, replace } from "../editing/edits";
import { callOnHost, type Hook as HookPlace, hookChange } from "../editing/hooks";
import { referenceTo } from "../editing/references";
import { UNSAFE } from "../safety/proof";
import { liftOutOfSingletonBody } from "../sides/out-of-singleton-body";

export function addingSelf({ site }: Method): TextEdit | undefined {
  return site?.node.kind === "def" && !site.node.target ? insert(site.file, site.node.nameStart, "self.") : undefined;
}

export function removingSelf({ site }: Method): TextEdit | undefined {
  return site?.node.kind === "def" && site.node.target?.kind === "self"
    ? replace(site.file, { start: site.node.target.start, end: site.node.nameStart }, "")
    : undefined;
}

/** Renames a `def`, a call, or the symbol that stands for one in `send` or `define_singleton_method`. */
export function renaming({ file, node }: Site, from: string, to: string): TextEdit | undefined {
  if ((node.kind === "def" || node.kind === "call") && node.name === from) return replace(file, nameSpan(node), to);
  const [first] =
    node.kind === "call" && (SEND_METHODS.has(node.name) || node.name.startsWith("define_")) ? node.args : [];
  return first && literalName(first) === from ? replace(file, first, file.slice(first).replace(from, to)) : undefined;
}

function statementsOf({ code, method }: Hook): Code {
  const pieces = piecesOf(bodyOf(method?.body.kind === "def" ? method.body.site : code));
  const [first, last] = [pieces[0], pieces.at(-1)];
  return first && last ? liftCode(code.file, { start: first.start, end: last.end }) : [];
}

function changingVerbs(mixings: readonly Mixing[], verb: Verb): Fix[] {
  const sites = [...new Map(mixings.map((mixing) => [mixing.site?.node, mixing])).values()];
  const edits = sites.map(({ site, verb: old, host }) => {
    const alone = site?.node.kind === "call" && site.node.args.filter(({ kind }) => kind !== "symbol").length === 1;
    return alone && host.attached?.type !== "instance" && (old === "extend" || host.kind !== "singleton")
      ? renaming(site, old, verb)
      : undefined;
  });
  return makeFix(`Change \`${mixings[0]?.verb}\` to \`${verb}\``, UNSAFE, ...edits);
}

/** `class << self; include M; end` becomes `extend M`. */
function extendingInstead({ site }: Mixing): Step[] {
  const inner = site && enclosingStatement(site);
  const edit = site && renaming(site, "include", "extend");
  if (!inner || !edit || inner.statement !== site.node) return [undefined];
  return liftOutOfSingletonBody(inner.body, inner.statement, "before", [edit]);
}

/** For a module that reaches its hosts inside another one, which they mix in with the very verb that the hook waits for. */
function passingOnFixes(program: Program, { module, verb }: Hook, between: readonly Namespace[]): Fix[] {
  const write = (hook: HookPlace): Code | undefined => {
    const name = referenceTo(program, module, hook.scope);
    return name === undefined ? undefined : [callOnHost(hook, verb, name)];
  };
  return makeFix(
    `Pass the \`${verb}\` on to \`${module.label}\``,
    UNSAFE,
    editsFor(between.map((each) => hookChange(program, { module: each, verb, write }))),
  );
}

/** Whether the code calls the module's own methods on the side where the hook's verb would put them. */
function wantsOtherSide(program: Program, { module, verb }: Hook, used: Verb): boolean {
  return (
    (verb === "extend") !== (used === "extend") &&
    provenFailures(program, module.methods.values(), ({ receiver }) => hasAncestor(otherSide(receiver), module))
      .length > 0
  );
}

/** Runs a hook for a second verb too. */
export function matchingHookFixes(program: Program, hook: Hook, verb: Verb): Fix[] {
  const { module, method, site } = hook;
  const plainBlock = verb !== "extend" && hook.code.node.parameters.length === 0;
  const write = ({ host }: HookPlace): Code | undefined =>
    method ? [`${method.name}(${host})`] : plainBlock ? statementsOf(hook) : undefined;
  return makeFix(
    `Run the hook for \`${verb}\` too`,
    UNSAFE,
    editsFor([hookChange(program, { module, verb, write, near: site })]),
  );
}

/** Moves the statements of a hook that was replaced into the one that replaced it. */
function mergingFixes(program: Program, hook: Hook): Fix[] {
  const { module, verb, site, code } = hook;
  const place = enclosingStatement(site);
  const portable =
    place?.statement === site.node &&
    !contains(code.node, ({ kind }) => kind === "return" || kind === "super" || kind === "begin");
  const [parameter] = code.node.parameters;
  const change = hookChange(program, {
    module,
    verb,
    write: ({ host, scope }) =>
      host === parameter?.name && scope.namespace === hook.scope.namespace ? statementsOf(hook) : undefined,
  });
  return portable ? makeFix("Merge the two hooks", UNSAFE, editsFor([{ ...place, kind: "remove" }, change])) : [];
}

/** The ways to make a hook run, best first. None is safe: code that never ran starts to run. */
export function deadHookFixes(program: Program, dead: UnfiredHook): Fix[] {
  const { hook, mixings } = dead;
  const { method, site, verb } = hook;
  const renamed = (to: Verb): Fix[] =>
    makeFix(
      `Rename the hook to \`${HOOK_NAMES[to]}\``,
      UNSAFE,
      renaming(site, method?.name ?? HOOK_NAMES[verb], HOOK_NAMES[to]),
    );
  switch (dead.kind) {
    case "instance-side":
      return makeFix("Add `self.`", UNSAFE, method && addingSelf(method));
    case "too-deep":
      return makeFix("Remove `self.`", UNSAFE, method && removingSelf(method));
    case "misnamed":
      return renamed(verb);
    case "replaced":
      return mergingFixes(program, hook);
    case "too-late":
      return [];
    case "other-verb": {
      const between = mixings
        .map(({ host }) => host)
        .filter((host) => host.kind === "module" && host.hosts.some((mixing) => mixing.verb === verb));
      if (between.length > 0) return passingOnFixes(program, hook, between);
      // Inside `class << self`, a hook's host is the singleton class.
      if (verb === "extend" && mixings.some(({ host }) => host.kind === "singleton"))
        return makeFix("Change `include` to `extend`", UNSAFE, editsFor(mixings.flatMap(extendingInstead)));
      const matching = method || dead.verb !== "extend" ? renamed(dead.verb) : [];
      const reverbed = mixings.every((mixing) => mixing.verb === dead.verb) ? changingVerbs(mixings, verb) : [];
      return wantsOtherSide(program, hook, dead.verb) ? [...reverbed, ...matching] : [...matching, ...reverbed];
    }
  }
}
