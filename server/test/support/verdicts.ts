import { expect } from "vitest";
import { checkFindings } from "./findings";
import { runRuby } from "./ruby";

/** A program that draws the findings that it marks, and does fail in real Ruby. */
export async function checkBroken(fixture) {
  const { error } = await runRuby(checkFindings(fixture));
  expect(error, "the program should fail in Ruby").toBeDefined();
  expect(error).not.toMatch(/^(SyntaxError|LoadError)/);
}

/** A program that runs in real Ruby, and draws no finding but those that it marks. */
export async function checkWorking(fixture) {
  expect((await runRuby(checkFindings(fixture))).error).toBeUndefined();
}
