export interface PageAssets {
  /** The origin that the style sheet and the script come from. Nothing else may load. */
  readonly source: string;
  readonly style: string;
  readonly script: string;
}

/** The frame of the mixin map. It holds nothing from the user's code: the map arrives as a message. */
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
    <input id="search" type="search" placeholder="Search modules, methods and callbacks" aria-label="Search the map">
    <span id="hint" role="status"></span>
  </header>
  <details id="gaps" hidden><summary></summary><ul></ul></details>
  <main id="map"></main>
  <script src="${script}"></script>
</body>
</html>`;
}
