export interface PageAssets {
  /** The origin that the style sheet and the script come from. Nothing else may load. */
  readonly source: string;
  readonly style: string;
  readonly script: string;
}

const LEGEND = [
  ["superclass", "superclass"],
  ["include", "include"],
  ["prepend", "prepend"],
  ["extend", "extend"],
  ["caused", "by a hook or macro"],
] as const;

/** The frame of the mixin map. It holds nothing from the user's code: the picture arrives as a message. */
export function mapPage({ source, style, script }: PageAssets): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${source}; script-src ${source};">
  <title>Mixin map</title>
  <link rel="stylesheet" href="${style}">
</head>
<body>
  <header>
    <ul class="legend">${LEGEND.map(([kind, label]) => `<li class="${kind}">${label}</li>`).join("")}</ul>
    <div class="zoom">
      <button id="zoom-out" aria-label="Zoom out">−</button><button id="fit">Fit</button><button id="zoom-in" aria-label="Zoom in">+</button>
    </div>
  </header>
  <details id="gaps" hidden><summary></summary><ul></ul></details>
  <main id="map"></main>
  <script src="${script}"></script>
</body>
</html>`;
}
