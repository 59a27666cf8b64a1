// A staged runner can call bootstrap for another spec. That inner run is not recorded, so it takes
// what varies by day and by person from the outer run. Otherwise each update would change its files.
import type { Facts } from "../template/scope.ts";

export const OUTER_RUN_VARIABLE = "BOOTSTRAP_OUTER_RUN";

type SharedFacts = Omit<Facts, "folder">;

export function encodeOuterRun({ date, git_email, git_name }: Facts): string {
  return JSON.stringify({ date, git_email, git_name });
}

/** Undefined unless a staged runner started this process. */
export function outerRun(): SharedFacts | undefined {
  const text = process.env[OUTER_RUN_VARIABLE];
  if (!text) return undefined;
  try {
    const { date, git_email, git_name } = JSON.parse(text);
    const isValid = [date, git_email, git_name].every((value) => typeof value === "string");
    return isValid ? { date, git_email, git_name } : undefined;
  } catch {
    return undefined;
  }
}
