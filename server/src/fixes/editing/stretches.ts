import type { Node, Span } from "../../syntax/nodes";
import { type Body, type Piece, piecesOf } from "./body";
import type { Code } from "./code";
import { covers, switchedRegions } from "./comments";
import { endWithTrailers } from "./layout";

/** One change to the statements of a body. A statement counts with its comments and its `sig`. */
export type Change =
  | { readonly kind: "start" | "end"; readonly code: Code }
  | { readonly kind: "before" | "after" | "replace"; readonly statement: Node; readonly code: Code }
  | { readonly kind: "remove"; readonly statement: Node };

/** What lies between two pieces that stay. Without `before` or `after`, it borders on the body's header or its `end`. */
export interface Stretch extends Span {
  readonly before: Piece | undefined;
  readonly after: Piece | undefined;
  readonly removed: readonly Piece[];
  readonly added: readonly Code[];
}

function codeOfChanges(changes: readonly Change[], kind: Change["kind"], statement?: Node): Code[] {
  return changes
    .filter((change) => change.kind === kind && (!("statement" in change) || change.statement === statement))
    .flatMap((change) => ("code" in change && change.code.length > 0 ? [change.code] : []));
}

function isWithin(inner: Span, outer: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The pieces that go: the statements, and a pair such as `rubocop:disable` and `enable` that is left with nothing. */
function leavingPieces({ file }: Body, pieces: readonly Piece[], changes: readonly Change[]): Set<Piece> {
  const goes = ({ statement }: Piece): boolean =>
    changes.some((change) => (change.kind === "remove" || change.kind === "replace") && change.statement === statement);
  const leaving = new Set(pieces.filter(goes));
  for (const region of switchedRegions(file)) {
    const opener = pieces.find((piece) => isWithin(region.opener, piece));
    const closer = pieces.find((piece) => piece.start === region.closer?.start);
    const inside = pieces.filter(({ statement }) => statement && covers(region, statement.start));
    if (!opener || !closer || inside.length === 0 || !inside.every(goes)) continue;
    const getsCode = ({ statement }: Piece): boolean =>
      (["before", "replace", "after"] as const).some((kind) => codeOfChanges(changes, kind, statement).length > 0);
    if (!inside.some((piece) => piece !== opener && getsCode(piece))) leaving.add(opener).add(closer);
  }
  return leaving;
}

/** The comments in a piece that goes which open a region that other statements still need. */
function openersToKeep({ file }: Body, piece: Piece, leaving: ReadonlySet<Piece>): string[] {
  const goes = (closer: Span): boolean => [...leaving].some((each) => isWithin(closer, each));
  return switchedRegions(file)
    .filter(({ opener, closer }) => isWithin(opener, piece) && !(closer && goes(closer)))
    .map(({ opener }) => file.slice(opener).trimEnd());
}

/** A body as the stretches between the pieces that some changes leave in it. */
export function stretchesOf(body: Body, changes: readonly Change[]): Stretch[] {
  const pieces = piecesOf(body);
  const leaving = leavingPieces(body, pieces, changes);
  const stretches: Stretch[] = [];
  let start = endWithTrailers(body.file, body.start);
  let before: Piece | undefined;
  let removed: Piece[] = [];
  let added = codeOfChanges(changes, "start");
  for (const piece of pieces) {
    const { statement } = piece;
    added.push(...codeOfChanges(changes, "before", statement), ...codeOfChanges(changes, "replace", statement));
    if (leaving.has(piece)) {
      const openers = openersToKeep(body, piece, leaving);
      if (openers.length > 0) added.push(openers);
      removed.push(piece);
    } else {
      stretches.push({ start, end: piece.start, before, after: piece, removed, added });
      [start, before, removed, added] = [piece.end, piece, [], []];
    }
    added.push(...codeOfChanges(changes, "after", statement));
  }
  const end = body.end ?? pieces.at(-1)?.end ?? body.owner.end;
  return [
    ...stretches,
    { start, end, before, after: undefined, removed, added: [...added, ...codeOfChanges(changes, "end")] },
  ];
}
