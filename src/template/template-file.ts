import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync } from "node:fs";
import { type FileMode, modeOf, PLAIN } from "../base/blobs.ts";
import { readStart } from "../base/descriptors.ts";
import { wideEncodingOf } from "../base/encoding.ts";
import { fail } from "../base/errors.ts";
import { failOnLargeTemplate, KIB, limits } from "../base/limits.ts";
import { attempting } from "../base/system-errors.ts";

export const TEMPLATE_SUFFIX = ".liquid";

const COPY_INSTEAD = `drop ${TEMPLATE_SUFFIX} from its name to have it copied as it is`;

/** ASCII text in UTF-16 or UTF-32 is also valid UTF-8, with NULs that hide its markup. */
const WIDE_MARKUP = /\{\0+[{%]/;

const SMALL_BYTES = 64 * KIB;
let smallBuffer: Buffer | undefined;

/** Small files share one buffer, so the bytes are valid only until the next call. */
function readBytes(path: string, label: string): { bytes: Buffer; mode: FileMode } {
  const descriptor = openSync(path, "r");
  try {
    const stats = fstatSync(descriptor);
    if (stats.size > limits.templateBytes)
      failOnLargeTemplate(label, `Split it, or ${COPY_INSTEAD}.`);
    smallBuffer ??= Buffer.allocUnsafe(SMALL_BYTES);
    const buffer = stats.size <= SMALL_BYTES ? smallBuffer : undefined;
    return { bytes: readStart(descriptor, stats.size, buffer), mode: modeOf(stats) ?? PLAIN };
  } finally {
    closeSync(descriptor);
  }
}

export function readTemplateFile(path: string, label: string): { text: string; mode: FileMode } {
  const { bytes, mode } = attempting(`read ${label}`, () => readBytes(path, label));
  const text = isUtf8(bytes) ? bytes.toString() : undefined;
  if (text === undefined || (text.includes("\0") && WIDE_MARKUP.test(text))) {
    const wide = wideEncodingOf(bytes)?.slice(0, -2).toUpperCase();
    const message = `the template is not UTF-8 text${wide ? `; it looks like ${wide}` : ""}`;
    fail(message, `Save it as UTF-8, or ${COPY_INSTEAD}.`, { file: label });
  }
  return { text, mode };
}

export function readTemplate(path: string, label: string): string {
  return readTemplateFile(path, label).text;
}
