// Decodes text files as editors save them.

export type WideEncoding = "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

export interface Decoded {
  /** Without a byte-order mark. */
  readonly text: string;
  /** Set if the text may be wrong. `offset` is the first character that was guessed. */
  readonly doubt?: { readonly kind: "stray byte" | "code page"; readonly offset: number };
}

/** How much of a file is examined to recognise UTF-16 without a byte-order mark. */
const SAMPLE_BYTES = 4096;

/** Over Latin-1 text: a well-formed UTF-8 sequence in the group, or else one non-ASCII byte. */
const SEQUENCE_OR_BYTE =
  /([\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2})|[\x80-\xff]/g;

/** Suggests another code page: a long run of accents, or a byte that Windows-1252 leaves undefined. */
const NOT_WESTERN = /[\xa0-\xff]{3}|[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]/;

/** Returns undefined unless the bytes are valid UTF-8. A byte-order mark is kept. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * Recognises UTF-16 and UTF-32 by a byte-order mark, or else by the zero bytes of their ASCII
 * characters. It is meant for files that should be text: binary data can look the same.
 */
export function wideEncodingOf(bytes: Uint8Array): WideEncoding | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const [first, second, third, fourth] = sample;
  const isZeroInEachFour = (position: number): boolean =>
    sample.every((byte, index) => index % 4 !== position || byte === 0);
  if ((first || second) && third === 0 && fourth === 0 && isZeroInEachFour(3)) return "utf-32le";
  if ((third || fourth) && second === 0 && isZeroInEachFour(0)) return "utf-32be";
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (!sample.includes(0)) return undefined;
  let [little, big] = [0, 0];
  for (let index = 0; index + 1 < sample.length; index += 2) {
    if (sample[index] !== 0 && sample[index + 1] === 0) little++;
    if (sample[index] === 0 && sample[index + 1] !== 0) big++;
  }
  // A few NUL bytes in UTF-8 text do not make it UTF-16.
  const isLikely = Math.abs(little - big) * 8 >= sample.length || !decodeUtf8(bytes);
  if (!isLikely || Math.abs(little - big) < 2) return undefined;
  return little > big ? "utf-16le" : "utf-16be";
}

function decodeWide(bytes: Uint8Array, encoding: WideEncoding): string | undefined {
  const buffer = Buffer.from(bytes);
  if (encoding === "utf-16le" || encoding === "utf-16be") {
    if (buffer.length % 2 !== 0) return undefined;
    const text = (encoding === "utf-16be" ? buffer.swap16() : buffer).toString("utf16le");
    return text.isWellFormed() ? text : undefined;
  }
  if (buffer.length % 4 !== 0) return undefined;
  if (encoding === "utf-32be") buffer.swap32();
  let text = "";
  for (let offset = 0; offset < buffer.length; offset += 4) {
    const codePoint = buffer.readUInt32LE(offset);
    if (codePoint > 0x10ffff) return undefined;
    text += String.fromCodePoint(codePoint);
  }
  return text.isWellFormed() ? text : undefined;
}

/** Decodes valid UTF-8, UTF-16 or UTF-32 and drops a byte-order mark. It never guesses a code page. */
export function decodeStrictly(bytes: Uint8Array): string | undefined {
  const wide = wideEncodingOf(bytes);
  return (wide ? decodeWide(bytes, wide) : decodeUtf8(bytes))?.replace(/^\ufeff/, "");
}

/** For bytes that are not valid UTF-8: either Windows-1252, or UTF-8 with some stray bytes. */
function decodeGuessing(bytes: Buffer): Decoded {
  const windows1252 = new TextDecoder("windows-1252");
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const body = hasMark ? bytes.subarray(3) : bytes;
  const latin1 = body.toString("latin1");
  const matches = [...latin1.matchAll(SEQUENCE_OR_BYTE)];
  const sequences = matches.flatMap(([, sequence]) => sequence ?? []);
  // Windows-1252 text can form a UTF-8 sequence by accident, but hardly one after Â, Ã or â.
  const isUtf8 =
    hasMark ||
    sequences.length * 2 >= matches.length ||
    sequences.some((sequence) => /^[\xc2\xc3\xe2]/.test(sequence));
  if (!isUtf8) {
    const text = windows1252.decode(body);
    const offset = matches.find((match) => match[1])?.index ?? latin1.search(NOT_WESTERN);
    return offset === -1 ? { text } : { text, doubt: { kind: "code page", offset } };
  }
  const text = latin1.replace(SEQUENCE_OR_BYTE, (match, sequence) => {
    const piece = Buffer.from(match, "latin1");
    return sequence ? piece.toString() : windows1252.decode(piece);
  });
  const firstStray = matches.find((match) => !match[1])?.index;
  const offset = body.subarray(0, firstStray).toString().length;
  return { text, doubt: { kind: "stray byte", offset } };
}

/** Like `decodeStrictly`, but falls back to Windows-1252. Undefined for damaged UTF-16 or UTF-32. */
export function decodeText(bytes: Buffer): Decoded | undefined {
  const text = decodeStrictly(bytes);
  if (text !== undefined) return { text };
  return wideEncodingOf(bytes) ? undefined : decodeGuessing(bytes);
}
