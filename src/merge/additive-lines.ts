// Appends missing lines to a text file.
import {
  joinLines,
  lineEnd,
  splitLines,
  usualLineEnd,
  withoutBom,
  withoutLineEnd,
} from "./text.ts";

const COMMENT = /^[ \t]*(#|\/\/|;|-- |<!--.*-->$|\/\*.*\*\/$)/;
/** Code that starts like a comment: C's preprocessor and Rust's attributes. */
const DIRECTIVE =
  /^[ \t]*#(\[|!\[|(include|define|undef|pragma|import|if|ifn?def|elif|else|endif)\b)/;
const CLOSING_BRACKETS = /^[ \t]*[\])}]+[;,]?$/;

export function addMissingLines(
  current: Buffer,
  incoming: Buffer,
  previous: Buffer | undefined,
): Buffer {
  const lines = splitLines(current);
  const incomingLines = splitLines(incoming);
  const known = new Set([...lines, ...(previous ? splitLines(previous) : [])].map(comparable));
  const added = missingLines(incomingLines, known);
  if (added.length === 0) return current;
  if (known.size === 0) return incoming;

  const end = usualLineEnd(lines) ?? usualLineEnd(incomingLines) ?? "\n";
  const last = withoutBom(lines.at(-1) ?? "");
  if (added[0] === "" && comparable(last) === "") added.shift();
  const missingEnd = last !== "" && lineEnd(last) === "" ? end : "";
  return Buffer.concat([current, joinLines([missingEnd, ...added.map((line) => line + end)])]);
}

/** Returns them without line ends, each after the blank line and the comments that head it. */
function missingLines(incoming: string[], known: Set<string>): string[] {
  const added: string[] = [];
  let heading: string[] = [];
  let openBrackets = 0;
  for (const line of incoming) {
    const text = withoutBom(withoutLineEnd(line));
    const key = comparable(line);
    if (key === "") {
      heading = [""];
    } else if (COMMENT.test(key) && !DIRECTIVE.test(key)) {
      if (!known.has(key) && !key.startsWith("#!")) heading.push(text);
    } else {
      // An added block needs its own closing bracket, even if the file has such a line already.
      if (!known.has(key) || (openBrackets > 0 && CLOSING_BRACKETS.test(key))) {
        for (const part of [...heading, text]) added.push(part);
        const opened = key.split(/[[({]/).length - key.split(/[\])}]/).length;
        openBrackets = Math.max(0, openBrackets + opened);
      }
      heading = [];
    }
  }
  return added;
}

/** Not `trimEnd`, which would also remove the byte 0xA0 from the end of a UTF-8 character. */
function comparable(line: string): string {
  let end = line.length;
  while (end > 0 && " \t\r\n".includes(line.charAt(end - 1))) end--;
  return withoutBom(line.slice(0, end));
}
