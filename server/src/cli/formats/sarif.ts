import { createHash } from "node:crypto";
import { pathToFileURL } from "node:url";
import type { ArtifactLocation, Log, Notification, PhysicalLocation, ReportingDescriptor, Result } from "sarif";
import { version } from "../../../../package.json";
import { RULE_IDS, RULE_SUMMARIES } from "../../engine/rule-ids";
import type { Finding, Location } from "../../evidence/finding";
import { RULES } from "../../rules/index";
import { repositoryAround } from "../../workspace/discovery/gitignore";
import { childPath, isInside, normalizePath, relativePath } from "../../workspace/paths";
import { type CheckReport, listedFindings, placeOf } from "../report";
import { jsonDocument } from "../terminal";
import { workingDirectory } from "../working-directory";
import { describeEntry } from "./summary";

const LEVELS = { error: "error", warning: "warning", information: "note", hint: "note" } as const;
const BASE = "%SRCROOT%";

/** In a SARIF message, square brackets make a link. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[\\[\]]/g, "\\$&") };
}

/** Code scanning takes paths from the root of the repository, wherever the command ran. */
function sourceRoot({ findings: [first] }: CheckReport): string {
  const { GITHUB_WORKSPACE } = process.env;
  const path = first?.at.file.path ?? workingDirectory();
  const checkout = GITHUB_WORKSPACE ? normalizePath(GITHUB_WORKSPACE) : undefined;
  const around = [repositoryAround(workingDirectory()), checkout].find((root) => root && isInside(root, path));
  return around ?? repositoryAround(path) ?? workingDirectory();
}

/** A gem's file lies outside the root, and has an absolute address. */
function artifactLocation(root: string, path: string): ArtifactLocation {
  if (!isInside(root, path)) return { uri: pathToFileURL(path).href };
  return { uri: relativePath(root, path).split("/").map(encodeURIComponent).join("/"), uriBaseId: BASE };
}

function physicalLocation(root: string, at: Location): PhysicalLocation {
  const { line, column, endLine, endColumn } = placeOf(at);
  return {
    artifactLocation: artifactLocation(root, at.file.path),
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
function fingerprint(root: string, { at, rule }: Finding, seen: Map<string, number>): string {
  const [path, { line }] = [relativePath(root, at.file.path), placeOf(at)];
  const hash = createHash("sha256")
    .update(JSON.stringify([rule, path, at.file.lines.content(line - 1).trim()]))
    .digest("hex")
    .slice(0, 16);
  return `${hash}:${seen.set(hash, (seen.get(hash) ?? 0) + 1).get(hash)}`;
}

function notifications({ notices, baseline }: CheckReport): Notification[] {
  const unneeded = baseline?.unneeded.map((entry) => `A baseline entry is no longer needed: ${describeEntry(entry)}`);
  const messages = [...notices.map(({ message }) => message), ...(unneeded ?? [])];
  return messages.map((message) => ({ level: "warning", message: messageOf(message) }));
}

export function formatSarif(report: CheckReport): string {
  const root = sourceRoot(report);
  const seen = new Map<string, number>();
  const results = listedFindings(report).map((finding): Result => ({
    ruleId: finding.rule,
    ruleIndex: RULE_IDS.indexOf(finding.rule),
    level: LEVELS[finding.severity],
    message: messageOf(finding.message),
    locations: [{ physicalLocation: physicalLocation(root, finding.at) }],
    relatedLocations: finding.related.map(({ at, message }, id) => ({
      id,
      physicalLocation: physicalLocation(root, at),
      message: messageOf(message),
    })),
    partialFingerprints: { "mixinLens/v1": fingerprint(root, finding, seen) },
  }));
  return jsonDocument({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "Mixin Lens", version, rules: RULE_SUMMARIES.map(descriptor) } },
        originalUriBaseIds: { [BASE]: { uri: pathToFileURL(childPath(root, "")).href } },
        columnKind: "utf16CodeUnits",
        invocations: [
          {
            executionSuccessful: true,
            toolExecutionNotifications: notifications(report),
          },
        ],
        results,
      },
    ],
  } satisfies Log);
}
