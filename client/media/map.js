// Runs inside the mixin map's webview: draws the `MixinMapResult` that the extension sends, and reports clicks.
// All text goes in as text nodes, so no name from the user's code can be taken for markup.
/* global acquireVsCodeApi, document, window */
const vscode = acquireVsCodeApi();
const search = document.getElementById("search");
const HOST_VERBS = { prepend: "prepended to", include: "included in", extend: "extended onto" };
const SEVERITIES = ["error", "warning", "information"];

let map;
/** It outlives the page, which VS Code drops while its tab is hidden. */
let state = vscode.getState() ?? { label: undefined, query: "", opened: [] };

function remember(change) {
  vscode.setState((state = { ...state, ...change }));
}

/** Children that are `false`, empty or undefined are left out. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(Boolean));
  return node;
}

function link(label, location) {
  if (!location) return element("span", {}, label);
  const onclick = (event) => {
    event.preventDefault();
    vscode.postMessage({ kind: "open", location });
  };
  return element("a", { href: "#", onclick }, label);
}

function plural(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function matches(text) {
  return text.toLowerCase().includes(state.query.trim().toLowerCase());
}

function matchingRows(rows) {
  return rows.flatMap((row) => {
    if (matches(row.label)) return [row];
    const children = matchingRows(row.children);
    return children.length > 0 ? [{ ...row, children }] : [];
  });
}

/** A box as the search leaves it: whole if its name matches, open on its matching rows if only they do. */
function narrowed(box) {
  if (matches(box.fullName)) return [box];
  const rows = matchingRows(box.rows);
  return rows.length > 0 ? [{ ...box, rows, isFoundInside: true }] : [];
}

function drawRow({ kind, label, note, location, children }) {
  const isListed = kind === "macro" && children.every((child) => !child.note);
  const remark = isListed ? children.map((child) => child.label).join(" ") : note;
  return element(
    "li",
    { className: kind },
    link(label, location),
    remark && element("span", { className: "note", title: remark }, remark),
    !isListed && children.length > 0 && element("ul", {}, children.map(drawRow)),
  );
}

function badgesOf({ isConcern, hooks, collisions, findings }) {
  const badge = (className, label, lines) =>
    element("span", { className: `badge ${className}`, title: lines.join("\n") }, label);
  const worst = SEVERITIES.find((severity) => findings.some((finding) => finding.severity === severity));
  const messages = findings.map(({ message }) => message);
  return [
    isConcern && badge("concern", "concern", ["It extends ActiveSupport::Concern"]),
    hooks.length > 0 && badge("hook", "hook", hooks),
    collisions.length > 0 && badge("collision", `⇅ ${collisions.length}`, collisions),
    worst && badge(worst, plural(findings.length, "finding"), messages),
  ];
}

function drawContents(box) {
  const findings = box.findings.map(({ severity, message, location }) =>
    element("li", { className: severity }, link(message, location)),
  );
  return element(
    "div",
    { className: "contents" },
    element(
      "p",
      {},
      box.location && link(`Open ${box.fullName}`, box.location),
      box.mixedAt && link("Where it is mixed in", box.mixedAt),
      box.hooks.length > 0 && element("span", { className: "note" }, `Hooks: ${box.hooks.join(", ")}`),
    ),
    findings.length > 0 && element("ul", { className: "findings" }, findings),
    element("ul", { className: "rows" }, box.rows.map(drawRow)),
  );
}

/** `key` tells the box from the others, and stays the same across edits. */
function drawBox(box, key) {
  // A long name may break after each `::`.
  const name = box.name.split(/(?<=::)/).flatMap((part) => [part, element("wbr", {})]);
  const toggle = () => {
    const others = state.opened.filter((each) => each !== key);
    remember({ opened: details.open ? others : [...others, key] });
  };
  const summary = element(
    "summary",
    { title: box.fullName, onclick: toggle },
    element("span", { className: "name" }, name),
    element(
      "span",
      { className: "badges" },
      badgesOf(box),
      box.cause && element("span", { className: "cause" }, box.cause),
    ),
  );
  const className = `box ${box.kind}${box.cause && box.kind !== "folded" ? " caused" : ""}`;
  const open = box.isFoundInside === true || state.opened.includes(key);
  const details = element("details", { className, open }, summary, drawContents(box));
  return details;
}

function drawGroup({ verb, boxes }, label, key) {
  const shown = boxes.flatMap(narrowed).map((box) => drawBox(box, `${key} ${verb} ${box.fullName}`));
  return (
    shown.length > 0 &&
    element(
      "div",
      { className: `group ${verb}` },
      element("span", { className: "verb" }, label),
      element("div", { className: "boxes" }, shown),
    )
  );
}

/** What is prepended comes before its class, as it does in a lookup. */
function drawLevel({ box, groups }, index) {
  const draw = (group) => drawGroup(group, group.verb, box.fullName);
  const [shown = box] = narrowed(box);
  return element(
    "section",
    { className: index === 0 ? "level focus" : "level" },
    groups.filter(({ verb }) => verb === "prepend").map(draw),
    element(
      "div",
      { className: "group own" },
      element("span", { className: "verb" }, index === 0 ? box.kind : "superclass"),
      element("div", { className: "boxes" }, drawBox(shown, box.fullName)),
    ),
    groups.filter(({ verb }) => verb !== "prepend").map(draw),
  );
}

function hint() {
  if (!state.query.trim()) return "In lookup order. Click a box for what it adds; ⇅ counts overrides.";
  const groups = [...map.hosts, ...map.levels.flatMap((level) => level.groups)];
  const boxes = [...map.levels.map(({ box }) => box), ...groups.flatMap((group) => group.boxes)];
  return `${boxes.flatMap(narrowed).length} of ${boxes.length} boxes match`;
}

function draw() {
  const hosts = map.hosts.map((group) => drawGroup(group, HOST_VERBS[group.verb], "hosts")).filter(Boolean);
  const sections = [
    ...map.levels.map(drawLevel),
    ...(hosts.length > 0 ? [element("section", { className: "hosts" }, hosts)] : []),
  ];
  document.getElementById("map").replaceChildren(...sections);
  document.getElementById("hint").textContent = hint();
  const gaps = document.getElementById("gaps");
  gaps.hidden = map.gaps.length === 0;
  gaps.querySelector("summary").textContent = `May be incomplete, for ${plural(map.gaps.length, "reason")}`;
  gaps.querySelector("ul").replaceChildren(...map.gaps.map((sentence) => element("li", {}, sentence)));
}

window.addEventListener("message", ({ data }) => {
  map = data;
  if (map.namespace.label !== state.label) remember({ label: map.namespace.label, query: "", opened: [] });
  search.value = state.query;
  draw();
});
search.addEventListener("input", () => {
  remember({ query: search.value });
  if (map) draw();
});
vscode.postMessage({ kind: "ready" });
