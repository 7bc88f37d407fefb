import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { subjectOf } from "../../semantics/chains/sides";
import { hostsOf, type Selves } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { changeInPlace } from "../../semantics/state/in-place-changes";
import { overlap, selvesOfMethod } from "../../semantics/state/instance-variables";
import { literalName } from "../../syntax/nodes";
import { commentsOnArgument, removeArguments } from "../editing/arguments";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { type Code, paragraphs } from "../editing/code";
import { makeFix } from "../editing/edits";
import { hookOfMethod } from "../editing/hooks";
import { commentsOf } from "../editing/moves";
import { UNSAFE } from "../safety/proof";

/** Code that reads a class-level `@x`: the variable in a method, or an `attr_reader`, which has no `use`. */
export interface InheritedRead {
  readonly name: string;
  readonly methods: readonly Method[];
  readonly use: VariableUse | undefined;
}

/** The body of a reader that asks the superclass where the class has no value of its own. */
export function superclassFallback(reader: Pick<Method, "name" | "visibility">, variable: string, guard = ""): Code {
  const { name, visibility } = reader;
  const inherited =
    visibility === "public"
      ? `superclass.${name} if ${guard}superclass.respond_to?(:${name})`
      : `superclass.send(:${name}) if ${guard}superclass.respond_to?(:${name}, true)`;
  // `||` would take a subclass's own `false` or `nil` for no value at all.
  return [`return ${variable} if defined?(${variable})`, "", inherited];
}

/** Puts a `def` in the place of the reader that an `attr_*` defines. Its writer and its other names stay. */
export function replacingReader({ site, name }: Method, code: Code): Step[] {
  const place = site && enclosingStatement(site);
  if (site?.node.kind !== "call" || site.node.receiver || place?.statement !== site.node) return [undefined];
  const { file, node } = site;
  const argument = node.args.find((each) => literalName(each) === name);
  if (!argument) return [undefined];
  const writer = node.name === "attr_accessor" ? [`attr_writer ${file.slice(argument)}`] : [];
  const accessors = paragraphs([writer, [`def ${name}`, code, "end"]]);
  if (node.args.length === 1)
    return [{ ...place, kind: "replace", code: [...commentsOf(place.body, node), ...accessors] }];
  const comments = commentsOnArgument({ file, node }, argument);
  return [
    ...removeArguments({ file, node }, [argument]),
    { ...place, kind: "after", code: [...comments, ...accessors] },
  ];
}

function fallbackFix({ name, use }: InheritedRead, reader: Method): Fix[] {
  // A module that is extended has no superclass.
  const mayBeModule = hostsOf(reader.owner).some((host) => subjectOf(host).kind === "module");
  const code = superclassFallback(reader, name, mayBeModule ? "is_a?(Class) && " : "");
  const title = `Fall back on the superclass's \`${name}\``;
  if (!use) return makeFix(title, UNSAFE, editsFor(replacingReader(reader, code)));
  const place = enclosingStatement(use);
  if (place?.statement !== use.node || place.body.owner.kind !== "def" || place.body.statements.at(-1) !== use.node)
    return [];
  if (
    use.file.unit(use.unit).parameters.some(({ role, value }) => role === "required" || (role === "keyword" && !value))
  )
    return [];
  return makeFix(
    title,
    UNSAFE,
    editsFor([{ ...place, kind: "replace", code: [...commentsOf(place.body, use.node), ...code] }]),
  );
}

/** Adds a statement to the `inherited` hook beside a class method, or makes that hook. */
function inInheritedHook({ owner, site }: Method, write: (subclass: string) => string): Step {
  const existing = owner.methods.get("inherited");
  if (existing) {
    const hook = hookOfMethod(existing);
    return hook && { body: hook.body, along: hook.renames, kind: "end", code: [write(hook.host)] };
  }
  const place = site && enclosingStatement(site);
  if (!place || (site.node.kind === "call" && (site.node.receiver || !site.node.name.startsWith("attr"))))
    return undefined;
  const prefix = site.node.kind === "def" && site.node.target ? "self." : "";
  return { ...place, kind: "after", code: [`def ${prefix}inherited(subclass)`, ["super", write("subclass")], "end"] };
}

function isChangedInPlace(program: Program, name: string, readers: Selves): boolean {
  const variables = program.variablesNamed(name).filter(({ holders }) => holders && overlap(holders, readers));
  const calls = program.callsNamed(name.slice(1)).filter(({ receivers }) => receivers && overlap(receivers, readers));
  return [...variables, ...calls].some((use) => changeInPlace(program, use) !== undefined);
}

/** The ways to give subclasses a class-level `@x`, best first. None is safe: code may rely on the nil. */
export function inheritValueFixes(program: Program, read: InheritedRead): Fix[] {
  const { name } = read;
  const [reader] = read.methods;
  if (!reader) return [];
  const needsCopy = isChangedInPlace(program, name, selvesOfMethod(reader));
  const value = needsCopy ? `${name}.dup` : name;
  const hook = inInheritedHook(reader, (subclass) => `${subclass}.instance_variable_set(:${name}, ${value})`);
  const copy = makeFix(`Copy \`${name}\` to each subclass in \`inherited\``, UNSAFE, editsFor([hook]));
  // A subclass that changed what its parent's reader returns would change the parent's.
  return needsCopy ? copy : [...fallbackFix(read, reader), ...copy];
}
