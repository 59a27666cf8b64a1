// Describes the differences of a test as plan notes, which the reporter can list and diff.

import type { GivenAnswers } from "../../answers/given.ts";
import { EXECUTABLE, PLAIN } from "../../base/blobs.ts";
import type { Secrecy } from "../../base/secrets.ts";
import { textAt } from "../../base/text-files.ts";
import type { Note } from "../../plan/plan.ts";
import type { Difference } from "./expected.ts";

/** `generated` has no notes for a classic spec or for expected files, so their text is searched. */
export function notesFor(
  differences: readonly Difference[],
  generated: readonly Note[],
  secrets: GivenAnswers,
): Note[] {
  const known = new Map(generated.map(({ path, secrecy }) => [path, secrecy]));
  const texts = secrets.map(({ raw }) => String(raw)).filter(Boolean);
  const secrecyOf = ({ path, expected, actual }: Difference): Secrecy => {
    if (known.get(path) === "name" || texts.some((text) => path.includes(text))) return "name";
    const contents = [expected, actual].map((file) => file && textAt(file.location));
    const isFound = texts.some((text) => contents.some((content) => content?.includes(text)));
    return isFound ? "content" : (known.get(path) ?? "none");
  };
  return differences.map((difference): Note => {
    const { path, expected, actual } = difference;
    const secrecy = secrecyOf(difference);
    if (!actual) return { action: "remove", path, secrecy };
    const note: Note = {
      action: expected ? "update" : "create",
      path,
      contentFile: actual.location,
      secrecy,
    };
    const modes = [expected?.mode, actual.mode];
    if (!modes.includes(PLAIN) || !modes.includes(EXECUTABLE)) return note;
    return { ...note, reason: actual.mode === PLAIN ? "no-longer-executable" : "now-executable" };
  });
}
