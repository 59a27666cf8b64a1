// Chooses the merge bases that the record holds. A file that a run leaves different from its base
// is never committed in that form, so a teammate's clone could not find the base in git.
import { LINK } from "../base/blobs.ts";
import { MIB } from "../base/limits.ts";
import { textAt } from "../base/text-files.ts";
import { type CarriedBases, encodeBase } from "../record/carried-bases.ts";
import type { AppliedSpec } from "../record/schema.ts";
import type { TrackedFile, TrackedFiles } from "../record/tracked-files.ts";
import type { BaseFinder, BaseRequest } from "./base-finder.ts";
import {
  contentId,
  type GeneratedFile,
  type Generation,
  generatedFile,
  RANDOM_BINARY,
} from "./generation.ts";
import type { PlanBuilder } from "./plan-builder.ts";
import { asGenerated } from "./project-file.ts";

const MAX_BASE_BYTES = MIB;
const MAX_TOTAL_BYTES = 32 * MIB;

export interface CarryInput {
  readonly files: TrackedFiles;
  /** Undefined for a spec that did not run, and whose files another spec may have changed. */
  readonly generation: Generation | undefined;
  readonly plan: PlanBuilder;
  readonly bases: BaseFinder;
  /** The record as it is, and when it was written. */
  readonly before: readonly AppliedSpec[];
  readonly writtenAtMs: number;
}

interface Candidate extends BaseRequest {
  /** Set if the base is what the spec has just generated. */
  readonly generated: GeneratedFile | undefined;
}

function mayBeCarried({ skipped, mode, policy, secrecy }: TrackedFile): boolean {
  return !skipped && mode !== LINK && (!policy || policy === "merge") && secrecy === "none";
}

function candidateOf(path: string, file: TrackedFile, input: CarryInput): Candidate | undefined {
  const { generation, plan } = input;
  if (!mayBeCarried(file) || (!generation && !plan.isWritten(path))) return undefined;
  if (!file.stable && plan.isInAddedFolder(path)) return undefined;
  const current = generation && generatedFile(generation, path);
  const generated = current && contentId(current.tracked) === contentId(file) ? current : undefined;
  // Without `stable`, the base of a random file has its random lines as they were generated.
  const isKnownPlain = generated && generation?.masked && !generated.masked;
  if (!file.stable && (file.random || current?.tracked.random) && !isKnownPlain) return undefined;
  const candidate = { path, file, generated };
  // Git never has a masked text, and users often replace a random line before the first commit.
  if (file.stable) return candidate;
  if (plan.plannedId(path) === file.id) return undefined;
  const found = plan.look(path);
  const wasUncarried = input.before.some(
    ({ files, bases }) =>
      files[path]?.id === file.id && !files[path]?.skipped && !bases?.[file.id ?? ""],
  );
  // A deleted file's base is needed to recognise it when the spec renames it.
  if (found.kind !== "file") return wasUncarried ? undefined : candidate;
  const { size, mtimeMs } = found.stats;
  // This saves reading every file that nobody has touched since the last run.
  if (wasUncarried && size === generated?.entry.size && mtimeMs < input.writtenAtMs)
    return undefined;
  // A base that an earlier version generated cannot be rebuilt from the recorded one.
  const isOlder = generation !== undefined && !generated;
  return isOlder || !found.matches(file) ? candidate : undefined;
}

function baseOf(
  { path, file, generated }: Candidate,
  { bases, plan }: CarryInput,
): Buffer | undefined {
  if (generated) {
    const { masked, location } = generated;
    return masked === RANDOM_BINARY ? undefined : (masked ?? textAt(location));
  }
  if (file.stable) return bases.findById(file.stable);
  const found = plan.view.look(path);
  const unedited = found.kind === "file" && found.text && asGenerated(found.text, file);
  return unedited || bases.findById(file.id);
}

export async function basesToCarry(input: CarryInput): Promise<CarriedBases | undefined> {
  const { files, generation, plan, bases } = input;
  const candidates = [...files].flatMap(([path, file]) => candidateOf(path, file, input) ?? []);
  if (candidates.length === 0) return undefined;
  const { gitIgnored } = await import("./git-ignored.ts");
  const ignored = gitIgnored(
    candidates.map(({ path }) => path),
    { root: plan.view.root, project: plan, trees: generation ? [generation.tree] : [] },
  );
  const wanted = candidates.filter(({ path }) => !ignored.has(path));
  bases.searchHistory(wanted.filter((one) => !one.generated && !baseOf(one, input)));
  const carried: CarriedBases = {};
  let total = 0;
  for (const candidate of wanted) {
    const base = baseOf(candidate, input);
    if (!base?.length || base.length > MAX_BASE_BYTES) continue;
    if (total + base.length > MAX_TOTAL_BYTES) continue;
    total += base.length;
    carried[contentId(candidate.file) ?? ""] = encodeBase(base);
  }
  return total > 0 ? carried : undefined;
}
