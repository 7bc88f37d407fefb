// Reads well-indented Ruby by its lines. It shares nothing with the product, so it has none of its blind spots.
//
// Every line has:
//   text, code  the line as it stands, and without its indent and comment
//   parent      the line that opens the body around it; `method` is the same line if it is a `def`
//   owner       the full name of its class or module. `ClassMethods` counts as part of the module around it
//   side        what `self` is there: an "instance" of the owner, its "class", or undefined if we cannot tell
// A line that opens a body also has:
//   opens       a key of OPENERS
//   bodySide    the `side` of the lines in the body
//   last        the index of the line that ends the body

const OPENERS = {
  singleton: /^class << self$/,
  namespace: /^(?:class|module) (?<name>[A-Z][\w:]*)(?: < (?<superclass>[\w:]+))?[^;]*$/,
  class_methods: /^class_methods do$/,
  included: /^included do$/,
  def: /^(?:private )?def (?<self>self\.)?(?<name>\w+[?!=]?)(?:[( ](?!=)[^;]*)?$/,
  otherSelf:
    /^class <<|^def \w+\.|\b(Class\.new|Module\.new|Struct\.new|Data\.define|\w+_eval|\w+_exec|define_\w*method)\b.* do\b/,
};
/** These stand at the indent of the line that opens a body, and do not end it. */
const CONTINUES_BODY = /^(rescue|ensure|else|private$|protected$|\))/;
const COMMENT = /(^|\s)#(?!\{).*/;
const HEREDOC_START = /<<[-~]['"]?([A-Z]\w+)/;

/** Whether a line stands directly in `module ClassMethods` or in `class_methods do`. */
export function isInClassMethods({ parent }) {
  return parent?.opens === "class_methods" || parent?.name === "ClassMethods";
}

function sideInMethod(def, onSelf) {
  if (!def.side || def.method) return undefined;
  return onSelf || def.parent.opens === "singleton" || isInClassMethods(def) ? "class" : "instance";
}

function ownerInside(outer, name) {
  if (name === "ClassMethods") return outer;
  return outer ? `${outer}::${name}` : name;
}

/** The further fields of a line that opens a body. */
function openerFields(line) {
  const opens = Object.keys(OPENERS).find((kind) => OPENERS[kind].test(line.code));
  if (!opens) return undefined;
  const { name, superclass, self } = line.code.match(OPENERS[opens]).groups ?? {};
  switch (opens) {
    case "namespace":
      return { opens, name, superclass, bodySide: "class", owner: ownerInside(line.owner, name) };
    case "def":
      return { opens, name, onSelf: Boolean(self), bodySide: sideInMethod(line, self) };
    case "otherSelf":
      return { opens };
    default:
      return { opens, bodySide: line.method ? undefined : "class" };
  }
}

/** The code on each line. The lines of a heredoc have none. */
function codeOf(texts) {
  let heredocEnd;
  return texts.map((text) => {
    if (heredocEnd) {
      if (text.trim() === heredocEnd) heredocEnd = undefined;
      return "";
    }
    const code = text.replace(COMMENT, "").trim();
    heredocEnd = code.match(HEREDOC_START)?.[1];
    return code;
  });
}

export function readLines(path, source) {
  const texts = source.split("\n");
  const open = [];
  return codeOf(texts).map((code, index) => {
    const text = texts[index];
    const indent = text.search(/\S/);
    if (code && !CONTINUES_BODY.test(code)) {
      while (open.length > 0 && indent <= open.at(-1).indent) open.pop().last = index;
    }
    const parent = open.at(-1);
    const line = {
      path,
      index,
      place: `${path}:${index + 1}`,
      text,
      code,
      indent,
      parent,
      method: parent?.opens === "def" ? parent : undefined,
      owner: parent?.owner,
      side: parent?.bodySide,
    };
    const fields = path.endsWith(".rb") && openerFields(line);
    if (fields) open.push(Object.assign(line, fields));
    return line;
  });
}
