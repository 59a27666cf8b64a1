import { fail } from "./errors.ts";

export const KIB = 1024;
export const MIB = 1024 * KIB;

/** An input that exceeds one of these is an error. docs/reference/limits.md lists them. */
export const limits = {
  jsonBytes: MIB,
  jsonDepth: 64,
  fields: 1000,
  answerBytes: 64 * KIB,
  templateBytes: 16 * MIB,
  renderSeconds: 10,
  renderedCharacters: 32 * MIB,
  /** The resident memory of the process that does one slow or large rendering. */
  renderProcessBytes: 512 * MIB,
  stagedEntries: 200_000,
  /** Larger files are streamed, and are neither diffed nor merged. */
  textBytes: 16 * MIB,
  recordBytes: 128 * MIB,
} as const;

export function formatBytes(bytes: number): string {
  return bytes >= MIB ? `${bytes / MIB} MiB` : `${bytes / KIB} KiB`;
}

export function failOnLargeTemplate(file: string, hint: string): never {
  fail(`the template is larger than the limit of ${formatBytes(limits.templateBytes)}`, hint, {
    file,
  });
}
