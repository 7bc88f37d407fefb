import picocolors from "picocolors";
import type { Finding, Location, Withheld } from "../../evidence/finding";
import { type CheckReport, listedFindings, placeOf } from "../report";
import { plain } from "../terminal";
import { excerptOf } from "./excerpt";
import { fixLines, summaryLines } from "./summary";

type Colours = ReturnType<typeof picocolors.createColors>;

const SEVERITY_COLOURS = { error: "red", warning: "yellow", information: "blue", hint: "cyan" } as const;
/** A mixin may have hundreds of hosts. The other formats list them all. */
const MAX_RELATED = 8;

/** In the form that editors and terminals turn into a link. */
function position(at: Location): string {
  const { path, line, column } = placeOf(at);
  return `${plain(path)}:${line}:${column}:`;
}

function headline({ at, severity, rule, message }: Finding, colours: Colours): string {
  const label = colours.bold(colours[SEVERITY_COLOURS[severity]](`${severity}:`));
  return `${colours.bold(position(at))} ${label} ${plain(message)} ${colours.dim(`[${rule}]`)}`;
}

function withheldHeadline({ at, rule, message }: Withheld, colours: Colours): string {
  return `${colours.bold(position(at))} ${colours.dim("withheld:")} ${plain(message)} ${colours.dim(`[${rule}]`)}`;
}

function describe(finding: Finding, colours: Colours): string {
  const { at, severity, related } = finding;
  const paint = colours[SEVERITY_COLOURS[severity]];
  const shown = related.slice(0, MAX_RELATED);
  const digits = String(Math.max(...[at, ...shown.map((each) => each.at)].map((each) => placeOf(each).line))).length;
  const gutter = (label: string): string => colours.dim(`${label.padStart(digits + 4)} |`);
  const source = (location: Location): string =>
    `${gutter(String(placeOf(location).line))} ${excerptOf(location).text}`;
  const { indent, width } = excerptOf(at);
  return [
    headline(finding, colours),
    source(at),
    `${gutter("")} ${" ".repeat(indent)}${paint("^".repeat(width))}`,
    ...shown.flatMap((evidence) => [`  ${position(evidence.at)} ${plain(evidence.message)}`, source(evidence.at)]),
    ...(related.length > shown.length ? [`  and ${related.length - shown.length} more related places`] : []),
  ].join("\n");
}

function describeWithheld(withheld: Withheld, colours: Colours): string {
  return [
    withheldHeadline(withheld, colours),
    ...withheld.doubts.map((doubt) => {
      const place = doubt.at ? `${position(doubt.at)} ` : "";
      return `  ${place}But ${plain(doubt.sentence)}. ${colours.dim(`[${doubt.kind}]`)}`;
    }),
  ].join("\n");
}

export function formatText(report: CheckReport, colour: boolean): string {
  const colours = picocolors.createColors(colour);
  const paragraphs = [
    ...listedFindings(report).map((finding) => describe(finding, colours)),
    ...(report.showsWithheld ? report.withheld : []).map((each) => describeWithheld(each, colours)),
    [...fixLines(report), ...summaryLines(report)].join("\n"),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

/** One line a finding, as compilers print them. */
export function formatConcise(report: CheckReport, colour: boolean): string {
  const colours = picocolors.createColors(colour);
  const lines = [
    ...listedFindings(report).map((finding) => headline(finding, colours)),
    ...(report.showsWithheld ? report.withheld : []).map((each) => withheldHeadline(each, colours)),
    ...fixLines(report),
    ...summaryLines(report),
  ];
  return `${lines.join("\n")}\n`;
}
