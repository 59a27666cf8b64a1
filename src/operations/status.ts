// `bootstrap status`: how the project differs from what its specs generated. It fetches nothing,
// runs no spec code and writes nothing.
import { modeOf } from "../base/blobs.ts";
import { type Secrecy, stricterSecrecy } from "../base/secrets.ts";
import { fillRandomLines } from "../merge/random-lines.ts";
import { BaseFinder } from "../plan/base-finder.ts";
import { DestinationView } from "../plan/destination-view.ts";
import { hasOurMarkers } from "../plan/git-merge.ts";
import type { ProjectFile } from "../plan/project-file.ts";
import { AsideFinder } from "../plan/unresolved.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { entryName } from "../record/identity.ts";
import { readRecord } from "../record/read.ts";
import type { AppliedSpec } from "../record/schema.ts";
import { type TrackedFile, type TrackedFiles, trackedFilesOf } from "../record/tracked-files.ts";
import { chooseSpecs } from "./choose-specs.ts";
import { openDestination } from "./destination.ts";

export interface FileStatus {
  readonly path: string;
  readonly action: "edited" | "deleted" | "conflicted";
  readonly reason?: "mode" | "replaced" | "markers" | "new-version";
  readonly secrecy: Secrecy;
  /** For `--diff`: the two sides, where they are text. `base` is missing if it was not found. */
  readonly base?: Buffer | undefined;
  readonly text?: Buffer | undefined;
}

export interface SpecStatus {
  /** As `update` takes it. */
  readonly name: string;
  readonly applied: AppliedSpec;
  readonly files: readonly FileStatus[];
}

export interface StatusOutcome {
  readonly project: string;
  readonly specs: readonly SpecStatus[];
}

type State = Pick<FileStatus, "action" | "reason">;

function stateOf(file: ProjectFile, tracked: TrackedFile): State | undefined {
  if (tracked.skipped) return undefined;
  if (file.matches(tracked)) {
    return modeOf(file.stats) === tracked.mode ? undefined : { action: "edited", reason: "mode" };
  }
  if (file.text && hasOurMarkers(file.text)) return { action: "conflicted", reason: "markers" };
  // A file that the spec only added to was never meant to equal the spec's.
  const isComparable = tracked.id && !(tracked.policy === "merge" && tracked.existed);
  return isComparable ? { action: "edited" } : undefined;
}

async function changedFiles(files: TrackedFiles, view: DestinationView): Promise<FileStatus[]> {
  const changed: FileStatus[] = [];
  const asides = new AsideFinder(view);
  for (const [path, tracked] of files) {
    if (shouldYield()) await yieldToEventLoop();
    const found = view.look(path);
    let state: State | undefined;
    if (asides.find(path, files)) state = { action: "conflicted", reason: "new-version" };
    else if (found.kind === "file") state = stateOf(found, tracked);
    else if (!tracked.skipped) {
      state =
        found.kind === "absent" ? { action: "deleted" } : { action: "deleted", reason: "replaced" };
    }
    if (state) changed.push({ path, secrecy: tracked.secrecy, ...state });
  }
  return changed.sort((one, other) => (one.path < other.path ? -1 : 1));
}

/** One spec may have added a secret to a file of another. */
function withSecrecy(file: FileStatus, groups: readonly TrackedFiles[]): FileStatus {
  const secrecy = groups.reduce(
    (all, files) => stricterSecrecy(all, files.get(file.path)?.secrecy),
    file.secrecy,
  );
  return { ...file, secrecy };
}

function withContents(
  changed: readonly FileStatus[],
  files: TrackedFiles,
  { view, bases }: { readonly view: DestinationView; readonly bases: BaseFinder },
): FileStatus[] {
  const fileAt = (path: string): TrackedFile => files.get(path) as TrackedFile;
  bases.searchHistory(changed.map(({ path }) => ({ path, file: fileAt(path) })));
  return changed.map((status) => {
    const found = view.look(status.path);
    const text = found.kind === "file" ? found.text : Buffer.alloc(0);
    const tracked = fileAt(status.path);
    const base = bases.findById(tracked.id) ?? bases.find(tracked);
    return { ...status, text, base: base && text && fillRandomLines(base, [text]) };
  });
}

export async function projectStatus(
  path: string,
  { name, withDiffs }: { readonly name: string | undefined; readonly withDiffs: boolean },
): Promise<StatusOutcome> {
  const project = await openDestination(path, true);
  const record = readRecord(project);
  const view = new DestinationView(project);
  const bases = new BaseFinder(project, record);
  const secretFiles = record.filter(({ privateKey }) => privateKey).map(trackedFilesOf);
  const specs: SpecStatus[] = [];
  for (const applied of await chooseSpecs(record, name, project, "show")) {
    const tracked = trackedFilesOf(applied);
    const changed = (await changedFiles(tracked, view)).map((file) =>
      withSecrecy(file, secretFiles),
    );
    const files = withDiffs ? withContents(changed, tracked, { view, bases }) : changed;
    specs.push({ name: entryName(applied), applied, files });
  }
  return { project, specs };
}
