import { createHash } from "node:crypto";
import { pathToFileURL } from "node:url";
import type { Log, PhysicalLocation, ReportingDescriptor, Result } from "sarif";
import { version } from "../../../../package.json";
import { RULE_IDS, RULE_SUMMARIES } from "../../engine/rule-ids";
import type { Finding, Location } from "../../evidence/finding";
import { RULES } from "../../rules/index";
import { childPath } from "../../workspace/paths";
import { type CheckReport, listedFindings, placeOf } from "../report";
import { jsonDocument } from "../terminal";
import { workingDirectory } from "../working-directory";

const LEVELS = { error: "error", warning: "warning", information: "note", hint: "note" } as const;
const BASE = "%SRCROOT%";

/** In a SARIF message, square brackets make a link. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[\\[\]]/g, "\\$&") };
}

function physicalLocation(at: Location): PhysicalLocation {
  const { path, line, column, endLine, endColumn } = placeOf(at);
  return {
    artifactLocation: { uri: path.split("/").map(encodeURIComponent).join("/"), uriBaseId: BASE },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

function descriptor({ id, summary }: (typeof RULE_SUMMARIES)[number]): ReportingDescriptor {
  const explanation = RULES.find((rule) => rule.id === id)?.explanation;
  const help = explanation ? `${explanation.reports}\n\n${explanation.why}` : summary;
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: explanation?.reports ?? summary },
    help: { text: help, markdown: help },
  };
}

/** Lets a viewer know a finding again after lines were added above it. `seen` tells equal lines apart. */
function fingerprint({ at, rule }: Finding, seen: Map<string, number>): string {
  const { path, line } = placeOf(at);
  const hash = createHash("sha256")
    .update(JSON.stringify([rule, path, at.file.lines.content(line - 1).trim()]))
    .digest("hex")
    .slice(0, 16);
  return `${hash}:${seen.set(hash, (seen.get(hash) ?? 0) + 1).get(hash)}`;
}

export function formatSarif(report: CheckReport): string {
  const seen = new Map<string, number>();
  const results = listedFindings(report).map((finding): Result => ({
    ruleId: finding.rule,
    ruleIndex: RULE_IDS.indexOf(finding.rule),
    level: LEVELS[finding.severity],
    message: messageOf(finding.message),
    locations: [{ physicalLocation: physicalLocation(finding.at) }],
    relatedLocations: finding.related.map(({ at, message }, id) => ({
      id,
      physicalLocation: physicalLocation(at),
      message: messageOf(message),
    })),
    partialFingerprints: { "mixinLens/v1": fingerprint(finding, seen) },
  }));
  return jsonDocument({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "Mixin Lens", version, rules: RULE_SUMMARIES.map(descriptor) } },
        originalUriBaseIds: { [BASE]: { uri: pathToFileURL(childPath(workingDirectory(), "")).href } },
        columnKind: "utf16CodeUnits",
        invocations: [
          {
            executionSuccessful: true,
            toolExecutionNotifications: report.notices.map(({ message }) => ({
              level: "warning",
              message: messageOf(message),
            })),
          },
        ],
        results,
      },
    ],
  } satisfies Log);
}
