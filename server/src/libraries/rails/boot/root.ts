import { posix } from "node:path";
import { exactText, string, type Value } from "../../../graph/value";
import type { Builtins } from "../../../loader/builtins/builtin";
import { type Call, derive } from "../../../loader/call";
import { dispatch } from "../../../loader/dispatch";
import type { Loader } from "../../../loader/loader";
import { isRailtie } from "./steps";

const APPLICATION_FILE = "/config/application.rb";

/** The strings that stand for a Pathname. Wherever the loader follows a path, Ruby takes either. */
const pathnames = new WeakSet<Value>();

function pathname(path: string): Value {
  const value = string(posix.normalize(path));
  pathnames.add(value);
  return value;
}

/** The folders of the project's applications, the deepest first. For `Loader.state`. */
export function applicationRoots({ index }: Loader): string[] {
  return index.files
    .filter(({ path }) => path.endsWith(APPLICATION_FILE))
    .map(({ path }) => path.slice(0, -APPLICATION_FILE.length))
    .sort((a, b) => b.length - a.length);
}

function rootOf(loader: Loader, { receiver, site }: Call): string | undefined {
  if (receiver.type === "namespace" && receiver.name === "Rails")
    return loader.state(applicationRoots).find((root) => site.file.path.startsWith(`${root}/`));
  // An engine lies around the lib/ that declares it.
  const railtie = receiver.type === "instance" ? receiver.instanceOf : receiver;
  const file = isRailtie(railtie) ? railtie.declarations[0]?.file : undefined;
  return file?.role === "project" ? /^(.*)\/(lib\/|config\/application\.rb$)/.exec(file.path)?.[1] : undefined;
}

function joined({ receiver, args }: Call): string | undefined {
  const parts = [receiver, ...args].map(exactText);
  return pathnames.has(receiver) && parts.every((part) => part !== undefined) ? parts.join("/") : undefined;
}

/** `Rails.root`, from which initializers find the files that they load. */
export const ROOT: Builtins = {
  root: (loader, call) => {
    const root = call.args.length === 0 ? rootOf(loader, call) : undefined;
    if (root === undefined) return undefined;
    return pathname(root);
  },
  "join + /": (_, call) => {
    const path = joined(call);
    return path === undefined ? undefined : pathname(path);
  },
  glob: (loader, call) => {
    const pattern = joined(call);
    if (pattern === undefined) return undefined;
    return dispatch(loader, derive(call, loader.graph.core("Dir"), "glob", [string(pattern)], call.block));
  },
};
