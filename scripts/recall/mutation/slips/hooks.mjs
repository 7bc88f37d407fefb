// Slips in hooks and concerns.
import { dedent, dropSelf, remove, replaceLines } from "../edits.mjs";
import { isInClassMethods } from "../lines.mjs";
import { callOnHost, HOOK, soleMethods } from "../methods.mjs";

const WIRES_CLASS_METHODS =
  /^(extend ActiveSupport::Concern|\w+\.(extend|send\(? ?:extend,)[ (]+(\w+::)*ClassMethods\)?)$/;
const WORKS_IN_ANY_MODULE =
  /^(end|begin|rescue|def|private|protected|include|extend|prepend|delegate\w*|alias\w*|[mc]?attr_\w+|require\w*|if|unless|else|class|module)\b|^[^a-z]/;
const VERB_OF_HOOK = { included: /include/, extended: /extend/, prepended: /prepend/, inherited: /inherit/ };

export function unwireClassMethods(outline) {
  const classMethods = soleMethods(outline).filter((def) => isInClassMethods(def) && !def.onSelf);
  const callOfClassMethod = (mixin) =>
    classMethods
      .filter((def) => def.owner === mixin)
      .map((def) => callOnHost(outline, def))
      .find(Boolean);
  const useOfConcern = ({ parent, owner }) => {
    const block = outline.lines.find((line) => line.parent === parent && /included|class_methods/.test(line.opens));
    if (block) return block;
    // A Concern that includes the module would find its `ClassMethods` among its own constants, and hand them on.
    const mayBeHandedOn = outline.linksTo(owner).some(({ host }) => !outline.isClass(host));
    return mayBeHandedOn ? undefined : callOfClassMethod(owner);
  };
  return outline.matching(WIRES_CLASS_METHODS).map((line) => {
    const witness = line.code.endsWith("Concern") ? useOfConcern(line) : callOfClassMethod(line.owner);
    return { line, witness, edits: [remove(line)] };
  });
}

export function hookWithoutSelf(outline) {
  return outline.defs
    .filter((def) => def.onSelf && HOOK.test(def.name))
    .filter((def) => outline.bodyOf(def).some(({ code }) => code && code !== "super"))
    .map((def) => {
      const [link] = outline.linksTo(def.owner, VERB_OF_HOOK[def.name]);
      return { line: def, witness: link?.line, edits: [dropSelf(def)] };
    });
}

export function unwrapIncludedBlock(outline) {
  return outline.lines
    .filter((line) => line.opens === "included" && line.last)
    .map((line) => {
      const body = outline.bodyOf(line);
      const statements = body.filter(({ code, indent }) => code && indent === line.indent + 2);
      const hostMacro = statements.find(({ code }) => !WORKS_IN_ANY_MODULE.test(code));
      const texts = body.map(({ text }) => dedent(text));
      return { line, witness: hostMacro, edits: [replaceLines(line, body.length + 2, texts)] };
    });
}

/** The method that `super` reaches from a hook, or from `initialize` if it is a mixin's. */
function methodBehind(outline, { name, owner }) {
  const ancestors = outline.ancestors([owner]);
  const namesakes = outline.defs.filter((def) => def.name === name && def.owner !== owner);
  if (name === "initialize") return namesakes.find((def) => ancestors.has(def.owner) && !outline.isClass(def.owner));
  return namesakes.find((def) => {
    if (def.bodySide === "instance")
      return outline.linksTo(def.owner, /extend/).some(({ host }) => ancestors.has(host));
    // A module's own `self.included` is not passed on to its hosts.
    return ancestors.has(def.owner) && (name === "inherited" || !def.onSelf);
  });
}

export function deleteSuper(outline) {
  return outline
    .matching(/^super(\(.*\))?$/)
    .filter(({ method }) => method && (HOOK.test(method.name) || method.name === "initialize"))
    .map((line) => ({ line, witness: methodBehind(outline, line.method), edits: [remove(line)] }));
}
