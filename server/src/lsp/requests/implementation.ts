import type { ImplementationParams, Location } from "vscode-languageserver";
import { implementationsOf } from "../../views/navigation";
import { subjectAt } from "../../views/subject";
import { locateSites } from "../links";
import { cursorIn, type Handler } from "../session";

export const implementation: Handler<ImplementationParams, Location[]> = async ({ project, documents }, params, token) => {
  const cursor = cursorIn(await project.whenSettled(token), params);
  const subject = cursor && subjectAt(cursor);
  return subject ? locateSites(documents, implementationsOf(subject, cursor.program.graph)) : [];
};
