import type { Report } from "../../evidence/finding";
import { doubtsAboutConditions } from "../../evidence/load-doubts";
import { firstLineOf } from "../../evidence/locations";
import { hasAncestor } from "../../graph/ancestors";
import { methodLabel } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { mixingOf } from "../../semantics/chains/sides";
import { owningStoreOf, type Store, storesIn, writersOf } from "../../semantics/collisions/own-variables";
import { libraryOf } from "../../semantics/collisions/related-mixins";
import { isInLibrary } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { onePerPlace } from "../reports";
import type { Rule } from "../rule";
import { atMixing, code, named } from "../wording";
import { type Rival, rivalsOf } from "./mixin-ivar-collision/rivals";

const MAX_SHOWN = 4;

function label({ method }: Store): string {
  return code(methodLabel(method));
}

function describe(own: Store, { store, host }: Rival): string {
  const variable = code(own.use.name);
  const keeps = `${label(own)} ${own.memoises ? "memoises its value in" : "keeps its state in"} ${variable}`;
  const shared = host
    ? `${named(host)} has one ${variable} for all of its ancestors`
    : `A view has one ${variable} for all of its helpers, and starts with the controller's`;
  return `${keeps}, and ${label(store)} assigns something else to it. ${shared}, so one gets the other's value.`;
}

function collisionReport(program: Program, own: Store, rivals: readonly Rival[], at: Store): Report | undefined {
  const [first] = rivals;
  if (!first) return undefined;
  const mixing = first.host && mixingOf(first.host, own.method.owner);
  const stores = [own, ...rivals.slice(0, MAX_SHOWN).map(({ store }) => store)].filter((each) => each.use !== at.use);
  return {
    claim: "mistake",
    at: firstLineOf(at.use),
    message: describe(own, first),
    related: [
      ...stores.map((each) => ({ at: firstLineOf(each.use), message: `${label(each)} assigns it here` })),
      ...(mixing ? atMixing(mixing) : []),
    ],
    doubts: mixing ? doubtsAboutConditions(mixing) : [],
  };
}

/** Two mixins that each own the variable are one cause, which is reported at the later one. */
function isReportedAtRival(program: Program, own: Store, { store: { method, use } }: Rival): boolean {
  if (method.owner.kind !== "module" || isInLibrary(use) || method.time < own.method.time) return false;
  const theirs = owningStoreOf(program, method.owner, use.name);
  return theirs !== undefined && rivalsOf(program, theirs, [own.method.owner]).length > 0;
}

function mixinReport(program: Program, store: Store): Report | undefined {
  const { name } = store.use;
  if (owningStoreOf(program, store.method.owner, name)?.use !== store.use) return undefined;
  const rivals = rivalsOf(program, store, writersOf(program, name));
  return collisionReport(
    program,
    store,
    rivals.filter((rival) => !isReportedAtRival(program, store, rival)),
    store,
  );
}

function gemMixinsOf(program: Program, host: Namespace, name: string): Namespace[] {
  return writersOf(program, name).filter(
    (writer) => writer.kind === "module" && libraryOf(writer) !== undefined && hasAncestor(host, writer),
  );
}

/** Where the mixin is a gem's, the host's first assignment is reported. */
function hostReports(program: Program, store: Store): (Report | undefined)[] {
  const { owner } = store.method;
  return gemMixinsOf(program, owner, store.use.name).map((mixin) => {
    const own = owningStoreOf(program, mixin, store.use.name);
    const rivals = own ? rivalsOf(program, own, [owner]) : [];
    return own && rivals[0]?.store.use === store.use ? collisionReport(program, own, rivals, store) : undefined;
  });
}

export const mixinIvarCollision: Rule = {
  id: "mixin-ivar-collision",
  explanation: {
    summary: "A mixin keeps its state in an instance variable that its host or another mixin uses for something else",
    reports:
      "An `@x` that a mixin memoises, or sets and goes on to use, where a host, its superclass or subclass, or an unrelated mixin assigns something else: " +
      "a value of another class, one that lacks a method which the other side calls, or a memo or list of its own under another name. " +
      "A controller counts as a host of the view's helpers. If the mixin is a gem's, the host's assignment is reported.",
    why:
      "Instance variables belong to the object, and not to the class or module whose code names them. " +
      "All ancestors of an object share one `@x`, and `||=` keeps whatever it finds there. Rails copies a controller's variables to its view.",
    example: `module Audited
  def audit(event) = history << event
  def history = @entries ||= []
end

class Ledger
  include Audited

  def initialize
    @entries = [10, 20]
  end

  def total = @entries.sum
end

ledger = Ledger.new
ledger.audit("opened")
ledger.total
`,
    useInstead: `module Audited
  def audit(event) = history << event
  def history = @audited_history ||= []
end

class Ledger
  include Audited

  def initialize
    @entries = [10, 20]
  end

  def total = @entries.sum
end

ledger = Ledger.new
ledger.audit("opened")
ledger.total
`,
    leavesAlone:
      "A variable that the mixin only reads, or sets for its host to read. A host that resets it to `nil`, overrides the memoising method, " +
      "or gives it a value of the same class or one that can stand in. Two values of which the code shows nothing, unless both are memos.",
  },

  check(file, program) {
    const inMixins = storesIn(
      program,
      file,
      (name, owner) => owner.kind === "module" && writersOf(program, name).length > 1,
    );
    const inHosts = storesIn(program, file, (name, owner) => gemMixinsOf(program, owner, name).length > 0);
    return onePerPlace([
      ...inMixins.map((store) => mixinReport(program, store)),
      ...inHosts.flatMap((store) => hostReports(program, store)),
    ]);
  },
};
