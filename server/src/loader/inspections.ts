import { findEntry } from "../graph/method-lookup";
import type { Namespace } from "../graph/namespace";
import type { Inspection } from "../graph/trace";
import { exactText, truthOf } from "../graph/value";
import type { Site } from "../syntax/source-file";
import type { Call } from "./call";
import type { Loader } from "./loader";

/** Ruby's methods that take the name of a method of the receiver's instances, or of the receiver itself. */
const NAMES_INSTANCE_METHOD =
  /^((public_)?instance_method|((public|protected|private)_)?method_defined\?|public|protected|private|module_function)$/;
const NAMES_CLASS_METHOD = /^((public_|singleton_)?method|respond_to\?|(public|private)_class_method)$/;
const LISTS_METHODS = /^(((public|protected|private)_)?instance|singleton)_methods$/;

/** Notes that code asked a class or module for something that it did not have at that moment. */
export function noteInspection(
  loader: Loader,
  site: Site,
  inspection: Pick<Inspection, "kind" | "holder" | "call" | "name">,
): void {
  loader.graph.trace.inspections.add(loader.occurrence(site, inspection));
}

/** Outside any hook or macro, the order of the lines is plain to see, so lists that are made there are not noted. */
function noteList(loader: Loader, { name: call, args: [inherit], site }: Call, receiver: Namespace): void {
  if (!loader.run.cause) return;
  const onClass = call === "singleton_methods";
  const ownOnly = onClass || (inherit !== undefined && truthOf(inherit) === false);
  const holder = onClass ? receiver.singleton : receiver;
  noteInspection(loader, site, { kind: ownOnly ? "own-methods" : "all-methods", holder, call, name: undefined });
}

/** Notes a call of one of Ruby's own methods, if it lists methods or asks for something that is not there. */
export function noteReflection(loader: Loader, call: Call): void {
  const { receiver, name: called, args, site } = call;
  if (receiver.type !== "namespace" || receiver.origin === "unresolved") return;
  if (LISTS_METHODS.test(called)) return noteList(loader, call, receiver);
  const name = exactText(args[0]);
  if (name === undefined) return;
  if (called === "const_defined?" && loader.run.cause && !receiver.constant(name))
    return noteInspection(loader, site, { kind: "constant", holder: receiver, call: called, name });
  if (!NAMES_INSTANCE_METHOD.test(called) && !NAMES_CLASS_METHOD.test(called)) return;
  const holder = NAMES_CLASS_METHOD.test(called) ? receiver.singleton : receiver;
  if (!findEntry(holder, name)) noteInspection(loader, site, { kind: "method", holder, call: called, name });
}
