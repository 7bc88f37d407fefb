import type { Namespace } from "../../graph/namespace";
import { type ChartBox, type ChartGroup, chartOf } from "../../views/map/chart";
import { placeLabeler } from "../../views/place-labels";
import { declarationOf, onlyNests } from "../../views/places";
import { plainPhrase } from "../../views/plain-text";
import { namespaceAround } from "../../views/subject";
import type { Workspace } from "../../workspace/workspace";
import { askedNamespace } from "../asked-namespace";
import type { Documents } from "../documents";
import { locateSites } from "../links";
import type { MapFinding, MixinMapResult, NamespaceParams, ShownBox } from "../protocol";
import { protocolRow } from "../rows";
import type { Handler } from "../session";

/** The findings in the bodies of a class or module. A hint only points to a finding elsewhere. */
function findingsIn(namespace: Namespace, workspace: Workspace, documents: Documents): MapFinding[] {
  const bodies = namespace.declarations.filter(
    ({ file, node }) => file.role === "project" && !onlyNests(node, namespace),
  );
  return bodies.flatMap(({ file, node }) =>
    workspace
      .findings(file.path)
      .filter(({ at, severity }) => severity !== "hint" && node.start <= at.start && at.end <= node.end)
      .map(({ at, severity, message }) => ({
        severity,
        message: message.replaceAll("`", ""),
        location: documents.locate(at),
      })),
  );
}

function shownBox(box: ChartBox, workspace: Workspace, documents: Documents): ShownBox {
  const { kind, namespace, name, fullName, isConcern, hooks } = box;
  const place = placeLabeler(workspace.engine.program);
  const [location] = locateSites(documents, [namespace && declarationOf(namespace)]);
  const [mixedAt] = locateSites(documents, [box.mixedAt]);
  return {
    kind,
    name,
    fullName,
    isConcern,
    hooks,
    location,
    mixedAt,
    cause: plainPhrase(box.cause, place),
    collisions: box.collisions.map((collision) => plainPhrase(collision, place)),
    findings: namespace ? findingsIn(namespace, workspace, documents) : [],
    rows: box.rows.map((row) => protocolRow(row, documents, place)),
  };
}

export const mixinMap: Handler<NamespaceParams, MixinMapResult | null> = async (session, params, token) => {
  const asked = await askedNamespace(session, params, token, namespaceAround);
  if (!asked) return null;
  const { hosts, levels, gaps } = chartOf(asked.workspace.engine.program, asked.namespace);
  const show = (box: ChartBox): ShownBox => shownBox(box, asked.workspace, session.documents);
  const showGroup = ({ verb, boxes }: ChartGroup<ChartBox>): ChartGroup<ShownBox> => ({ verb, boxes: boxes.map(show) });
  return {
    namespace: asked.handle,
    hosts: hosts.map(showGroup),
    levels: levels.map(({ box, groups }) => ({ box: show(box), groups: groups.map(showGroup) })),
    gaps,
  };
};
