// Prints each figure beside its target.
export const percentile = (samples, share) => samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1];
export const median = (samples) => percentile(samples, 0.5);
export const megabytes = (bytes) => bytes / 2 ** 20;

export function row(work, measured, target, unit, detail = "") {
  const digits = unit === "x" ? 2 : 0;
  console.log(
    `${work.padEnd(50)} ${`${measured.toFixed(digits)}${unit}`.padStart(9)}  ${`at most ${target}${unit}`.padEnd(15)} ${measured <= target ? "met   " : "MISSED"}  ${detail}`,
  );
}

export function latency(work, samples, target, detail = "") {
  row(
    `${work}, p95`,
    percentile(samples, 0.95),
    target,
    " ms",
    `median ${median(samples).toFixed(1)} ms of ${samples.length}${detail}`,
  );
}
