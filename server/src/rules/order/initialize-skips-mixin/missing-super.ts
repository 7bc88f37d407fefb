import type { Doubt } from "../../../evidence/doubts";
import type { Report } from "../../../evidence/finding";
import { doubtsAboutConditions } from "../../../evidence/load-doubts";
import { firstLineOf, nameOf } from "../../../evidence/locations";
import { hasAncestor } from "../../../graph/ancestors";
import { type Method, methodLabel } from "../../../graph/method";
import { definitionsInChain, findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { blockerOf } from "../../../semantics/chains/shadowing";
import { mixingOf } from "../../../semantics/chains/sides";
import { mayPassOn, onlyRaises, survivesAsAlias } from "../../../semantics/code/method-code";
import { hostsOf } from "../../../semantics/code/selves";
import type { CallUse, VariableUse } from "../../../semantics/code/uses";
import type { Program } from "../../../semantics/program";
import type { Site } from "../../../syntax/source-file";
import { atMixing, code, named } from "../../wording";
import { expectsNil, initializersBehind, stateSetUpBy, variablesSetBy } from "./variables-set";

const MAX_HOSTS = 50;

/** An `@x` that instances of `host` do not get from `skipped`, because that `initialize` is never reached. */
interface UnsetVariable {
  readonly host: Namespace;
  readonly skipped: Method;
  readonly name: string;
  /** Where instances of the host, of its ancestors or of its subclasses use it. */
  readonly uses: readonly VariableUse[];
}

function isRelated(host: Namespace, other: Namespace): boolean {
  return hasAncestor(host, other) || hasAncestor(other, host);
}

function isInstantiated(program: Program, host: Namespace): boolean {
  return program
    .mentions(host.simpleName ?? "")
    .flatMap(({ file, unit }) => program.uses(file, unit).calls)
    .some(({ name, receivers }) => name === "new" && receivers?.exact && receivers.classes.includes(host.singleton));
}

/** A call by which the host does the mixin's set-up itself. Only a writer counts when it is called from outside. */
function setUpCall(program: Program, { host, skipped }: UnsetVariable, { name }: Method): CallUse | undefined {
  const isOutsideMixin = ({ region }: CallUse): boolean => region.methods.every(({ owner }) => owner !== skipped.owner);
  return program
    .calls(name)
    .on((lookup) => (lookup.kind === "module" ? hostsOf(lookup) : [lookup]).some((each) => isRelated(host, each)))
    .find((call) => (call.onSelf ? isOutsideMixin(call) : name.endsWith("=")));
}

/** The code that makes an assignment stand in for the skipped one, if any does. */
function substituteThrough(program: Program, variable: UnsetVariable, write: VariableUse): Site | undefined {
  const { host, skipped } = variable;
  const { methods } = write.region;
  if (methods.some(({ name }) => name === "initialize")) {
    // A subclass that sets it makes up for a class that has no instances of its own.
    const isInSubclass = methods.some(({ owner }) => owner !== host && hasAncestor(owner, host));
    return isInSubclass && !isInstantiated(program, host) ? write : undefined;
  }
  const isInMixin = methods.length > 0 && methods.every(({ owner }) => owner === skipped.owner);
  if (write.conditional || !isInMixin) return write;
  return methods.flatMap((method) => setUpCall(program, variable, method) ?? [])[0];
}

function doubtsAboutOtherWrites(program: Program, variable: UnsetVariable): Doubt[] {
  const { host, name, uses } = variable;
  const writer = findMethod(host, `${name.slice(1)}=`);
  const writes = uses.filter(({ access }) => access === "write");
  const site =
    writes.flatMap((write) => substituteThrough(program, variable, write) ?? [])[0] ??
    (writer && setUpCall(program, variable, writer));
  return site ? [{ kind: "run-time-code", site, sentence: `other code may set ${code(name)} first` }] : [];
}

function readByAttribute(program: Program, { host, name }: UnsetVariable): { reader: Method; read: Site } | undefined {
  const reader = findMethod(host, name.slice(1));
  if (reader?.body.kind !== "attribute" || !reader.site) return undefined;
  const runsForHost = (method: Method): boolean => isRelated(host, method.owner) && !blockerOf(host, method);
  // A private reader is idle where the host overrides all its callers.
  const isUsed =
    reader.visibility === "public" ||
    program.callsNamed(reader.name).some(({ region }) => region.methods.some(runsForHost));
  return isUsed ? { reader, read: reader.site } : undefined;
}

/** The first method of the host that relies on the variable. None does if the code fills it lazily. */
function firstRead(program: Program, variable: UnsetVariable): { reader: Method; read: Site } | undefined {
  const { host, name, uses } = variable;
  const isLazy = ({ access, region }: VariableUse): boolean =>
    (access === "default" || access === "test") && !region.methods.some((method) => method.name === "initialize");
  if (uses.some(isLazy)) return undefined;
  for (const read of uses.filter(({ access }) => access === "read" || access === "mutate" || access === "update")) {
    const reader = read.region.methods.find((method) => hasAncestor(host, method.owner) && !blockerOf(host, method));
    if (reader && !expectsNil(reader, name)) return { reader, read };
  }
  return readByAttribute(program, variable);
}

function usesFor(program: Program, host: Namespace, name: string): VariableUse[] {
  return program
    .variablesNamed(name)
    .filter(({ holders, node }) => holders?.classes.some((each) => isRelated(host, each)) ?? node.kind === "call");
}

/** Whether an `initialize` keeps those behind it from running, and does not just forbid `new` or wrap an alias. */
export function endsChainOfInitializers(method: Method): boolean {
  const { replaced, owner } = method;
  if (mayPassOn(method) || onlyRaises(method)) return false;
  return !(replaced && survivesAsAlias(replaced, owner));
}

/** What an `initialize` without `super` leaves unset in one class. `subject` is how the message names it. */
export function* unsetStateIn(
  program: Program,
  host: Namespace,
  method: Method,
  subject = "This `initialize`",
): Iterable<Omit<Report, "at">> {
  const behind = initializersBehind(host, method);
  if (behind.length === 0 || !method.site) return;
  const chain = definitionsInChain(host, "initialize");
  const own = variablesSetBy(host, chain.slice(0, chain.indexOf(method) + 1));
  for (const skipped of behind) {
    if (!skipped.site || !program.graph.loadTogether(skipped.site.file, method.site.file)) continue;
    for (const [name, write] of stateSetUpBy(host, skipped).filter(([each]) => !own.assignments.has(each))) {
      const variable = { host, skipped, name, uses: usesFor(program, host, name) };
      const { reader, read } = firstRead(program, variable) ?? {};
      if (!reader || !read || survivesAsAlias(skipped, host)) continue;
      const mixing = mixingOf(host, skipped.owner) ?? mixingOf(host, method.owner);
      const sentence = `${code(name)} is set under a computed name`;
      yield {
        claim: "mistake",
        message:
          `${subject} does not call \`super\`, so ${code(methodLabel(skipped))} never runs for ${named(host)}: ` +
          `${code(name)} is nil when ${code(reader.name)} reads it.`,
        related: [
          { at: firstLineOf(write), message: `${code(name)} would be set here` },
          { at: nameOf(read), message: `${code(name)} is read here` },
          ...(mixing ? atMixing(mixing) : []),
        ],
        doubts: [
          ...doubtsAboutOtherWrites(program, variable),
          ...doubtsAboutConditions(method, skipped),
          ...(own.computed ? [{ kind: "computed-name", site: own.computed, sentence } as const] : []),
        ],
      };
    }
  }
}

/** The classes whose `new` runs an `initialize`. */
export function classesInitializedBy({ owner }: Method): Namespace[] {
  const hosts = owner.kind === "module" ? hostsOf(owner) : [owner];
  return hosts.filter(({ kind }) => kind === "class").slice(0, MAX_HOSTS);
}
