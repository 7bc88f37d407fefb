// A canary is a textbook bug, planted in a real class under names that occur nowhere else.

const NOT_SHIPPED =
  /(^|\/)(\.\w+|tests?|spec|features|fixtures|templates|generators|examples?|db|vendor|node_modules|tmp|script|bin)\//;
const CLASS_LINE = /^[ \t]*class [A-Z][\w:]*( < [A-Z:][\w:]*)?[ \t]*$/m;
/** Such a class passes calls from one side to the other on purpose, so a canary might work there. */
const FORWARDS =
  /method_missing|delegate_missing_to|< [\w:]*(Mailer|CurrentAttributes|Railtie|Engine|Application\b|Delegator|Decorator|OpenStruct|Mash)/;
/** Below these, `class` may be mere text. An encoding comment counts only at the top of its file. */
const UNSAFE_HEADER = /^=begin|<<[~-]?['"]?[A-Z]|coding[:=]/m;

// Each bug has the code to put `above` the file's own and `inside` the class, and the `name` that a finding must give.

function selfMethodOfMixin(number) {
  const name = `canary_rate_${number}_`;
  return {
    kind: "a mixin's def self.x",
    name,
    above: [`module CanaryRates${number}`, `  def self.${name}; 1; end`, "end"],
    inside: [`include ::CanaryRates${number}`, `def self.canary_total_${number}; ${name}; end`],
  };
}

function attributeOnWrongSide(number) {
  const name = `canary_mode_${number}_`;
  return {
    kind: "attr_accessor on the wrong side",
    name,
    above: [],
    inside: [`attr_accessor :${name}`, `def self.canary_setup_${number}; self.${name} = 1; end`],
  };
}

function sharedClassVariable(number) {
  const name = `@@canary_cap_${number}_`;
  return {
    kind: "a mixin's shared @@x",
    name,
    above: [
      `module CanaryLimits${number}`,
      `  def canary_limit_${number}(value); ${name} = value; end`,
      `  def canary_read_${number}; ${name}; end`,
      "end",
      `class CanaryRival${number}`,
      `  extend CanaryLimits${number}`,
      `  canary_limit_${number} 1`,
      "end",
    ],
    inside: [`extend ::CanaryLimits${number}`, `canary_limit_${number} 2`],
  };
}

const BUGS = [selfMethodOfMixin, attributeOnWrongSide, sharedClassVariable];

function canHoldCanaries([path, text]) {
  if (!path.endsWith(".rb") || NOT_SHIPPED.test(path) || FORWARDS.test(text)) return false;
  const classStart = text.search(CLASS_LINE);
  return classStart >= 0 && !UNSAFE_HEADER.test(text.slice(0, classStart));
}

function evenlySpaced(list, count) {
  if (list.length <= count) return list;
  return Array.from({ length: count }, (_, index) => list[Math.floor((index * list.length) / count)]);
}

/** Plants every bug in the first class of some files. Returns the `canaries`, and the `newTexts` of those files. */
export function plantCanaries(texts, fileCount) {
  const canaries = [];
  const newTexts = new Map();
  for (const [number, [path, text]] of evenlySpaced([...texts].filter(canHoldCanaries), fileCount).entries()) {
    const bugs = BUGS.map((bug) => bug(number));
    const filled = text.replace(CLASS_LINE, (line) => [line, ...bugs.flatMap(({ inside }) => inside)].join("\n"));
    newTexts.set(path, [...bugs.flatMap(({ above }) => above), filled].join("\n"));
    canaries.push(...bugs.map(({ kind, name }) => ({ kind, name, path })));
  }
  return { canaries, newTexts };
}
