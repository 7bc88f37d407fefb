import type { Reason, Withheld } from "../../evidence/finding";
import { at, type Block, code, fromBackticks, list, paragraph, type Phrase, say, strong, text } from "../prose";

function reason({ sentence, at: place }: Reason): Phrase {
  const node = place?.file.nodesAt(place.start).at(-1);
  return place && node ? say`${fromBackticks(sentence)}${at({ file: place.file, node })}` : fromBackticks(sentence);
}

/** Why something that looks like a pitfall is not reported. */
export function describeWithheld({ rule, message, doubts }: Withheld): Block[] {
  return [
    paragraph(say`${strong("Withheld")} (${code(rule)}): ${fromBackticks(message)}`),
    ...list(text("It is not reported, because"), doubts.map(reason)),
  ];
}
