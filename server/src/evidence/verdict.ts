import { type Doubt, isSpecific } from "./doubts";
import type { Claim, Finding, Reason, Report, Severity, Withheld } from "./finding";
import { firstLineOf } from "./locations";

const UNDOUBTED: Record<Claim, Severity> = { raises: "error", mistake: "warning", notable: "information" };

/** The severity of a claim with these doubts against it. Undefined if it is to be withheld. */
export function weigh(claim: Claim, doubts: readonly Doubt[]): Severity | undefined {
  if (doubts.some(isSpecific)) return undefined;
  return claim === "raises" && doubts.length > 0 ? "warning" : UNDOUBTED[claim];
}

function located({ kind, site, sentence }: Doubt): Reason {
  return { kind, at: site && firstLineOf(site), sentence };
}

/** What the user gets of a rule's report. This is the one place where doubts are weighed. */
export function verdict(rule: string, { claim, at, message, related, doubts = [], fixes }: Report): Finding | Withheld {
  const severity = weigh(claim, doubts);
  if (!severity) return { rule, at, message, doubts: doubts.filter(isSpecific).map(located) };
  const [doubt] = doubts;
  if (!doubt) return { rule, severity, at, message, related, fixes };
  return {
    rule,
    severity,
    at,
    message: `${message} That holds unless ${doubt.sentence}.`,
    related,
    doubts: doubts.map(({ kind }) => kind),
    // The code may work as it is, and then any change to it may do harm.
    fixes: fixes && (() => fixes().map((fix) => ({ ...fix, safe: false }))),
  };
}

export function isWithheld(outcome: Finding | Withheld): outcome is Withheld {
  return !("severity" in outcome);
}
