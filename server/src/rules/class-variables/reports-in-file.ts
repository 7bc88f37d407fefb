import type { Report } from "../../evidence/finding";
import type { Program, Query } from "../../semantics/program";
import { classVariableNamesIn } from "../../semantics/state/class-variables";
import { accessesInGemsFor, gemMixinFilesOf } from "../../semantics/state/gem-mixins";
import type { SourceFile } from "../../syntax/source-file";

function isClassVariable(name: string): boolean {
  return name.startsWith("@@") && /^@@\w+$/.test(name);
}

function namesSpelledIn(_: Program, { outline }: SourceFile): string[] {
  return outline.strings.filter(isClassVariable);
}

/** The class variables of gems that the classes of a file may use through a mixin, a macro or a hook. */
function namesFromGems(program: Program, file: SourceFile): string[] {
  const inMixins = gemMixinFilesOf(program, file).flatMap((each) => program.memo(namesSpelledIn, each));
  const accessed = accessesInGemsFor(program, file).map(({ name }) => name);
  return [...new Set([...inMixins, ...accessed.filter(isClassVariable)])];
}

/** Of the reports on each class variable that a file has to do with, those that lie in the file. */
export function reportsInFile(program: Program, file: SourceFile, reportsOn: Query<string, Report[]>): Report[] {
  const names = new Set([...classVariableNamesIn(program, file), ...program.memo(namesFromGems, file)]);
  return [...names].flatMap((name) => program.memo(reportsOn, name)).filter(({ at }) => at.file === file);
}
