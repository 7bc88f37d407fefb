import { BlankedRegions } from "../blanked-regions";
import { blockCommentsIn, directivesIn } from "../comments";
import { encodeUnits } from "../encode";
import type { Span } from "../nodes";
import type { Outline } from "../outline";
import { CALL_TRANSLATORS } from "./calls";
import { CONTROL_FLOW_TRANSLATORS, translateBody } from "./control-flow";
import { DEFINITION_TRANSLATORS } from "./definitions";
import { LITERAL_TRANSLATORS } from "./literals";
import type { PrismTree } from "./parser";
import { Translation } from "./translation";
import { VARIABLE_TRANSLATORS } from "./variables";

const TRANSLATORS = new Map([
  ...CALL_TRANSLATORS,
  ...CONTROL_FLOW_TRANSLATORS,
  ...DEFINITION_TRANSLATORS,
  ...LITERAL_TRANSLATORS,
  ...VARIABLE_TRANSLATORS,
]);

/** Translates a tree of Prism's that has no errors. `blanked` are the regions that were taken out to get one. */
export function translateFile(tree: PrismTree, source: string, blanked: readonly Span[]): Outline {
  const translation = new Translation(tree, source, new BlankedRegions(blanked), TRANSLATORS);
  const { units } = translation;
  units.length = 1;
  const body = translateBody(translation, tree.value.statements);
  units[0] = { kind: "block", start: 0, end: source.length, parameters: [], body };
  const comments = tree.comments.map(({ location }) => tree.spanOf(location));
  return {
    ...encodeUnits(units),
    directives: directivesIn(source, comments),
    verbatim: [...translation.verbatim, ...blockCommentsIn(source, comments)].sort((a, b) => a.start - b.start),
    damage: blanked,
  };
}
