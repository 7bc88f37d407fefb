// Runs inside the mixin map's webview: shows the picture that the extension sends, and reports clicks.
/* global acquireVsCodeApi, document, window */
const vscode = acquireVsCodeApi();
const map = document.getElementById("map");
const gaps = document.getElementById("gaps");
const SMALLEST_AT_FIRST = 0.8;
let state = vscode.getState() ?? { label: undefined, scale: 1 };

function zoom(scale) {
  const svg = map.querySelector("svg");
  if (!svg) return;
  vscode.setState((state = { ...state, scale: Math.min(2, Math.max(0.2, scale)) }));
  svg.setAttribute("width", svg.viewBox.baseVal.width * state.scale);
  svg.setAttribute("height", svg.viewBox.baseVal.height * state.scale);
}

function fittingScale() {
  const { paddingLeft, paddingRight } = window.getComputedStyle(map);
  const room = map.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight);
  return Math.min(1, room / (map.querySelector("svg")?.viewBox.baseVal.width ?? room));
}

function showGaps(sentences) {
  gaps.hidden = sentences.length === 0;
  gaps.querySelector("summary").textContent =
    `May be incomplete, for ${sentences.length === 1 ? "1 reason" : `${sentences.length} reasons`}`;
  gaps
    .querySelector("ul")
    .replaceChildren(...sentences.map((textContent) => Object.assign(document.createElement("li"), { textContent })));
}

function open({ target }) {
  const link = target.closest("[data-target]");
  if (link) vscode.postMessage({ kind: "open", target: Number(link.dataset.target) });
}

window.addEventListener("message", ({ data }) => {
  const isNew = data.label !== state.label;
  state = { ...state, label: data.label };
  map.innerHTML = data.svg;
  showGaps(data.gaps);
  zoom(isNew ? Math.max(SMALLEST_AT_FIRST, fittingScale()) : state.scale);
  if (isNew) map.querySelector(".focus")?.scrollIntoView({ block: "nearest", inline: "nearest" });
});
map.addEventListener("click", open);
map.addEventListener("keydown", (event) => event.key === "Enter" && open(event));
document.getElementById("zoom-in").addEventListener("click", () => zoom(state.scale * 1.2));
document.getElementById("zoom-out").addEventListener("click", () => zoom(state.scale / 1.2));
document.getElementById("fit").addEventListener("click", () => zoom(fittingScale()));
vscode.postMessage({ kind: "ready" });
