import type { Graph } from "../../graph/graph";
import type { Namespace } from "../../graph/namespace";
import { spelling, underscore } from "../../loader/inflections";
import type { CallNode, Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { descendsFromBase } from "./bases";
import arities from "./helper-arities.json";

const HELPER_FILE = /^(.*)\/app\/helpers\/(.*_helper)\.rb$/;

/** A module of app/helpers. */
export interface Helper {
  readonly module: Namespace;
  readonly root: string;
  /** Its path below that folder, by which Rails sorts helpers and `helper :name` finds them. */
  readonly path: string;
}

/** The project's helpers, in the order in which Rails includes them. */
export function helpersOf(graph: Graph): Helper[] {
  const helpers: Helper[] = [];
  for (const module of graph.namespaces) {
    for (const { file } of module.kind === "module" ? module.declarations : []) {
      const [, root, path] = (file.role === "project" && HELPER_FILE.exec(file.path)) || [];
      if (root !== undefined && path !== undefined && spelling(underscore(module.name ?? "")) === spelling(path))
        helpers.push({ module, root, path });
    }
  }
  return helpers.sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
}

/** Whether a file of the configuration has `config.action_controller.include_all_helpers = false`. */
export function turnsOffAllHelpers(file: SourceFile): boolean {
  const turnsOff = (node: Node): boolean =>
    node.kind === "call" && node.name === "include_all_helpers=" && node.args[0]?.kind === "false";
  return file.text.includes("include_all_helpers") && contains(file.unit(0), turnsOff);
}

/** Whether a method of Rails gives the object that helpers run on, as in `helpers.truncate(text)`. */
export function returnsView(name: string): boolean {
  return name === "helpers" || name === "view_context";
}

/** Whether Rails copies the instance variables of an object to the view that it renders. */
export function rendersViews(namespace: Namespace): boolean {
  return descendsFromBase(namespace, "ActionController::Base") || descendsFromBase(namespace, "ActionMailer::Base");
}

/** What the table says of one of Rails' own helpers. scripts/rails/reflect-helpers.rb writes it. */
export interface RailsHelper {
  readonly arity: { readonly least: number; readonly most: number };
  /** The most arguments that Rails' other helpers pass to it, if any of them calls it. */
  readonly isGiven: number | undefined;
}

function byName(groups: Readonly<Record<string, string>>): Map<string, string> {
  return new Map(Object.entries(groups).flatMap(([key, names]) => names.split(" ").map((name) => [name, key])));
}

const TAKES = byName(arities.takes);
const IS_GIVEN = byName(arities.isGiven);

export function railsHelperNamed(name: string): RailsHelper | undefined {
  const [least, most] = TAKES.get(name)?.split("..") ?? [];
  if (least === undefined) return undefined;
  return {
    arity: { least: Number(least), most: most ? Number(most) : Infinity },
    isGiven: IS_GIVEN.has(name) ? Number(IS_GIVEN.get(name)) : undefined,
  };
}

/** `params[:id]` */
export function isRequestParameter({ name, receiver }: CallNode): boolean {
  return name === "[]" && receiver?.kind === "call" && receiver.name === "params" && !receiver.receiver;
}

/** `before_action` and its kin, whose methods set the variables that templates read. */
export function isCallbackMacro(name: string): boolean {
  return /^(prepend_|append_)?(before|after|around)_/.test(name);
}
