// Reads the files of a Jinja template, and keeps a fetched one inside its repository.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeUtf8 } from "../../base/encoding.ts";
import { fail } from "../../base/errors.ts";
import { leadsInto, targetAt } from "../../base/files.ts";
import { failOnLargeTemplate, limits } from "../../base/limits.ts";
import { attempting } from "../../base/system-errors.ts";
import { labelIn, type SpecSource } from "../../source/source.ts";

/** The absolute path of something in the template. A fetched one may not link to local files. */
export function locationIn(source: SpecSource, path: string): string {
  const location = join(source.directory, path);
  if (source.checkout && targetAt(location) && !leadsInto(source.checkout, location)) {
    const message = `${labelIn(source, path)} leads out of the repository`;
    fail(message, "Commit the file itself.");
  }
  return location;
}

/** Reads a hook or an included file. */
export function readTemplateText(source: SpecSource, path: string): string {
  const file = labelIn(source, path);
  const location = locationIn(source, path);
  if ((targetAt(location)?.size ?? 0) > limits.templateBytes)
    failOnLargeTemplate(file, "Split it.");
  const text = decodeUtf8(attempting(`read ${file}`, () => readFileSync(location)));
  return text ?? fail("the template is not UTF-8 text", "Save it as UTF-8.", { file });
}
