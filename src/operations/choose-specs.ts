import { join } from "node:path";
import { fail } from "../base/errors.ts";
import { displayPath, entryAt } from "../base/files.ts";
import { listed, quoted } from "../base/format.ts";
import { RECORD_NAME } from "../base/project-paths.ts";
import { didYouMean } from "../base/suggest.ts";
import { entryName } from "../record/identity.ts";
import type { AppliedSpec } from "../record/schema.ts";
import { shownSpecName } from "../source/git-address.ts";

/** The entries that `NAME` or `NAME:VALUE` stands for. Without a name, all of them. */
export async function chooseSpecs(
  record: readonly AppliedSpec[],
  name: string | undefined,
  project: string,
  verb: "update" | "show",
): Promise<AppliedSpec[]> {
  if (record.length === 0 && entryAt(join(project, ".cruft.json"))) {
    fail(
      `there is nothing to ${verb}: cruft still tracks this project`,
      "`bootstrap update` takes it over.",
    );
  }
  if (record.length === 0) {
    fail(
      `there is nothing to ${verb}: ${displayPath(join(project, RECORD_NAME))} is missing or lists no spec`,
      "Run this in a project that a staged spec generated, or name one with -o. `bootstrap SPEC --adopt` starts tracking an existing project.",
    );
  }
  const chosen = record.filter((spec) => [undefined, spec.name, entryName(spec)].includes(name));
  if (chosen.length > 0) return chosen;
  const names = record.map(entryName);
  const hint = (await didYouMean(name ?? "", names)) ?? `It has ${listed(names, "and")}.`;
  return fail(
    `no spec named ${quoted(shownSpecName(name ?? ""))} was applied to this project`,
    hint,
  );
}
