import type { Location, ReferenceParams } from "vscode-languageserver";
import { referencesOf } from "../../views/references";
import { subjectAt } from "../../views/subject";
import { locateSites } from "../links";
import { type Handler, settledCursor } from "../session";

export const references: Handler<ReferenceParams, Location[]> = async (session, params, token) => {
  const cursor = await settledCursor(session, params, token);
  const subject = cursor && subjectAt(cursor);
  if (!subject) return [];
  return locateSites(session.documents, referencesOf(subject, cursor.program, params.context.includeDeclaration));
};
