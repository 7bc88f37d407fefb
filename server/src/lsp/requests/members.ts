import type { Row } from "../../views/members/row";
import { memberTree } from "../../views/members/tree";
import { placeLabeler, type PlaceLabeler } from "../../views/place-labels";
import { locationOf } from "../../views/places";
import { plainPhrase } from "../../views/plain-text";
import { enclosingNamespace, namespaceAround } from "../../views/subject";
import { askedNamespace } from "../asked-namespace";
import type { Documents } from "../documents";
import type { MemberRow, MembersParams, MembersResult } from "../protocol";
import type { Handler } from "../session";

function protocolRow(row: Row, documents: Documents, place: PlaceLabeler): MemberRow {
  const { kind, label, note, site, children } = row;
  return {
    kind,
    label,
    note: plainPhrase(note, place),
    location: site && documents.locate(locationOf(site)),
    children: children.map((child) => protocolRow(child, documents, place)),
  };
}

export const members: Handler<MembersParams, MembersResult | null> = async (session, params, token) => {
  const asked = await askedNamespace(session, params, token, params.enclosing ? enclosingNamespace : namespaceAround);
  if (!asked) return null;
  const rows = memberTree(asked.program, asked.namespace, { libraries: params.libraries === true });
  return {
    namespace: asked.handle,
    rows: rows.map((row) => protocolRow(row, session.documents, placeLabeler(asked.program))),
  };
};
