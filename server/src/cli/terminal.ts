import { ExitStatus } from "./command";

/** Control characters, line separators and the marks that reorder text: all that makes a terminal do more than print. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Text from the user's files, made safe to print on one line. */
export function plain(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

/** JSON leaves some unprintable characters as they are. Here all are escaped, which changes no value. */
export function jsonDocument(value: unknown): string {
  const escape = (character: string): string =>
    character === "\n" ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value, undefined, 2).replace(UNPRINTABLE, escape)}\n`;
}

function write(stream: NodeJS.WriteStream, text: string | Buffer): void {
  if (stream.listenerCount("error") === 0)
    stream.on("error", (error: NodeJS.ErrnoException) => onWriteError(stream, error));
  if (!stream.destroyed) stream.write(text);
}

/** A reader that has seen enough, as `head` has, is no fault. A full disk is. */
function onWriteError(stream: NodeJS.WriteStream, error: NodeJS.ErrnoException): void {
  if (error.code === "EPIPE" || stream !== process.stdout) return;
  printError(`mixin-lens: cannot write the results: ${error.message}\n`);
  process.exitCode = ExitStatus.couldNotRun;
}

/** Writes results to standard output. */
export function print(text: string | Buffer): void {
  write(process.stdout, text);
}

/** Writes notices and progress to standard error. */
export function printError(text: string): void {
  write(process.stderr, text);
}

/** Whether a stream is a terminal that understands escape sequences. */
export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  return isTerminal(stream) && !process.env.NO_COLOR;
}
