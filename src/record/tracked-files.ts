// The files of one applied spec, with the parts from the record and the private store put together.
import type { Secrecy } from "../base/secrets.ts";
import { allFilesOf, type Files } from "./private-files.ts";
import type { AppliedSpec, RecordedFile } from "./schema.ts";

/** A private file has no `id` if another machine generated it. An `edit` file never has one. */
export interface TrackedFile extends Omit<RecordedFile, "private"> {
  readonly secrecy: Secrecy;
}

export type TrackedFiles = ReadonlyMap<string, TrackedFile>;

export function trackedFilesOf(spec: AppliedSpec): Map<string, TrackedFile> {
  const tracked = new Map<string, TrackedFile>();
  for (const [path, file] of allFilesOf(spec)) {
    if (!file.private) tracked.set(path, { ...file, secrecy: "none" });
    else if (!Object.hasOwn(spec.files, path)) tracked.set(path, { ...file, secrecy: "name" });
    else tracked.set(path, { ...file, existed: spec.files[path]?.existed, secrecy: "content" });
  }
  return tracked;
}

function recordedFile(file: TrackedFile): RecordedFile {
  const recorded: RecordedFile = { mode: file.mode };
  // What a runner makes of an `edit` file depends on the user's content, so its ids are of no use.
  if (file.policy !== "edit") {
    if (file.id) recorded.id = file.id;
    if (file.lf) recorded.lf = file.lf;
    if (file.stable) recorded.stable = file.stable;
  }
  if (file.policy) recorded.policy = file.policy;
  if (file.random && !file.stable && file.secrecy === "none") recorded.random = true;
  if (file.existed) recorded.existed = true;
  if (file.skipped) recorded.skipped = true;
  return recorded;
}

/** A short secret can be guessed from a hash, so the ids of private files stay out of the record. */
export function splitPrivateFiles(tracked: TrackedFiles): { files: Files; privateFiles: Files } {
  const files: Files = Object.create(null);
  const privateFiles: Files = Object.create(null);
  for (const [path, file] of tracked) {
    const recorded = recordedFile(file);
    if (file.secrecy === "none") files[path] = recorded;
    else if (file.secrecy === "name") privateFiles[path] = recorded;
    else {
      const { id, lf, stable, ...shown } = recorded;
      files[path] = { ...shown, private: true };
      // `existed` still protects the file if a teammate's update drops it from the record.
      const existed = file.existed || file.policy !== undefined;
      const ids = { id, lf, stable };
      if (id) {
        privateFiles[path] = recordedFile({ mode: file.mode, ...ids, existed, secrecy: "none" });
      }
    }
  }
  return { files, privateFiles };
}
