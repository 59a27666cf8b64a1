import {
  createScanner,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { fail, type Place, type Problem } from "./errors.ts";
import { limits } from "./limits.ts";
import {
  readTextDocument,
  type SyntaxMistake,
  syntaxFailure,
  type TextFile,
} from "./text-document.ts";

/** A JSON file that holds one object, with the position of everything in it. */
export interface JsonDocument {
  readonly text: string;
  readonly members: readonly Member[];
  readonly warnings: readonly Problem[];
  placeOf(node: Node): Place;
}

export interface Member {
  readonly name: string;
  readonly key: Node;
  readonly value: Node;
}

const SYNTAX_ERRORS: Readonly<Record<string, readonly [message: string, hint: string]>> = {
  InvalidSymbol: ["this is not JSON", 'Put names and text in straight double quotes: "like this".'],
  InvalidNumberFormat: ["this is not a number", "Write it like 12 or 1.5, or put it in quotes."],
  PropertyNameExpected: ["a name is missing", "Write a name in double quotes here."],
  ValueExpected: ["a value is missing", "Write a value here."],
  ColonExpected: ["a colon is missing", "Put : between the name and its value."],
  CommaExpected: ["a comma is missing", "Put , after the value before this one."],
  CloseBraceExpected: ["an object is never closed", "Add the missing }."],
  CloseBracketExpected: ["a list is never closed", "Add the missing ]."],
  EndOfFileExpected: [
    "there is more text after the object",
    "Remove the text, or the } that closes the object too early.",
  ],
  UnexpectedEndOfComment: ["a comment is never closed", "End it with */."],
  UnexpectedEndOfString: ["a string is never closed", 'End it with " on the same line.'],
  UnexpectedEndOfNumber: ["a number is incomplete", "Add the missing digits."],
  InvalidUnicode: ["a \\u escape needs four hex digits", "For a plain backslash write \\\\."],
  InvalidEscapeCharacter: ["a backslash starts an unknown escape", "For a backslash write \\\\."],
};

export function membersOf(object: Node): Member[] {
  return (object.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    key && value ? [{ name: String(key.value), key, value }] : [],
  );
}

/** A value exactly as the file spells it. */
export function sourceOf(node: Node, { text }: JsonDocument): string {
  return text.slice(node.offset, node.offset + node.length);
}

/** The parser is recursive, so the scanner checks the depth first. */
function offsetOfExcessDepth(text: string): number | undefined {
  if ((text.match(/[[{]/g)?.length ?? 0) <= limits.jsonDepth) return undefined;
  const scanner = createScanner(text, true);
  const open: string[] = [];
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const token = text[scanner.getTokenOffset()];
    if (token === "{" || token === "[") open.push(token === "{" ? "}" : "]");
    else if (token === open.at(-1)) open.pop();
    if (open.length > limits.jsonDepth) return scanner.getTokenOffset();
  }
  return undefined;
}

function mistakesOf(errors: readonly ParseError[]): SyntaxMistake[] {
  return errors.flatMap(({ error, offset }) => {
    const code = printParseErrorCode(error);
    // A raw control character in a string, such as a tab, is accepted.
    if (code === "InvalidCharacter") return [];
    const [message, hint] = SYNTAX_ERRORS[code] ?? ["this is not JSON"];
    return [{ offset, message, hint }];
  });
}

export function readJsonObject(file: TextFile): JsonDocument {
  const document = readTextDocument(file);
  const { text, warnings, placeAt: at } = document;
  const tooDeep = offsetOfExcessDepth(text);
  if (tooDeep !== undefined) {
    const message = `this is nested deeper than the limit of ${limits.jsonDepth} levels`;
    fail(message, "Flatten it.", at(tooDeep));
  }
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const mistakes = mistakesOf(errors);
  if (mistakes.length > 0) throw syntaxFailure(mistakes, document);
  if (root?.type !== "object") {
    const message = root ? "the file must hold one JSON object" : "the file is empty";
    fail(message, 'Write an object: {"name": …}, or {} for none.', at(root?.offset ?? 0));
  }
  return { text, warnings, members: membersOf(root), placeOf: (node) => at(node.offset) };
}
