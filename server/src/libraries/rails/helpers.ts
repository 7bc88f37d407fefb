import type { Graph } from "../../graph/graph";
import type { Namespace } from "../../graph/namespace";
import { spelling, underscore } from "../../loader/inflections";
import type { Node } from "../../syntax/nodes";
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
  const helpers = graph.namespaces.flatMap((module) =>
    module.declarations.flatMap(({ file }) => {
      const [, root, path] = (file.role === "project" && module.kind === "module" && HELPER_FILE.exec(file.path)) || [];
      if (root === undefined || path === undefined) return [];
      return spelling(underscore(module.name ?? "")) === spelling(path) ? [{ module, root, path }] : [];
    }),
  );
  return helpers.sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
}

/** Whether a file of the configuration has `config.action_controller.include_all_helpers = false`. */
export function turnsOffAllHelpers(file: SourceFile): boolean {
  const turnsOff = (node: Node): boolean =>
    node.kind === "call" && node.name === "include_all_helpers=" && node.args[0]?.kind === "false";
  return file.text.includes("include_all_helpers") && contains(file.unit(0), turnsOff);
}

/** Whether templates run on the instances of a class. */
export function isViewClass(namespace: Namespace): boolean {
  return descendsFromBase(namespace, "ActionView::Base");
}

/** Whether Rails copies the instance variables of an object to the view that it renders. */
export function rendersViews(namespace: Namespace): boolean {
  return descendsFromBase(namespace, "ActionController::Base") || descendsFromBase(namespace, "ActionMailer::Base");
}

const ARITIES = new Map(
  Object.entries(arities).flatMap(([range, names]) => {
    const [least, most] = range.split("..");
    return names.split(" ").map((name) => [name, { least: Number(least), most: most ? Number(most) : Infinity }]);
  }),
);

/** How many arguments one of Rails' own helpers takes. scripts/rails/reflect-helpers.rb writes the table. */
export function arityOfRailsHelper(name: string): { least: number; most: number } | undefined {
  return ARITIES.get(name);
}
