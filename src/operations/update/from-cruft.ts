// Takes over a project that cruft has kept up to date, by making the record entry that it lacks.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { currentFacts } from "../../answers/facts.ts";
import { notify } from "../../base/diagnostics.ts";
import { fail } from "../../base/errors.ts";
import { textAt } from "../../base/text-files.ts";
import {
  CRUFT_FILE,
  type CruftProject,
  readCruftFile,
} from "../../generators/cookiecutter/cruft.ts";
import { loadSpec } from "../../generators/formats.ts";
import { generatedFiles } from "../../plan/generation.ts";
import { newEntry } from "../../record/entry.ts";
import type { AppliedSpec } from "../../record/schema.ts";
import { checkRef, checkSubdir, isGitSource, parseGitSource } from "../../source/git-address.ts";
import type { GitOrigin } from "../../source/source.ts";
import type { RebuildContext } from "./rebuild-bases.ts";
import { generateAgain } from "./rebuild-bases.ts";

function originOf(cruft: CruftProject, project: string, newSource: string | undefined): GitOrigin {
  const template =
    newSource !== undefined && isGitSource(newSource)
      ? newSource
      : cruft.template.replace(/^git\+/, "");
  const address = isGitSource(template) ? template : pathToFileURL(resolve(project, template)).href;
  return {
    kind: "git",
    url: parseGitSource(address).url,
    subdir: checkSubdir(cruft.directory),
    ref: cruft.checkout && checkRef(cruft.checkout),
    commit: cruft.commit,
  };
}

/** Generates the commit that cruft recorded, and adds its files to the merge bases. */
export async function entryFromCruft(
  { project, locator, bases, options }: RebuildContext,
  newSource: string | undefined,
): Promise<AppliedSpec | undefined> {
  const cruft = readCruftFile(project);
  if (!cruft) return undefined;
  const source = originOf(cruft, project, newSource);
  const found = await locator.specAtCommit(source);
  if (!found.source) {
    fail(
      `cannot get the template that ${CRUFT_FILE} names: ${found.problem.message}`,
      `${found.problem.hint ?? ""} If the template has moved, give its URL with --source.`.trim(),
    );
  }
  const facts = currentFacts(() => project);
  const earlier = { answers: cruft.answers, secrets: [], facts, state: cruft.state };
  const loaded = await loadSpec(found.source, {
    ...options,
    needsConsent: true,
    given: [],
    ask: undefined,
    earlier,
  });
  const { generator, generation } = await generateAgain(loaded, project);
  const generated = generatedFiles(generation);
  for (const { tracked, masked, location } of generated) {
    const base = masked ?? textAt(location);
    if (base) bases.add(tracked, base);
  }
  const { applied } = newEntry({
    ...generator,
    name: found.source.name,
    instance: undefined,
    source,
    tree: generation.tree,
    files: new Map(generated.map(({ path, tracked }) => [path, tracked])),
    earlier: undefined,
  });
  if (!options.isDryRun)
    notify(`Taking over from cruft. Afterwards, ${CRUFT_FILE} can be deleted.`);
  return cruft.skip.length > 0 ? { ...applied, skip: [...cruft.skip] } : applied;
}
