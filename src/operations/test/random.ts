// Lines of `random` files differ on every run, so a test takes them from the expected files.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { blobId } from "../../base/blobs.ts";
import { textAt } from "../../base/text-files.ts";
import { loadSpec } from "../../generators/formats.ts";
import { fillRandomLines, maskRandomLines } from "../../merge/random-lines.ts";
import { scratchFolder } from "../../process/scratch.ts";
import type { SpecSource } from "../../source/source.ts";
import { hasPolicy } from "../../staging/tree.ts";
import { QUIET_STAGING } from "../generate.ts";
import type { GenerateOptions } from "../options.ts";
import type { Difference, ListedFile } from "./expected.ts";

/** `actual`, with the expected text wherever a second generation differs from it. */
function withExpectedLines(expected: ListedFile, actual: ListedFile, again: string): ListedFile {
  const [old, first, second] = [expected.location, actual.location, again].map((location) =>
    textAt(location),
  );
  // A binary file or a symlink has no lines, so all of its content may vary.
  if (!old || !first || !second) return expected.mode === actual.mode ? expected : actual;
  const bytes = fillRandomLines(maskRandomLines(first, second), [old, first]);
  const location = join(scratchFolder("random"), "file");
  writeFileSync(location, bytes);
  return { location, mode: actual.mode, id: blobId(bytes) };
}

/** Generates a staged spec again, and drops what its `random` files are allowed to vary in. */
export async function withoutRandomDifferences(
  differences: readonly Difference[],
  source: SpecSource,
  options: GenerateOptions,
): Promise<readonly Difference[]> {
  if (!differences.some(({ expected, actual }) => expected && actual)) return differences;
  const { configure } = await loadSpec(source, { ...options, needsConsent: !!source.checkout });
  const generator = await configure({ ...options, ignoresPersonalDefaults: true });
  if (generator.kind === "classic") return differences;
  const tree = await generator.stage({ action: "generate", ...QUIET_STAGING });
  return differences.flatMap((difference) => {
    const { path, expected, actual } = difference;
    const entry = tree.entries.get(path);
    if (!expected || !actual || !hasPolicy(entry, "random") || entry?.id === actual.id) {
      return [difference];
    }
    const filled = withExpectedLines(expected, actual, join(tree.directory, path));
    const isSame = filled.id === expected.id && filled.mode === expected.mode;
    return isSame ? [] : [{ path, expected, actual: filled }];
  });
}
