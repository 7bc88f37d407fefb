import { Table } from "../../../graph/journal/table";
import type { Namespace } from "../../../graph/namespace";
import { UNKNOWN, type Value } from "../../../graph/value";
import type { Builtins } from "../../../loader/builtins/builtin";
import { constantAt } from "../../../loader/builtins/constant-reflection";
import { newInstance } from "../../../loader/builtins/constructors";
import type { Call } from "../../../loader/call";
import { asSuperclass } from "../../../loader/declarations";
import { isolated } from "../../../loader/files";
import { callBlock, evalBlock } from "../../../loader/invoke";
import { setsUp } from "../../../loader/load-order";
import type { Loader } from "../../../loader/loader";
import { constantPath } from "../../../syntax/nodes";
import type { Site, SourceFile } from "../../../syntax/source-file";
import { nearestBase } from "../bases";
import { isInRails } from "../source";

/** The stages of `Rails.application.initialize!`. The files of config/initializers run after the second. */
const STAGES = ["before_initialize", "initializer", "to_prepare", "before_eager_load", "after_initialize"] as const;
type Stage = (typeof STAGES)[number];

/** A block that waits for its stage of the boot. */
interface Step {
  readonly stage: Stage;
  readonly call: Call;
  /** The undecided conditions under which it was registered. */
  readonly certain: boolean;
  readonly unlikely: number;
}

const RAILTIE = /^Rails::(Railtie|Engine|Application)$/;

const waitingSteps = (): Table<Step, true> => new Table();

/** `config`, `Rails.configuration`, `app.reloader` and the like. Without Rails' source, only their spelling tells. */
function isOnConfiguration({ site: { node } }: Call): boolean {
  const receiver = node.kind === "call" ? node.receiver : undefined;
  return receiver !== undefined && "name" in receiver && /^(config|configuration|[rR]eloader)$/.test(receiver.name);
}

export function isRailtie(value: Value): value is Namespace {
  return value.type === "namespace" && nearestBase(value, (name) => RAILTIE.test(name)) !== undefined;
}

function register(loader: Loader, call: Call, stage: Stage): Value | undefined {
  if (call.block?.type !== "closure" || isInRails(call.site)) return undefined;
  const { certain, unlikely } = loader.run;
  loader.state(waitingSteps).set({ stage, call, certain, unlikely }, true);
  return UNKNOWN;
}

/** `Rails.application` or `Shop::Application`. */
function isOnApplication({ receiver, site: { node } }: Call): boolean {
  const written = node.kind === "call" ? node.receiver : undefined;
  if (written?.kind !== "call") return isRailtie(receiver);
  return written.name === "application" && written.receiver !== undefined && constantPath(written.receiver) === "Rails";
}

/** An object of one of Rails' classes, whether that class was found or not. */
function instanceOfRails(loader: Loader, name: string, site: Site): Value {
  const found = constantAt(loader, loader.graph.object, name, site);
  return found.type === "namespace" ? newInstance(asSuperclass(loader, found, site), false) : UNKNOWN;
}

function runStep(loader: Loader, { stage, call }: Step): Value {
  const { receiver, block, site } = call;
  if (stage === "initializer" && receiver.type === "namespace")
    return evalBlock(loader, call, block, newInstance(receiver, false), undefined, [UNKNOWN]);
  if (stage === "to_prepare")
    return evalBlock(loader, call, block, instanceOfRails(loader, "ActiveSupport::Reloader", site), undefined, []);
  return callBlock(loader, call, block, [UNKNOWN]);
}

function runStagesUpTo(loader: Loader, last: Stage): void {
  const waiting = loader.state(waitingSteps);
  const stages = STAGES.slice(0, STAGES.indexOf(last) + 1);
  // A step may register others, and load an engine whose earlier stages have yet to run.
  const next = (): Step | undefined =>
    stages.flatMap((stage) => [...waiting.keys()].find((step) => step.stage === stage) ?? [])[0];
  for (let step = next(); step; step = next()) {
    const current = step;
    waiting.delete(step);
    isolated(loader, step.call.site.file, () => {
      loader.run.doubts = Number(!current.certain);
      loader.run.unlikely = current.unlikely;
      runStep(loader, current);
    });
  }
}

/** Runs the stages that Rails has been through by the time that it loads a file. */
export function bootBefore(loader: Loader, next: SourceFile | undefined): void {
  if (loader.state(waitingSteps).size === 0) return;
  if (!next || !setsUp(loader.index, next)) runStagesUpTo(loader, "after_initialize");
  else if (next.path.includes("/config/initializers/")) runStagesUpTo(loader, "initializer");
}

export const BOOT: Builtins = {
  initializer: (loader, call) => (isRailtie(call.receiver) ? register(loader, call, "initializer") : undefined),
  "before_initialize to_prepare before_eager_load after_initialize": (loader, call) =>
    isOnConfiguration(call) ? register(loader, call, call.name as Stage) : undefined,
  before_configuration: (loader, call) =>
    isOnConfiguration(call) ? register(loader, call, "before_initialize") : undefined,
  configure: (loader, call) => {
    // Of the files in config/environments only one runs, so what they mix in stays in doubt.
    if (!call.block || !isOnApplication(call) || call.site.file.path.includes("/config/environments/"))
      return undefined;
    const application = instanceOfRails(loader, "Rails::Application", call.site);
    return evalBlock(loader, call, call.block, application, undefined, [application]);
  },
  // Rails' own source would run the stages again, and only as far as the loader can follow it.
  "initialize!": (_, call) => (isOnApplication(call) ? UNKNOWN : undefined),
};
