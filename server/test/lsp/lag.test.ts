import { expect, onTestFinished, test, vi } from "vitest";
import { Lag } from "../../src/lsp/diagnostics/lag";

test("work counts as behind after 300 ms, however many edits add to it", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const told = [];
  const lag = new Lag((isBehind) => told.push(isBehind));
  lag.start();
  vi.advanceTimersByTime(299);
  lag.stop();
  vi.advanceTimersByTime(1000);
  expect(told).toEqual([]);
  for (let edit = 0; edit < 3; edit++) {
    lag.start();
    vi.advanceTimersByTime(100);
  }
  expect(told).toEqual([true]);
  lag.stop();
  expect(told).toEqual([true, false]);
});
