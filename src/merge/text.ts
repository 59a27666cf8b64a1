// Lines as Latin-1 strings: one character for each byte, so that any encoding survives unchanged.

/** The UTF-8 byte order mark, read as Latin-1. */
const BOM = "\xef\xbb\xbf";

/** Each line keeps its line end. */
export function splitLines(bytes: Buffer): string[] {
  const text = bytes.toString("latin1");
  const lines: string[] = [];
  for (let start = 0; start < text.length; ) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    lines.push(text.slice(start, end));
    start = end;
  }
  return lines;
}

export function joinLines(lines: readonly string[]): Buffer {
  return Buffer.from(lines.join(""), "latin1");
}

export function lineEnd(line: string): string {
  if (!line.endsWith("\n")) return "";
  return line.endsWith("\r\n") ? "\r\n" : "\n";
}

export function withoutLineEnd(line: string): string {
  return line.slice(0, line.length - lineEnd(line).length);
}

export function withoutBom(line: string): string {
  return line.startsWith(BOM) ? line.slice(BOM.length) : line;
}

/** The line end that most lines have, if any line has one. */
export function usualLineEnd(lines: readonly string[]): string | undefined {
  const ends = lines.map(lineEnd).filter((end) => end !== "");
  if (ends.length === 0) return undefined;
  return ends.filter((end) => end === "\r\n").length * 2 > ends.length ? "\r\n" : "\n";
}

/** UTF-16 cannot be merged by lines either, because its line ends are not single bytes. */
export function isBinaryOrUtf16(bytes: Buffer): boolean {
  const start = bytes.toString("latin1", 0, 2);
  return start === "\xff\xfe" || start === "\xfe\xff" || bytes.includes(0);
}
