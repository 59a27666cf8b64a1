// Chooses the merge bases that the record holds. A file that a run leaves different from its base
// is never committed in that form, so a teammate's clone could not find the base in git.
import { LINK } from "../base/blobs.ts";
import { MIB } from "../base/limits.ts";
import { textAt } from "../base/text-files.ts";
import { type CarriedBases, encodeBase } from "../record/carried-bases.ts";
import type { TrackedFile, TrackedFiles } from "../record/tracked-files.ts";
import { hasPolicy } from "../staging/tree.ts";
import type { BaseFinder } from "./base-finder.ts";
import { contentId, type Generation, generatedFile, RANDOM_BINARY } from "./generation.ts";
import type { PlanBuilder } from "./plan-builder.ts";

const MAX_BASE_BYTES = MIB;
const MAX_TOTAL_BYTES = 32 * MIB;

export interface CarryInput {
  readonly files: TrackedFiles;
  readonly generation: Generation;
  readonly plan: PlanBuilder;
  readonly bases: BaseFinder;
  /** Paths that the plan creates, which therefore equal their base. */
  readonly created: ReadonlySet<string>;
}

function needsCarrying(path: string, file: TrackedFile, { plan, created }: CarryInput): boolean {
  const isMerged = !file.skipped && file.mode !== LINK && (!file.policy || file.policy === "merge");
  if (!isMerged || file.secrecy !== "none") return false;
  // Git never has a masked text, and users often replace a random line before the first commit.
  if (file.stable) return true;
  const found = created.has(path) ? undefined : plan.look(path);
  return found?.kind === "file" && !found.matches(file);
}

/** Returns undefined where the base may hold a random line that is not masked. */
function baseOf(path: string, file: TrackedFile, input: CarryInput): Buffer | undefined {
  const { generation, bases } = input;
  const generated = generatedFile(generation, path);
  const mayBeRandom = hasPolicy(generated?.entry, "random") && !generation.masked;
  if (!file.stable && (mayBeRandom || generated?.masked)) return undefined;
  if (!generated || contentId(generated.tracked) !== contentId(file)) {
    return bases.findById(contentId(file));
  }
  return generated.masked === RANDOM_BINARY
    ? undefined
    : (generated.masked ?? textAt(generated.location));
}

export async function basesToCarry(input: CarryInput): Promise<CarriedBases | undefined> {
  const candidates = [...input.files].filter(([path, file]) => needsCarrying(path, file, input));
  if (candidates.length === 0) return undefined;
  const { gitIgnored } = await import("./git-ignored.ts");
  const ignored = gitIgnored(
    candidates.map(([path]) => path),
    input.plan,
  );
  const carried: CarriedBases = {};
  let total = 0;
  for (const [path, file] of candidates) {
    const base = ignored.has(path) ? undefined : baseOf(path, file, input);
    if (!base?.length || base.length > MAX_BASE_BYTES || total + base.length > MAX_TOTAL_BYTES)
      continue;
    total += base.length;
    carried[contentId(file) ?? ""] = encodeBase(base);
  }
  return total > 0 ? carried : undefined;
}
