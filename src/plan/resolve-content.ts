// Decides the content of one file in an update, from the old generation, the new one and the user's.
import { blobId, LINK } from "../base/blobs.ts";
import { stricterSecrecy } from "../base/secrets.ts";
import { textAt } from "../base/text-files.ts";
import { addMissing } from "../merge/additive.ts";
import { toLf } from "../merge/line-ends.ts";
import { fillRandomLines, hasRandomLines, maskLike } from "../merge/random-lines.ts";
import type { TrackedFile } from "../record/tracked-files.ts";
import type { BaseFinder } from "./base-finder.ts";
import { contentId, type GeneratedFile, RANDOM_BINARY } from "./generation.ts";
import type { GitMerger } from "./git-merge.ts";
import type { Reason } from "./plan.ts";
import { asGenerated, type ProjectFile } from "./project-file.ts";
import { mergeFile } from "./three-way-merge.ts";

export type Resolution =
  | { readonly kind: "unchanged" }
  /** Without `bytes`, the generated file is written as it is. */
  | { readonly kind: "update" | "merge" | "conflict"; readonly bytes?: Buffer | undefined }
  /** The user's file stays, and the generated one is written beside it. */
  | { readonly kind: "aside"; readonly reason: Reason };

export interface MergeTools {
  readonly bases: BaseFinder;
  readonly git: GitMerger;
}

const UNCHANGED: Resolution = { kind: "unchanged" };

/** For a `random` text file: the new generation, with the values that `file` has in those lines. */
export function withProjectValues(generated: GeneratedFile, file: ProjectFile): Buffer | undefined {
  const { masked, location } = generated;
  const text = masked && masked !== RANDOM_BINARY ? textAt(location) : undefined;
  return masked && text && file.text ? fillRandomLines(masked, [file.text, text]) : undefined;
}

/** Whether `file` is what the spec generates now, apart from line ends and random lines. */
export function isCurrent(generated: GeneratedFile, file: ProjectFile): boolean {
  if (file.matches(generated.tracked)) return true;
  const filled = withProjectValues(generated, file);
  return filled !== undefined && file.text !== undefined && toLf(filled).equals(toLf(file.text));
}

interface MergeTarget {
  readonly path: string;
  readonly file: ProjectFile;
  readonly git: GitMerger;
}

export function mergeTexts(
  { path, file, git }: MergeTarget,
  base: Buffer | undefined,
  theirs: Buffer | undefined,
): Resolution {
  const ours = file.text;
  if (!ours || !theirs || !base || base.includes(0)) return { kind: "aside", reason: "not-text" };
  const merged = mergeFile({ ours, base, theirs }, path, git);
  if (!merged) return { kind: "aside", reason: "no-git" };
  if (merged.bytes.equals(ours)) return UNCHANGED;
  return { kind: merged.hasConflicts ? "conflict" : "merge", bytes: merged.bytes };
}

/** Gives a stored base the project's random values, so that those lines are not a difference. */
function comparableBase(base: Buffer, { masked, location }: GeneratedFile, ours: Buffer): Buffer {
  const text = masked && textAt(location);
  if (!masked || !text) return base;
  return fillRandomLines(hasRandomLines(base) ? base : maskLike(base, masked), [ours, text]);
}

export function resolveContent(
  generated: GeneratedFile,
  before: TrackedFile,
  file: ProjectFile,
  { bases, git }: MergeTools,
): Resolution {
  const { path, masked, tracked } = generated;
  const isSameKind = (before.mode === LINK) === (tracked.mode === LINK);
  if (isSameKind && contentId(before) === contentId(tracked)) return UNCHANGED;
  if (masked === RANDOM_BINARY || file.equals(tracked)) return UNCHANGED;
  if (file.equals(before) && !(masked && file.text)) return { kind: "update" };
  if (isCurrent(generated, file)) return UNCHANGED;
  const ours = file.text;
  const theirs = withProjectValues(generated, file) ?? textAt(generated.location);
  const unedited = ours && before.mode !== LINK ? asGenerated(ours, before) : undefined;
  if (unedited && !theirs) return { kind: "update" };
  if (!ours || !theirs || before.mode === LINK) return { kind: "aside", reason: "not-text" };
  const stored = unedited ?? bases.find(before);
  if (!stored) return { kind: "aside", reason: "no-base" };
  const base = unedited ?? comparableBase(stored, generated, ours);
  // A base with mixed line ends may be known only in its LF form. The spec has not changed them.
  const isNormalised = before.lf !== undefined && blobId(stored) === before.lf;
  const resolution = mergeTexts({ path, file, git }, base, isNormalised ? toLf(theirs) : theirs);
  return unedited && resolution.kind === "merge" ? { ...resolution, kind: "update" } : resolution;
}

/** The `merge` policy. What the spec generated last time, `previous`, is not added again. */
export function resolveAddition(
  generated: GeneratedFile,
  file: ProjectFile,
  previous: Buffer | undefined,
): Resolution {
  if (file.equals(generated.tracked)) return UNCHANGED;
  const current = file.text;
  const incoming = withProjectValues(generated, file) ?? textAt(generated.location);
  if (!current || !incoming) return { kind: "aside", reason: "not-mergeable" };
  const bytes = addMissing({
    isJson: /\.json$/i.test(generated.path),
    current,
    incoming,
    previous: previous && comparableBase(previous, generated, current),
  });
  if (!bytes) return { kind: "aside", reason: "not-mergeable" };
  return bytes === current ? UNCHANGED : { kind: "merge", bytes };
}

/**
 * The record's entry for a file after `resolution`. A `random` file that the user has not edited
 * gets the id of the project's own copy, by which it is recognised next time.
 */
export function trackedAfter(
  generated: GeneratedFile,
  before: TrackedFile,
  file: ProjectFile,
  resolution: Resolution,
): TrackedFile {
  const { masked } = generated;
  const { existed } = before;
  // Until a conflict is resolved, the file may hold a secret that the spec has dropped.
  const isOpen = resolution.kind === "conflict" || resolution.kind === "aside";
  const oldSecrecy = isOpen && before.secrecy !== "none" ? "content" : "none";
  const tracked = {
    ...generated.tracked,
    secrecy: stricterSecrecy(generated.tracked.secrecy, oldSecrecy),
  };
  if (!masked || resolution.kind === "aside") return { ...tracked, existed };
  if (resolution.kind === "unchanged" && before.id && (!before.stable || file.matches(before))) {
    const { id, lf, stable } = before;
    return { ...tracked, id, lf, stable: stable && tracked.stable, existed };
  }
  if (resolution.kind !== "update" || !resolution.bytes) return { ...tracked, existed };
  const { bytes } = resolution;
  const lf = bytes.includes("\r\n") ? blobId(toLf(bytes)) : undefined;
  return { ...tracked, id: blobId(bytes), lf, existed };
}
