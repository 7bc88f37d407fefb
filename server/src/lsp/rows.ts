import type { Row } from "../views/members/row";
import type { PlaceLabeler } from "../views/place-labels";
import { locationOf } from "../views/places";
import { plainPhrase } from "../views/plain-text";
import type { Documents } from "./documents";
import type { MemberRow } from "./protocol";

export function protocolRow(row: Row, documents: Documents, place: PlaceLabeler): MemberRow {
  const { kind, label, note, site, children } = row;
  return {
    kind,
    label,
    note: plainPhrase(note, place),
    location: site && documents.locate(locationOf(site)),
    children: children.map((child) => protocolRow(child, documents, place)),
  };
}
