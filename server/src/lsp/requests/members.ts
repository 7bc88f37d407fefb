import { memberTree } from "../../views/members/tree";
import { placeLabeler } from "../../views/place-labels";
import { enclosingNamespace, namespaceAround } from "../../views/subject";
import { askedNamespace } from "../asked-namespace";
import type { MembersParams, MembersResult } from "../protocol";
import { protocolRow } from "../rows";
import type { Handler } from "../session";

export const members: Handler<MembersParams, MembersResult | null> = async (session, params, token) => {
  const asked = await askedNamespace(session, params, token, params.enclosing ? enclosingNamespace : namespaceAround);
  if (!asked) return null;
  const { program } = asked.workspace.engine;
  const rows = memberTree(program, asked.namespace, { libraries: params.libraries === true });
  return {
    namespace: asked.handle,
    rows: rows.map((row) => protocolRow(row, session.documents, placeLabeler(program))),
  };
};
