const INITIALIZER = /^(.*\/config\/initializers\/).+\.rb$/;

/** Rails loads the initializers of an application or an engine in the order of their paths. */
export function isEarlierInitializer(path: string, otherPath: string): boolean {
  const folder = INITIALIZER.exec(path)?.[1];
  return folder !== undefined && folder === INITIALIZER.exec(otherPath)?.[1] && path < otherPath;
}
