import type { CheckReport } from "../report";

type Format = (report: CheckReport, colour: boolean) => string;

/** The values of `check --format`. Each is loaded when it is asked for. */
export const FORMATS = {
  text: async (): Promise<Format> => (await import("./text")).formatText,
  concise: async (): Promise<Format> => (await import("./text")).formatConcise,
  json: async (): Promise<Format> => (await import("./json")).formatJson,
  sarif: async (): Promise<Format> => (await import("./sarif")).formatSarif,
  github: async (): Promise<Format> => (await import("./github")).formatGithub,
};
