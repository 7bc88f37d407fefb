/** A version's parts. Letters mark a prerelease, which comes before its release: `1.0.rc1` is older than `1.0`. */
function partsOf(version: string): number[] {
  return version.match(/\d+|[a-z]+/gi)?.map((part) => (/\d/.test(part) ? Number(part) : -1)) ?? [];
}

function compareVersions(left: readonly number[], right: readonly number[]): number {
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const difference = (left[index] ?? 0) - (right[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** Whether a version meets a requirement of RubyGems', such as `>= 6.1` or `~> 7.0`. */
export function meetsRequirement(version: string, requirement: string): boolean {
  const [, operator, bound = ""] = /^([~<>!=]*)\s*(.*)/.exec(requirement) ?? [];
  const [have, wanted] = [partsOf(version), partsOf(bound)];
  const order = compareVersions(have, wanted);
  switch (operator) {
    case ">=":
      return order >= 0;
    case ">":
      return order > 0;
    case "<=":
      return order <= 0;
    case "<":
      return order < 0;
    case "!=":
      return order !== 0;
    case "~>": {
      // Only the last number of the bound may rise.
      const release = partsOf(bound.replace(/\.?[a-z].*/i, ""));
      const fixed = release.slice(0, Math.max(release.length - 1, 1));
      return order >= 0 && fixed.every((part, index) => part === (have[index] ?? 0));
    }
    default:
      return order === 0;
  }
}
