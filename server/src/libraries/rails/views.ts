import { hasAncestor } from "../../graph/ancestors";
import type { Graph } from "../../graph/graph";
import type { Namespace } from "../../graph/namespace";
import { append, type MacroCall } from "../../graph/trace";
import { exactText, type Value } from "../../graph/value";
import { constantAt } from "../../loader/builtins/constant-reflection";
import { namesIn } from "../../loader/builtins/definitions";
import { spread } from "../../loader/call";
import { asSuperclass } from "../../loader/declarations";
import { isolated } from "../../loader/files";
import { spelling, underscore } from "../../loader/inflections";
import type { Loader } from "../../loader/loader";
import type { Site } from "../../syntax/source-file";
import { loadStandIn } from "./active-support/load-hooks";
import { ownClassesBelow } from "./bases";
import { type Helper, helpersOf, turnsOffAllHelpers } from "./helpers";
import { defineMade, includeSilently } from "./macros/generated-methods";
import { railsNameOf } from "./names";
import { isInRails } from "./source";
import { routesGap } from "./url-helpers";

const BASES = /^Action(Controller|Mailer)::Base$/;

/** Whether config/application.rb leaves `config.action_controller.include_all_helpers` on. */
function includesAllHelpers({ index }: Loader, root: string): boolean {
  const file = index.at(`${root}/config/application.rb`);
  return !file || !turnsOffAllHelpers(file);
}

/** The class of a controller's `helpers`, once loading has ended. */
export function viewClassOf(graph: Graph, controller: Namespace): Namespace | undefined {
  const own = graph.trace.viewClasses.get(controller)?.[0];
  return own ?? (controller.superclass && viewClassOf(graph, controller.superclass));
}

/** What a controller's view class is made of. */
interface ViewParts {
  readonly site: Site;
  /** The view class of its superclass. */
  readonly inherited: Namespace | undefined;
  readonly modules: readonly Namespace[];
  /** The calls of `helper_method` and its kin. */
  readonly forwarders: readonly MacroCall[];
}

/** Builds the classes of the objects that templates and helpers run on. */
class Views {
  /** For each controller or mailer; undefined while it has no helpers. */
  private readonly classes = new Map<Namespace, Namespace | undefined>();
  private readonly bySpelling = new Map<string, Namespace[]>();

  constructor(
    private readonly loader: Loader,
    private readonly helpers: readonly Helper[],
  ) {
    for (const { path, module } of helpers) append(this.bySpelling, spelling(path), module);
  }

  /** A controller that adds no helper to those of its superclass shares that one's view class. */
  viewOf(controller: Namespace): Namespace | undefined {
    const { superclass, declarations } = controller;
    const [site] = declarations;
    if (!superclass || !site || BASES.test(railsNameOf(controller))) return undefined;
    if (!this.classes.has(controller)) this.classes.set(controller, this.build(controller, superclass, site));
    return this.classes.get(controller);
  }

  private build(controller: Namespace, superclass: Namespace, site: Site): Namespace | undefined {
    const { loader } = this;
    const calls = loader.graph.trace.macroCalls.get(controller) ?? [];
    const inherited = calls.some(({ name }) => name === "clear_helpers") ? undefined : this.viewOf(superclass);
    const named = calls.filter(({ name }) => name === "helper").flatMap(({ args }) => args.flatMap(spread));
    const modules = [
      ...this.named(`${underscore(controller.name ?? "").replace(/_controller$/, "")}_helper`),
      ...(this.getsAllHelpers(superclass, site) ? this.helpersBeside(site) : []),
      ...named.flatMap((value) => this.modulesFor(value, site)),
    ].filter((module) => !inherited || !hasAncestor(inherited, module));
    const forwarders = calls.filter(({ name }) => name === "helper_method" || name === "add_flash_types");
    if (modules.length + forwarders.length === 0) return inherited;
    const inputs = ["view", site, inherited, ...modules, ...forwarders];
    loader.step(controller, inputs, () =>
      isolated(loader, site.file, () => this.create(controller, { site, inherited, modules, forwarders })),
    );
    return viewClassOf(loader.graph, controller);
  }

  private create(controller: Namespace, { site, inherited, modules, forwarders }: ViewParts): void {
    const { loader } = this;
    const view = loader.graph.createNamespace("class", "implied");
    view.name = `${controller.label}.view_context_class`;
    loader.graph.trace.viewClasses.add(controller, view);
    view.inheritFrom(inherited ?? this.base(site));
    if (!inherited) view.addGap(routesGap(site));
    for (const module of modules) this.include(view, module, new Set());
    for (const { name, args, site: at } of forwarders)
      defineMade(loader, view, [{ home: "instance", names: namesIn(args) }], name, at);
  }

  /** A Concern brings the Concerns that it includes, ahead of itself. */
  private include(view: Namespace, module: Namespace, seen: Set<Namespace>): void {
    if (seen.has(module)) return;
    seen.add(module);
    for (const { mixin } of this.loader.graph.trace.concerns.get(module)?.dependencies ?? [])
      this.include(view, mixin, seen);
    includeSilently(this.loader, view, module);
  }

  private base(site: Site): Namespace {
    const { loader } = this;
    const base = asSuperclass(loader, constantAt(loader, loader.graph.object, "ActionView::Base", site), site);
    loadStandIn(loader, base);
    return base;
  }

  private getsAllHelpers(superclass: Namespace, { file }: Site): boolean {
    const root = /^(.*)\/app\/controllers\//.exec(file.path)?.[1];
    return superclass.name === "ActionController::Base" && root !== undefined && includesAllHelpers(this.loader, root);
  }

  private helpersBeside({ file }: Site): Namespace[] {
    return this.helpers.filter(({ root }) => file.path.startsWith(`${root}/app/`)).map(({ module }) => module);
  }

  private named(path: string): Namespace[] {
    return this.bySpelling.get(spelling(path)) ?? [];
  }

  /** `helper CardsHelper`, `helper :cards` or `helper :all`. */
  private modulesFor(value: Value, site: Site): Namespace[] {
    if (value.type === "namespace") return value.kind === "module" ? [value] : [];
    const name = exactText(value) ?? "";
    return name === "all" ? this.helpersBeside(site) : this.named(`${underscore(name)}_helper`);
  }
}

/** Mixes the project's helpers into view classes, as Rails does when a controller or mailer first renders. */
export function addViews(loader: Loader): void {
  const { graph } = loader;
  const controllers = ownClassesBelow(graph, (name) => BASES.test(name)).filter(({ site }) => !isInRails(site));
  if (controllers.length === 0) return;
  const views = new Views(loader, helpersOf(graph));
  for (const { subclass } of controllers) views.viewOf(subclass);
}
