// Slips that put a method, or a call, on the wrong side.
import { addSelf, dedent, dropSelf, insertBefore, remove, replaceIn } from "../edits.mjs";
import { isInClassMethods } from "../lines.mjs";
import {
  callOnHost,
  callsOnSelf,
  classCall,
  COMMON_NAME,
  definitionsOf,
  instanceCall,
  soleMethods,
} from "../methods.mjs";

/** Makes a method of `ClassMethods` a `def self.x` of the module around it. */
function moveOutOfClassMethods(outline, def) {
  const [first, ...rest] = outline.wholeOf(def).map(({ text }) => dedent(text));
  return [insertBefore(def.parent, [first.replace("def ", "def self."), ...rest]), remove(def, rest.length + 1)];
}

/** People write this slip in two ways, so half of the methods get `self.` where they stand and half move out. */
export function classMethodOntoMixin(outline) {
  return soleMethods(outline)
    .filter((def) => isInClassMethods(def) && !def.onSelf)
    .map((def) => {
      const edits = def.index % 2 === 1 ? [addSelf(def)] : moveOutOfClassMethods(outline, def);
      return { line: def, witness: callOnHost(outline, def), edits };
    });
}

export function mixinMethodOntoMixin(outline) {
  return soleMethods(outline)
    .filter((def) => def.bodySide === "instance" && def.parent.opens === "namespace")
    .filter(({ owner }) => outline.linksTo(owner, /include|prepend/).length > 0 && !outline.servesBothSides(owner))
    .map((def) => {
      const witness = instanceCall(outline, def.name, outline.descendants(def.owner), { anyReceiver: true });
      return { line: def, witness, edits: [addSelf(def)] };
    });
}

export function dropSelfFromDef(outline) {
  return soleMethods(outline)
    .filter((def) => def.onSelf && !outline.servesBothSides(def.owner))
    .map((def) => {
      // A subclass inherits a `self.` method, and a module's host does not.
      const receivers = outline.isClass(def.owner) ? outline.descendants(def.owner) : new Set([def.owner]);
      return { line: def, witness: classCall(outline, def.name, receivers), edits: [dropSelf(def)] };
    });
}

function methodsOfAttr({ code }) {
  return (code.match(/(?<=:)\w+/g) ?? []).flatMap((name) => {
    if (code.startsWith("attr_reader")) return [name];
    return code.startsWith("attr_writer") ? [`${name}=`] : [name, `${name}=`];
  });
}

export function attrOutOfSingleton(outline) {
  return outline
    .matching(/^attr_(reader|writer|accessor) .*\w$/)
    .filter((line) => line.parent?.opens === "singleton" && !outline.servesBothSides(line.owner))
    .map((line) => {
      const witness = methodsOfAttr(line)
        .filter((name) => !COMMON_NAME.test(name))
        .map((name) => classCall(outline, name, outline.descendants(line.owner)))
        .find((call) => call && call !== line);
      return { line, witness, edits: [insertBefore(line.parent, [dedent(line.text)]), remove(line)] };
    });
}

function definesClassMethod(line) {
  return line.opens === "def" ? line.bodySide === "class" : line.parent?.opens === "singleton";
}

export function dropSelfClass(outline) {
  return outline
    .matching(/self\.class\.\w/)
    .filter((line) => line.side === "instance" && !/self\.class\.\w+ [|+]*= /.test(line.code))
    .flatMap((line) => {
      const [, name] = line.code.match(/self\.class\.(\w+[?!]?)/);
      const definitions = definitionsOf(outline, name);
      const instancesMayHaveIt = !definitions.every(definesClassMethod) || callsOnSelf(outline, line, name);
      return instancesMayHaveIt ? [] : { line, witness: definitions[0], edits: [replaceIn(line, "self.class.", "")] };
    });
}
