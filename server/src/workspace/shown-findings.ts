import type { Engine } from "../engine/engine";
import { RULE_IDS } from "../engine/rule-ids";
import { Suppressions } from "../engine/suppressions";
import { suppressionHints } from "../engine/suppressions-hints";
import type { Finding, Location, Withheld } from "../evidence/finding";
import type { SourceFile } from "../syntax/source-file";
import type { Config } from "./config/config";

export interface ShownFinding extends Finding {
  /** True for the hint at a definition that only points to a failing call. */
  readonly mirror: boolean;
}

/** The outline has older code there than the text, so the finding is about something that is gone. */
function isOnUnfinishedCode({ at }: Finding): boolean {
  return (
    at.file.outline.unfinished?.some(({ start, end }) => (start < at.end && at.start < end) || at.start === at.end) ??
    false
  );
}

/** A file's findings after the config and the suppression comments, in text order. */
export function shownFindings(
  engine: Engine,
  file: SourceFile,
  configAt: (path: string) => Config | undefined,
): ShownFinding[] {
  const config = configAt(file.path);
  if (config?.excludes(file.path)) return [];
  const isHidden = (rule: string, at: Location): boolean => {
    const there = configAt(at.file.path);
    return (
      there?.rules.get(rule) === "off" ||
      there?.excludes(at.file.path) ||
      new Suppressions(at.file, RULE_IDS).silences({ rule, at })
    );
  };
  const found = engine.findings(file.path);
  const suppressions = new Suppressions(file, RULE_IDS);
  const kept = found
    .filter((finding) => !suppressions.silences(finding) && !isOnUnfinishedCode(finding))
    .flatMap((finding) => {
      if (finding.severity !== "hint") return { ...finding, mirror: false };
      const related = finding.related.filter(({ at }) => !isHidden(finding.rule, at));
      return related.length > 0 || finding.related.length === 0 ? { ...finding, related, mirror: true } : [];
    });
  const hints = suppressionHints(suppressions, found, RULE_IDS).map((hint) => ({ ...hint, mirror: false }));
  return [...kept, ...hints]
    .sort((a, b) => a.at.start - b.at.start)
    .flatMap((finding) => {
      const setting = config?.rules.get(finding.rule);
      return setting === "off" ? [] : setting && !finding.mirror ? { ...finding, severity: setting } : finding;
    });
}

/** What was withheld in a file, less what the config or a suppression comment would hide anyway. */
export function shownWithheld(engine: Engine, file: SourceFile, config: Config | undefined): Withheld[] {
  const withheld = config?.excludes(file.path) ? [] : engine.withheld(file.path);
  if (withheld.length === 0) return [];
  const suppressions = new Suppressions(file, RULE_IDS);
  return withheld.filter((each) => config?.rules.get(each.rule) !== "off" && !suppressions.silences(each));
}
