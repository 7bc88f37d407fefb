import type { ImplementationParams, Location } from "vscode-languageserver";
import { implementationsOf } from "../../views/navigation";
import { subjectAt } from "../../views/subject";
import { locateSites } from "../links";
import { type Handler, settledCursor } from "../session";

export const implementation: Handler<ImplementationParams, Location[]> = async (session, params, token) => {
  const cursor = await settledCursor(session, params, token);
  const subject = cursor && subjectAt(cursor);
  return subject ? locateSites(session.documents, implementationsOf(subject, cursor.program.graph)) : [];
};
