// Which files of a template are rendered, and with which line ends they are written.

import { decodeUtf8, wideEncodingOf } from "../../base/encoding.ts";
import { fail } from "../../base/errors.ts";

/** Cookiecutter looks no further than this to tell binary from text. */
const SNIFFED_BYTES = 1024;
/** Python notes the line ends of a whole buffer when it reads a file's first line. */
const BUFFER_BYTES = 8192;

/** Formats that can consist of ASCII alone, and that cookiecutter still copies. */
const BINARY_FORMAT = /\.(bin|com|dae|db|fbx|fits?|img|mat|pdf|pyc|raw|sav|step|stl|stp)$/i;
const USES_VARIABLE = /\{[{%][^\n]{0,200}?cookiecutter[.[]/;

export const COPY_INSTEAD = "list it under _copy_without_render in cookiecutter.json";

export function startsAsBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, SNIFFED_BYTES).includes(0);
}

/** UTF-16 and UTF-32 have NUL bytes, so they count as binary, and their tags stay as they are. */
export function wideEncodingWithTags(bytes: Buffer): string | undefined {
  const encoding = wideEncodingOf(bytes);
  const hasTags = encoding && USES_VARIABLE.test(bytes.toString("latin1").replaceAll("\0", ""));
  return hasTags ? encoding.slice(0, -"le".length).toUpperCase() : undefined;
}

/** The text to render, or undefined for a file that is copied. */
export function textToRender(bytes: Buffer, label: string): string | undefined {
  if (startsAsBinary(bytes)) return undefined;
  const text = decodeUtf8(bytes);
  if (text !== undefined) {
    return BINARY_FORMAT.test(label) && !USES_VARIABLE.test(text) ? undefined : text;
  }
  if (!USES_VARIABLE.test(bytes.toString("latin1"))) return undefined;
  const hint = `Save it as UTF-8, or ${COPY_INSTEAD}.`;
  fail("the file has tags, but is not UTF-8 text", hint, { file: label });
}

/** Of mixed line ends, cookiecutter prefers CR, then LF, then CRLF. */
export function lineEndOf(bytes: Buffer): string {
  const firstReturn = bytes.indexOf("\r");
  if (firstReturn === -1) return "\n";
  const firstNewline = bytes.indexOf("\n");
  const firstEnd = firstNewline === -1 ? firstReturn + 1 : Math.min(firstReturn + 1, firstNewline);
  const length = (Math.floor(firstEnd / BUFFER_BYTES) + 1) * BUFFER_BYTES;
  const head = bytes.toString("latin1", 0, length);
  // A CR at the end of the buffer may be half of a CRLF.
  const seen = length <= bytes.length ? head.replace(/\r$/, "") : head;
  if (/\r(?!\n)/.test(seen)) return "\r";
  return /(?<!\r)\n/.test(seen) ? "\n" : "\r\n";
}
