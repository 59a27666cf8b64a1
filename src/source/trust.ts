// Consent to run code that the user did not put on this machine, or did not name themselves.
import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { fail } from "../errors/failure.ts";
import { decodeUtf8 } from "../json/decode.ts";
import { KIB } from "../limits.ts";
import type { Spec } from "../spec/spec.ts";
import { entryAt, readAtMost } from "../system/files.ts";
import { isInteractive, print } from "../system/output.ts";
import { keepState } from "../system/state.ts";
import { restoreTerminal } from "../system/tty.ts";
import { stateFolder } from "../system/xdg.ts";
import { listed, printable } from "../words.ts";
import { disposableCopy } from "./git-source.ts";
import { packFolder } from "./pack.ts";
import { labelIn } from "./source.ts";

const MOST_SHOWN_BYTES = 256 * KIB;

export interface Caution {
  /** `--trust`. */
  readonly trusts: boolean;
  readonly mayAsk: boolean;
}

/** What one consent covers. These members, in this order, are a stored format. */
type Subject =
  | { readonly url: string; readonly subdir: string; readonly commit: string }
  | { readonly path: string; readonly content: string };

function subjectOf({ source: { origin, directory } }: Spec): Subject {
  if (origin.kind === "git") {
    return { url: origin.url, subdir: origin.subdir, commit: origin.commit };
  }
  const content = Bun.SHA256.hash(JSON.stringify(packFolder(directory)), "hex");
  return { path: realpathSync(directory), content };
}

function programsOf(spec: Spec): string[] {
  return [...(spec.hasRunner ? ["runner"] : []), ...(spec.hasFinish ? ["finish"] : [])];
}

function showCode(spec: Spec): void {
  for (const name of programsOf(spec)) {
    const bytes = readAtMost(join(spec.source.directory, name), MOST_SHOWN_BYTES);
    const text = bytes && !bytes.includes(0) ? decodeUtf8(bytes) : undefined;
    const shown = text?.trimEnd() ?? "(a binary or very large file)";
    print(printable(`\n--- ${labelIn(spec.source, name)}\n${shown}\n`));
  }
  print(printable(`\nIt may run other files too. The whole spec is in ${spec.source.directory}\n`));
}

async function asksForConsent(spec: Spec, what: string): Promise<boolean> {
  const { pickOne } = await import("../terminal/prompts.ts");
  for (;;) {
    const choice = await pickOne({
      message: `${what}. Run it?`,
      notes: ["It can do anything that you can."],
      options: [
        { value: "no", label: "No, stop here" },
        { value: "show", label: "Show the code" },
        { value: "yes", label: "Yes, trust this version" },
      ],
    });
    if (choice !== "show") return choice === "yes";
    showCode(spec);
  }
}

/** Returns only with consent, and gives the spec to run: for a fetched one, a private copy. */
export async function withConsent(spec: Spec, { trusts, mayAsk }: Caution): Promise<Spec> {
  if (programsOf(spec).length === 0) return spec;
  const { source } = spec;
  const subject = subjectOf(spec);
  const state = stateFolder();
  const text = `${JSON.stringify({ version: 1, ...subject })}\n`;
  const file = state && join(state, "consents", `${Bun.SHA256.hash(text, "hex")}.json`);
  if (!file || !entryAt(file) || readFileSync(file, "utf8") !== text) {
    const version = "commit" in subject ? ` at ${subject.commit.slice(0, 10)}` : "";
    const what = `${source.label}${version} has code to run (${listed(programsOf(spec), "and")})`;
    if (!trusts && !(mayAsk && isInteractive())) {
      fail(
        `${what}, which needs your consent`,
        `Read it in ${source.directory}, then add --trust.`,
      );
    }
    if (!trusts && !(await asksForConsent(spec, what).finally(restoreTerminal))) {
      fail(`${source.label} was not trusted, so nothing ran`, "Run again to be asked again.");
    }
    keepState(file, text, "your consent could not be kept");
  }
  return source.checkout ? { ...spec, source: disposableCopy(source, source.checkout) } : spec;
}
