// Finds the test cases in a spec's `tests/` folder.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fail } from "../../base/errors.ts";
import { entryAt, leadsInto, targetAt } from "../../base/files.ts";
import { labelIn, type SpecSource } from "../../source/source.ts";

export const CHECK_PATH = "tests/check";

/** Hidden files are left out, so a case is never named "", "." or "..". */
const CASE_FILE = /^([^.].*)\.(?:json|ya?ml)$/s;

export interface TestCase {
  readonly name: string;
  /** Missing for the default case of a spec that has no case files. */
  readonly answersFile: string | undefined;
  /** The absolute path of `tests/CASE`, which may not exist. */
  readonly expectedFolder: string;
}

/** The absolute path of a spec's test file. A fetched spec must not point it at the user's files. */
function testPath(source: SpecSource, path: string): string {
  const location = join(source.directory, path);
  if (source.checkout && targetAt(location) && !leadsInto(source.checkout, location)) {
    fail(
      `${labelIn(source, path)} is a symlink that leaves the spec's repository`,
      "Replace the symlink with a copy.",
    );
  }
  return location;
}

export function findCases(source: SpecSource): TestCase[] {
  const folder = testPath(source, "tests");
  const files = new Map<string, string>();
  for (const file of targetAt(folder)?.isDirectory() ? readdirSync(folder).sort() : []) {
    const name = CASE_FILE.exec(file)?.[1];
    if (name === undefined || targetAt(join(folder, file))?.isDirectory()) continue;
    const label = labelIn(source, `tests/${file}`);
    if (name.toLowerCase() === "check") {
      fail(`${label} cannot be a case, because ${CHECK_PATH} is the check program`, "Rename it.");
    }
    if (files.has(name)) {
      fail(`${label} and ${files.get(name)} are the same case`, "Rename or remove one of them.");
    }
    files.set(name, file);
  }
  return (files.size > 0 ? [...files.keys()] : ["default"]).map((name) => ({
    name,
    answersFile: files.has(name) ? testPath(source, `tests/${files.get(name)}`) : undefined,
    expectedFolder: testPath(source, `tests/${name}`),
  }));
}

export function hasCheck(source: SpecSource): boolean {
  return entryAt(testPath(source, CHECK_PATH)) !== undefined;
}
