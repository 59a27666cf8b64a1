import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { blobId, PLAIN } from "../base/blobs.ts";
import { RECORD_NAME } from "../base/project-paths.ts";
import { attempting } from "../base/system-errors.ts";
import { scratchFolder } from "../process/scratch.ts";
import type { AppliedSpec } from "../record/schema.ts";
import { recordText } from "../record/write.ts";
import { type Change, replacement } from "./change.ts";
import type { DestinationView } from "./destination-view.ts";

/** The change that takes the record from `before` to `after`, if they differ. */
export function recordChanges(
  view: DestinationView,
  before: readonly AppliedSpec[],
  after: readonly AppliedSpec[],
): Change[] {
  const text = recordText(after);
  if (text === recordText(before)) return [];
  const bytes = Buffer.from(text);
  const from = join(scratchFolder("record"), RECORD_NAME);
  attempting("stage the record", () => writeFileSync(from, bytes));
  const id = blobId(bytes);
  const found = view.look(RECORD_NAME);
  if (found.kind === "file") return [replacement(found, from, { id, mode: PLAIN })];
  return [{ kind: "add", path: RECORD_NAME, from, id }];
}
