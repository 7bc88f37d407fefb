import type { CallNode } from "../../../syntax/nodes";
import type { Site, SourceFile } from "../../../syntax/source-file";
import { descendants } from "../../../syntax/walk";

/** What an application's configuration decides about its callbacks. */
export interface CallbackSettings {
  /** The version given to `config.load_defaults`, or 0. */
  readonly defaults: number;
  /** Whether `after_commit` and `after_rollback` run in the order of their definition, and not in reverse. */
  readonly commitsInOrder: Setting;
  readonly belongsToIsRequired: Setting;
  readonly protectsFromForgery: Setting;
}

export interface Setting {
  readonly isOn: boolean;
  /** The assignment or the `load_defaults` that decides it. */
  readonly site: Site | undefined;
}

/** The files that configure an application in production, in the order in which Rails loads them. */
const CONFIGURATION = [
  /\/config\/application\.rb$/,
  /\/config\/environments\/production\.rb$/,
  /\/config\/initializers\/.+\.rb$/,
];

/** The files of the outermost application: an engine keeps another one in its tests. */
function configurationFiles(files: readonly SourceFile[]): SourceFile[] {
  const found = CONFIGURATION.flatMap((pattern) => files.filter(({ path }) => pattern.test(path)));
  const rootOf = ({ path }: SourceFile): string => path.slice(0, path.lastIndexOf("/config/"));
  const [root] = found.map(rootOf).sort((a, b) => a.length - b.length);
  return found.filter((file) => rootOf(file) === root);
}

function lastCall(files: readonly SourceFile[], name: string): Site<CallNode> | undefined {
  return files
    .filter(({ outline }) => outline.strings.includes(name))
    .flatMap((file) =>
      descendants(file.unit(0)).flatMap((node) => (node.kind === "call" && node.name === name ? { file, node } : [])),
    )
    .at(-1);
}

/** A version that is computed, such as `Rails::VERSION::STRING.to_f`, is taken for a current one. */
function versionIn({ args: [version] }: CallNode): number {
  return version?.kind === "number" || version?.kind === "string" ? Number.parseFloat(version.text) : 8;
}

export function readCallbackSettings(projectFiles: readonly SourceFile[]): CallbackSettings {
  const files = configurationFiles(projectFiles);
  const loadDefaults = lastCall(files, "load_defaults");
  const defaults = loadDefaults ? versionIn(loadDefaults.node) : 0;
  const setting = (name: string, defaultSince: number): Setting => {
    const site = lastCall(files, `${name}=`);
    const value = site?.node.args[0]?.kind;
    const isLiteral = value === "true" || value === "false";
    return isLiteral ? { isOn: value === "true", site } : { isOn: defaults >= defaultSince, site: loadDefaults };
  };
  return {
    defaults,
    commitsInOrder: setting("run_after_transaction_callbacks_in_order_defined", 7.1),
    belongsToIsRequired: setting("belongs_to_required_by_default", 5),
    protectsFromForgery: setting("default_protect_from_forgery", 5.2),
  };
}
