// Consent to run code that the user did not put on this machine, or did not name themselves.

import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { fail } from "../base/errors.ts";
import { entryAt } from "../base/files.ts";
import { listed, shortCommit } from "../base/format.ts";
import { keepState } from "../base/state.ts";
import { stateFolder } from "../base/xdg.ts";
import { packFolder } from "./pack.ts";
import type { SpecSource } from "./source.ts";

/** The code that a spec would run. */
export interface SpecCode {
  readonly source: SpecSource;
  /** Paths from the spec's folder, such as "runner". */
  readonly programs: readonly string[];
  /** Other local folders that the spec uses. Consent for a local spec covers their content too. */
  readonly usedFolders?: readonly string[];
}

export interface TrustOptions {
  /** `--trust`. */
  readonly trust: boolean;
  /** Asks the user, who may look at the code first. Undefined without a terminal. */
  readonly confirmCode: ((question: string, code: SpecCode) => Promise<boolean>) | undefined;
}

/** What one consent covers. These members, in this order, are a stored format. */
type Subject =
  | { readonly url: string; readonly subdir: string; readonly commit: string }
  | { readonly path: string; readonly content: string };

function subjectOf({ source: { origin, directory }, usedFolders = [] }: SpecCode): Subject {
  if (origin.kind === "git") {
    return { url: origin.url, subdir: origin.subdir, commit: origin.commit };
  }
  const packs = [directory, ...usedFolders].map((folder) => JSON.stringify(packFolder(folder)));
  return { path: realpathSync(directory), content: Bun.SHA256.hash(packs.join(""), "hex") };
}

/** Returns only if the user has consented, now or earlier. A new consent is stored. */
export async function requireConsent(code: SpecCode, options: TrustOptions): Promise<void> {
  const { source, programs } = code;
  const subject = subjectOf(code);
  const state = stateFolder();
  const text = `${JSON.stringify({ version: 1, ...subject })}\n`;
  const file = state && join(state, "consents", `${Bun.SHA256.hash(text, "hex")}.json`);
  if (file && entryAt(file) && readFileSync(file, "utf8") === text) return;
  if (!options.trust) {
    const version = "commit" in subject ? ` at ${shortCommit(subject.commit)}` : "";
    const what = `${source.label}${version} has code to run (${listed(programs, "and")})`;
    if (!options.confirmCode) {
      fail(
        `${what}, which needs your consent`,
        `Read it in ${source.cachedDirectory ?? source.directory}, then add --trust.`,
      );
    }
    if (!(await options.confirmCode(`${what}. Run it?`, code))) {
      fail(
        `${source.label} was not trusted, so nothing was run`,
        "Run the command again if you change your mind.",
      );
    }
  }
  keepState(file, text, "your consent could not be saved");
}
