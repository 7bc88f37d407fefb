import { type Ancestor, explainAncestors, gapsOf } from "../../graph/ancestors";
import type { Gap } from "../../graph/gap";
import type { Method, Visibility } from "../../graph/method";
import { definitionsInChain, findEntry } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { railsHas } from "../../libraries/rails/names";
import { isOfColumn } from "../../libraries/rails/schema/known-columns";
import { inProject } from "../../semantics/loading/origins";
import { bearsOn } from "../../semantics/loading/reach";
import type { Program } from "../../semantics/program";
import { type Site, type SourceFile, visibleSite } from "../../syntax/source-file";
import { declarationOf } from "../places";
import { mixinOfEntry, mixinThatRan, projectSiteOf } from "./origins";

export type MemberSide = "instance" | "class";

/** One definition of a method in one of the two chains of a class or module. */
export interface ChainMember {
  readonly method: Method;
  readonly side: MemberSide;
  /** The mixin or class that gives it. For what a concern's `included` block defines on its host, that concern. */
  readonly from: Namespace;
  /** The `def`, or the call of the macro that made it. */
  readonly site: Site | undefined;
  readonly visibility: Visibility;
  /** The definition that a lookup meets just before this one, or that overwrote it. The winner has none. */
  readonly overriddenBy: Method | undefined;
  /** The definition that its `super` goes to. */
  readonly overrides: Method | undefined;
}

export interface Selection {
  /** Whether to list the methods of libraries and of Ruby itself as well. */
  readonly libraries: boolean;
  /** Whether to list the many methods that come with each attribute or association, such as `title_was`. */
  readonly accessories?: boolean;
}

function isCallable({ body }: Method): boolean {
  return body.kind !== "undefined" && body.kind !== "inherited";
}

/** The methods of one class or module that the project writes, or makes with a macro. */
function findProjectMethods(_: Program, owner: Namespace): Method[] {
  return [...owner.methods.values()].filter((method) => isCallable(method) && projectSiteOf(method));
}

export function lookupOf(subject: Namespace, side: MemberSide): Namespace {
  return side === "class" ? subject.singleton : subject;
}

/** A module may stand in a chain twice. Its first entry is the one that counts. */
function distinctEntries(lookup: Namespace): Ancestor[] {
  const seen = new Set<Namespace>();
  return explainAncestors(lookup).filter(({ namespace }) => !seen.has(namespace) && seen.add(namespace));
}

/** One of the two chains of a class or module, as the application has it. */
class SideOfClass {
  private readonly lookup: Namespace;
  private readonly home: SourceFile | undefined;

  constructor(
    private readonly program: Program,
    subject: Namespace,
    private readonly side: MemberSide,
  ) {
    this.lookup = lookupOf(subject, side);
    this.home = declarationOf(subject)?.file;
  }

  /** The members among some methods of each ancestor, in lookup order. */
  members(methodsOf: (owner: Namespace) => readonly Method[]): ChainMember[] {
    return distinctEntries(this.lookup).flatMap((entry) =>
      methodsOf(entry.namespace).flatMap((method) => this.membersFor(method, entry)),
    );
  }

  /** A method and the definitions that it overwrote, latest first. What only a test or a script defines is left out. */
  private versionsOf(method: Method | undefined): Method[] {
    if (!method) return [];
    const site = isOfColumn(method) ? undefined : projectSiteOf(method);
    const counts = !site || !this.home || bearsOn(this.program, visibleSite(site).file, this.home);
    return [...(counts ? [method] : []), ...this.versionsOf(method.replaced)];
  }

  private membersFor(latest: Method, entry: Ancestor): ChainMember[] {
    const { lookup, side } = this;
    const versions = this.versionsOf(latest);
    const [method] = versions;
    if (!method || !isCallable(method)) return [];
    const chain = definitionsInChain(lookup, method.name).flatMap((each) => this.versionsOf(each).slice(0, 1));
    const place = chain.indexOf(method);
    const next = chain[place + 1];
    const describe = (definition: Method, overriddenBy: Method | undefined): ChainMember => ({
      method: definition,
      side,
      from: mixinThatRan(definition.cause) ?? mixinOfEntry(entry),
      site: projectSiteOf(definition) ?? definition.site,
      visibility: definition.visibility,
      overriddenBy,
      overrides: definition === method && next && isCallable(next) ? next : undefined,
    });
    const overwritten = versions.flatMap((each, index) => {
      const later = versions[index - 1];
      const isOtherCode = later && isCallable(each) && each.site?.node !== later.site?.node;
      return isOtherCode && inProject(each.site) ? [describe(each, later)] : [];
    });
    // `private :x` in a subclass sets the visibility of a method that it inherits.
    const first = findEntry(lookup, method.name);
    const { visibility } = first?.body.kind === "inherited" && place === 0 ? first : method;
    return [{ ...describe(method, chain[place - 1]), visibility }, ...overwritten];
  }
}

/** Every definition on both sides of a class or module, in lookup order. */
export function membersOf(program: Program, subject: Namespace, { libraries, accessories }: Selection): ChainMember[] {
  const isWanted = ({ body }: Method): boolean => accessories || body.kind !== "generated" || !body.accessory;
  const methodsOf = (owner: Namespace): Method[] =>
    (libraries ? [...owner.methods.values()] : program.memo(findProjectMethods, owner)).filter(isWanted);
  return (["instance", "class"] as const).flatMap((side) => new SideOfClass(program, subject, side).members(methodsOf));
}

/** Every definition of one name on one side, those of libraries too, in the order in which `super` goes through them. */
export function membersNamed(program: Program, subject: Namespace, side: MemberSide, name: string): ChainMember[] {
  return new SideOfClass(program, subject, side).members(({ methods }) => {
    const method = methods.get(name);
    return method ? [method] : [];
  });
}

/** The macro that made a member, if no `def` of the project did. */
export function makerOf({ method, site }: ChainMember): string | undefined {
  if (method.body.kind === "generated") return method.body.macro;
  return site?.node.kind === "call" ? site.node.name : undefined;
}

/** What was not followed in the project's own part of both chains, and so may hide members or callbacks. */
export function gapsInMembers(subject: Namespace): Gap[] {
  // Those of Rails' class methods that make anything are modelled, so `wrap_parameters :card` hides nothing.
  const isSettingOfRails = ({ reason, subject: name = "" }: Gap): boolean =>
    reason === "macro" && railsHas(subject.singleton, name) !== undefined;
  return [...gapsOf(subject), ...gapsOf(subject.singleton)].filter(
    (gap) => inProject(gap.site) && !isSettingOfRails(gap),
  );
}
