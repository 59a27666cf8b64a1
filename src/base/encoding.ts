/** Text that is exactly UTF-8, a byte-order mark included; nothing if the bytes are not. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** JSON starts with an ASCII character, so UTF-16 shows even without a byte-order mark. */
function utf16Order([first, second]: Uint8Array): "little" | "big" | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "little";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "big";
  return undefined;
}

function decodeAny(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order) {
    const pairs = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    return (order === "big" ? pairs.swap16() : pairs).toString("utf16le");
  }
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const body = hasMark ? bytes.subarray(3) : bytes;
  return decodeUtf8(body) ?? new TextDecoder("windows-1252").decode(body);
}

/** Western text has its accents one or two at a time. Longer runs betray another code page. */
export function looksMisdecoded(bytes: Buffer): boolean {
  return (
    !utf16Order(bytes) && !decodeUtf8(bytes) && /[\xa0-\xff]{3}/.test(bytes.toString("latin1"))
  );
}

/** The text of a file as editors save it: UTF-8, UTF-16 or Windows-1252. */
export function decodeText(bytes: Buffer): string {
  return decodeAny(bytes).replace(/^\ufeff/, "");
}
