import type { DefinitionParams, Location } from "vscode-languageserver";
import { definitionsOf } from "../../views/navigation";
import { subjectAt } from "../../views/subject";
import { locateSites } from "../links";
import { answerNow, type Handler } from "../session";

export const definition: Handler<DefinitionParams, Location[]> = (session, params, token) =>
  answerNow(session, params, token, (cursor) => {
    const subject = cursor && subjectAt(cursor);
    return subject ? locateSites(session.documents, definitionsOf(subject, cursor.program)) : [];
  });
