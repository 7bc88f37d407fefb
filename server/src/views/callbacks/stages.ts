import { rootCause } from "../../graph/context";
import { findEntry, findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { MacroCall } from "../../graph/trace";
import type { Callback } from "../../libraries/rails/callbacks/callback";
import {
  callbackStages,
  callsUpTheHierarchy,
  runsForAction,
  type Stage,
} from "../../libraries/rails/callbacks/run-order";
import { type CallbackSettings, readCallbackSettings } from "../../libraries/rails/callbacks/settings";
import { inProject } from "../../semantics/loading/origins";
import { bearsOn } from "../../semantics/loading/reach";
import type { Program } from "../../semantics/program";
import type { Site } from "../../syntax/source-file";
import { mixinThatRan, projectSiteOf } from "../members/origins";
import { firstHostOf } from "../mixings";
import { declarationOf } from "../places";

function findSettings({ files }: Program): CallbackSettings {
  return readCallbackSettings(files);
}

function findStages(program: Program, klass: Namespace): Stage[] {
  const settings = program.memo(findSettings, undefined);
  const home = declarationOf(klass)?.file;
  // What a test or a script adds to a class is nothing to the application.
  const counts = ({ site, cause }: MacroCall): boolean =>
    !home || bearsOn(program, (cause ? rootCause(cause).site : site).file, home);
  return callbackStages(callsUpTheHierarchy(program.graph, klass, settings).filter(counts), settings);
}

export function stagesOf(program: Program, klass: Namespace): readonly Stage[] {
  return program.memo(findStages, klass);
}

/** The concern whose `included` block or hook made a macro's call, or else the class that made it. */
export function authorOf({ cause, host }: MacroCall): Namespace {
  return mixinThatRan(cause) ?? host;
}

/** The line of the project that made a macro's call, if need be through a library's macro. */
export function siteOfCall(call: MacroCall): Site {
  return projectSiteOf(call) ?? call.site;
}

/** The stages with only some of their callbacks, and without those that are then empty. */
export function narrowStages(stages: readonly Stage[], keep: (callback: Callback) => boolean): Stage[] {
  return stages
    .map((stage) => ({
      ...stage,
      callbacks: stage.callbacks.filter(keep),
      dropped: stage.dropped.filter(({ callback }) => keep(callback)),
    }))
    .filter(({ callbacks, dropped }) => callbacks.length + dropped.length > 0);
}

/** Whether a controller or a mailer serves a method as an action. */
function isAction(klass: Namespace, name: string): boolean {
  return findEntry(klass, name)?.visibility === "public" && inProject(findMethod(klass, name)?.site);
}

/** The callbacks around one action of a controller. */
export function stagesForAction(program: Program, klass: Namespace, action: string): Stage[] {
  if (!isAction(klass, action)) return [];
  return narrowStages(stagesOf(program, klass), (each) => each.event === "action" && runsForAction(each, action));
}

/** The callbacks of a class; or those that a module gives its hosts, going by the first. */
export function stagesFor(program: Program, subject: Namespace): readonly Stage[] {
  if (subject.kind === "class") return stagesOf(program, subject);
  const host = firstHostOf(subject);
  return host ? narrowStages(stagesOf(program, host), ({ call }) => authorOf(call) === subject) : [];
}
