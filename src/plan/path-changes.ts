// Which paths an update drops and adds, over all of the project's specs, and which are renames.
import { basename } from "node:path";
import { EMPTY_ID, FOLDER } from "../base/blobs.ts";
import { ancestorsOf } from "../base/project-paths.ts";
import { foldName } from "../base/spelling.ts";
import { textAt } from "../base/text-files.ts";
import type { TrackedFile, TrackedFiles } from "../record/tracked-files.ts";
import type { BaseFinder } from "./base-finder.ts";
import type { DestinationView } from "./destination-view.ts";
import { contentId, type GeneratedFile, generatedFile } from "./generation.ts";
import type { ProjectFile } from "./project-file.ts";
import { findRenames, type RenameCandidate, type Renames } from "./renames.ts";
import type { SpecUpdate } from "./spec-update.ts";
import { generatesFolder } from "./spec-update.ts";

/** A tracked file that its spec no longer generates. */
export interface DroppedFile {
  readonly path: string;
  readonly before: TrackedFile;
  /** Undefined if the user has deleted it, or put something else there. */
  readonly file: ProjectFile | undefined;
  readonly spec: SpecUpdate;
}

export interface PathChanges {
  /** No spec generates these any more. */
  readonly dropped: ReadonlyMap<string, DroppedFile>;
  /** Another spec of this update generates these at the same path. */
  readonly handedOver: ReadonlyMap<string, DroppedFile>;
  /** No spec tracked these before. */
  readonly added: ReadonlyMap<string, GeneratedFile>;
}

export function mayRemove({ existed, skipped, policy }: TrackedFile): boolean {
  return !existed && !skipped && !policy;
}

function generates({ generation }: SpecUpdate, path: string): boolean {
  const mode = generation.tree.entries.get(path)?.mode;
  return mode !== undefined && mode !== FOLDER;
}

function realPathOf(path: string, view: DestinationView): string | undefined {
  const found = view.look(path);
  return found.kind === "file" ? found.path : undefined;
}

export function findPathChanges(
  specs: readonly SpecUpdate[],
  others: readonly TrackedFiles[],
  view: DestinationView,
): PathChanges {
  const dropped = new Map<string, DroppedFile>();
  const handedOver = new Map<string, DroppedFile>();
  const added = new Map<string, GeneratedFile>();
  for (const spec of specs) {
    for (const [path, before] of spec.before) {
      if (generates(spec, path) || spec.isExcluded(path)) continue;
      const isTaken = specs.some((other) => generates(other, path));
      const group = isTaken ? handedOver : dropped;
      // Where several specs tracked the file, the entry that protects it counts.
      if (group.has(path) && mayRemove(before)) continue;
      const found = view.look(path);
      group.set(path, { path, before, file: found.kind === "file" ? found : undefined, spec });
    }
    for (const path of spec.generation.tree.entries.keys()) {
      if (specs.some(({ before }) => before.has(path)) || spec.isExcluded(path)) continue;
      const generated = generatedFile(spec.generation, path);
      if (generated) added.set(path, generated);
    }
  }
  if (dropped.size === 0) return { dropped, handedOver, added };
  const stillTracked = [
    ...others.flatMap((files) => [...files].flatMap(([path, file]) => (file.skipped ? [] : path))),
    ...specs.flatMap((spec) => [...spec.before.keys()].filter((path) => generates(spec, path))),
  ];
  // A symlinked folder, or a disk that ignores case, gives one file several paths.
  const nameOf = (path: string): string => foldName(basename(path));
  const names = new Set(dropped.keys().map(nameOf));
  const withSameName = stillTracked.filter((path) => names.has(nameOf(path)));
  const inUse = new Set(withSameName.flatMap((path) => [path, realPathOf(path, view) ?? path]));
  for (const { path, file } of dropped.values()) {
    if (inUse.has(path) || (file && inUse.has(file.path))) dropped.delete(path);
  }
  return { dropped, handedOver, added };
}

export function renamesAmong(
  { dropped, added }: PathChanges,
  specs: readonly SpecUpdate[],
  { view, bases }: { readonly view: DestinationView; readonly bases: BaseFinder },
): Renames {
  if (dropped.size === 0 || added.size === 0) return { pairs: new Map(), ambiguous: new Map() };
  const idOf = (file: TrackedFile): string | undefined =>
    file.id === EMPTY_ID ? undefined : contentId(file);
  const foldersBefore = new Set(
    specs.flatMap(({ before }) => [...before.keys()].flatMap(ancestorsOf)),
  );
  return findRenames({
    removed: [...dropped.values()].map(
      ({ path, before, file }): RenameCandidate => ({
        path,
        id: idOf(before),
        realPath: file?.path,
        text: () => (file?.matches(before) ? file.text : (bases.find(before) ?? file?.text)),
      }),
    ),
    added: [...added.values()].map(({ path, tracked, location }): RenameCandidate => {
      const realPath = realPathOf(path, view);
      return { path, id: idOf(tracked), realPath, text: () => textAt(location) };
    }),
    changedAnswers: specs.flatMap(({ changedAnswers }) => changedAnswers),
    removedFolders: new Set([...foldersBefore].filter((folder) => !generatesFolder(specs, folder))),
    addedFolders: new Set([...added.keys()].flatMap(ancestorsOf)).difference(foldersBefore),
  });
}
