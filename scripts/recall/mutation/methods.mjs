// Where a method is defined, and where it is called. A call is the witness that a slip breaks something.

export const HOOK = /^(included|extended|prepended|inherited)$/;
/** Names that Ruby or Rails may answer too, so that neither a call nor a missing definition proves anything. */
export const COMMON_NAME =
  /^(initialize|method_missing|to_\w+|as_json|respond_to\w*\?|name|inspect|hash|eql\?|new|call|each|logger|create!?|find|all|update!?|destroy!?|delete|count|first|last|ruby2_keywords)$/;

// What can stand just before a method's name.
const DEFINING = /(\bdef (\w+\.)?|^(\w*attr\w*|\w*delegat\w+|alias\w*|scope|has_\w+|belongs_to|define_\w+)\b.*[ :])/;
const ON_SELF = /(?<![\w.:@$"'/-])(self\.)?/;
const ON_SELF_CLASS = /self\.class\./;
const ON_CONSTANT = /((?:::)?[A-Z][\w:]*)\./;
const ON_ANY_INSTANCE = /(?<![\w:])(?!class\.)[a-z_]\w*(\([^()]*\))?&?\./;
const AS_CALLBACK = /^((before|after|around)_\w+|validate|helper_method) .*:/;

const PLAIN_STRING = /"[^"#]*"|'[^']*'/g;

/** Matches a whole name after `before`. A reader's name that is assigned to, or is a hash key, does not count. */
function matchName(code, before, name) {
  const spelling = name.replace("?", "\\?").replace("=", " =");
  return code.match(`${before.source}${spelling}(?![\\w?!:]| [|+]*= )`);
}

export function definitionsOf(outline, name) {
  return outline.mentions(name).filter(({ code }) => matchName(code, DEFINING, name.replace("=", "")));
}

/** The methods that nothing else can stand in for: the project defines the name once, and it overrides nothing. */
export function soleMethods(outline) {
  return outline.defs
    .filter(({ name }) => !COMMON_NAME.test(name) && !HOOK.test(name))
    .filter(({ name }) => definitionsOf(outline, name).length === 1)
    .filter((def) => !outline.bodyOf(def).some(({ code }) => /\bsuper\b/.test(code)));
}

function hasLocal(outline, def, name) {
  const parameterOrAssignment = new RegExp(`(^def .*[(, *&]|\\|.*|^)\\b${name.replace(/\W/, "")}(:|[,)|]| = )`);
  return [def, ...outline.bodyOf(def)].some(({ code }) => parameterOrAssignment.test(code));
}

export function callsOnSelf(outline, line, name) {
  if (line.opens === "def") return false;
  if (line.method && hasLocal(outline, line.method, name)) return false;
  return Boolean(matchName(line.code.replace(PLAIN_STRING, ""), ON_SELF, name));
}

/** A method's call of itself shows nothing: the slip moves both. */
function mentionsOutsideItself(outline, name) {
  return outline.mentions(name).filter((line) => line.method?.name !== name);
}

/** A line that calls `name` on one of a set of classes or modules themselves. */
export function classCall(outline, name, owners) {
  const callsFromInside = (line) =>
    line.side === "class" ? callsOnSelf(outline, line, name) : matchName(line.code, ON_SELF_CLASS, name);
  const callsOnConstant = (line) => {
    const constant = matchName(line.code, ON_CONSTANT, name)?.[1];
    // From one level further in, since a class may name itself.
    return constant && owners.has(outline.resolve(constant, `${line.owner}::Inner`));
  };
  return mentionsOutsideItself(outline, name).find(
    (line) => (owners.has(line.owner) && callsFromInside(line)) || callsOnConstant(line),
  );
}

/** `Shop::LineItem` gives `line_item`. */
function variableNamedAfter(owner) {
  return owner
    .split("::")
    .at(-1)
    .replace(/\B[A-Z]/g, "_$&")
    .toLowerCase();
}

/**
 * A line, not in the module `except`, that calls `name` on an instance of one of a set of classes. A receiver other
 * than `self` counts if it is named after the class. With `anyReceiver`, all do, for a name of several words.
 */
export function instanceCall(outline, name, owners, { except, anyReceiver }) {
  const onNamedInstance = new RegExp(`(${[...owners].map(variableNamedAfter).join("|")})&?\\.`);
  const receiver = anyReceiver && name.includes("_") ? ON_ANY_INSTANCE : onNamedInstance;
  const callsFromInside = (line) =>
    line.side === "instance" ? callsOnSelf(outline, line, name) : matchName(line.code, AS_CALLBACK, name);
  return mentionsOutsideItself(outline, name)
    .filter((line) => !except || line.owner !== except)
    .find((line) => matchName(line.code, receiver, name) || (owners.has(line.owner) && callsFromInside(line)));
}

/** A line that calls a method of a mixin's `ClassMethods` on a host, maybe from the mixin's `included` block. */
export function callOnHost(outline, { name, owner }) {
  const hosts = outline.descendants(owner);
  hosts.delete(owner);
  if (hosts.size === 0) return undefined;
  const isInIncludedBlock = (line) => line.parent?.opens === "included" && line.owner === owner;
  return (
    classCall(outline, name, hosts) ??
    outline.mentions(name).find((line) => isInIncludedBlock(line) && callsOnSelf(outline, line, name))
  );
}
