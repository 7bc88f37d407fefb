import { RULE_SUMMARIES } from "../../engine/rule-ids";
import { RULE_SETTINGS } from "./config";

/** The JSON schema of the config file. `npm run generate:schema` writes it to schema/. */
export function configSchema(): object {
  const path = { type: "string", minLength: 1 };
  const paths = { anyOf: [{ type: "array", items: path }, path, { type: "null" }] };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Mixin Lens configuration",
    type: ["object", "null"],
    additionalProperties: false,
    properties: {
      rules: {
        description:
          "A severity for all findings of a rule, or `off`. A rule that is not listed takes its severity from the evidence.",
        type: ["object", "null"],
        additionalProperties: false,
        properties: Object.fromEntries(
          RULE_SUMMARIES.toSorted((a, b) => (a.id < b.id ? -1 : 1)).map(({ id, summary }) => [
            id,
            { description: `${summary}.`, enum: RULE_SETTINGS },
          ]),
        ),
      },
      exclude: {
        description: "Globs of the files that get no findings, relative to this file. They still feed the graph.",
        ...paths,
      },
      libraryFolders: {
        description:
          "More folders that hold gems or Ruby files, relative to this file. They feed the graph and get no findings.",
        ...paths,
      },
    },
  };
}
