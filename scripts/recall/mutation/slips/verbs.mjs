// Slips that mix a module in with the wrong verb.
import { replaceLines } from "../edits.mjs";
import { isInClassMethods } from "../lines.mjs";
import { classCall, instanceCall, soleMethods } from "../methods.mjs";

/** Of `include A, B`, the other module keeps its verb. */
function changeVerb({ line, verb, name, names, length }, newVerb) {
  const others = names.filter((each) => each !== name);
  const statements = [`${newVerb} ${name}`];
  if (others.length > 0) statements.unshift(`${verb} ${others.join(", ")}`);
  const indented = statements.map((code) => " ".repeat(line.indent) + code);
  return replaceLines(line, length, indented);
}

/** Whether the host, or a descendant of it, may get the mixin by another statement too. */
function hasOtherRoute(outline, link) {
  const family = outline.ancestors(outline.descendants(link.host));
  if (outline.linksTo(link.mixin).some((other) => other !== link && family.has(other.host))) return true;
  return outline
    .mentions(link.name.split("::").at(-1))
    .some((line) => line.code.includes(".extend") || (line.code.startsWith("include") && isInClassMethods(line)));
}

function swapVerb(outline, verb, newVerb, findCall) {
  const methods = soleMethods(outline).filter((def) => def.bodySide === "instance");
  return outline.links
    .filter((link) => link.verb === verb && !outline.servesBothSides(link.mixin) && !hasOtherRoute(outline, link))
    .map((link) => {
      const calls = methods.filter((def) => def.owner === link.mixin).map((def) => findCall(def.name, link));
      const edits = [changeVerb(link, newVerb)];
      return { line: link.line, label: `${verb} ${link.name}`, witness: calls.find(Boolean), edits };
    });
}

export function extendForInclude(outline) {
  return swapVerb(outline, "include", "extend", (name, { host, mixin }) => {
    const isOnlyHost = outline.linksTo(mixin).length === 1;
    return instanceCall(outline, name, outline.descendants(host), { except: mixin, anyReceiver: isOnlyHost });
  });
}

export function includeForExtend(outline) {
  return swapVerb(outline, "extend", "include", (name, { host }) =>
    classCall(outline, name, outline.descendants(host)),
  );
}
