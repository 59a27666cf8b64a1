import {
  createScanner,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { Failure, fail, type Place, type Problem } from "./errors.ts";
import { limits } from "./limits.ts";
import { readTextDocument, type TextFile } from "./text-document.ts";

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

const MAX_SYNTAX_ERRORS = 20;

const SYNTAX_ERRORS: Readonly<Record<string, readonly [message: string, hint: string]>> = {
  InvalidSymbol: ["this is not JSON", 'Put names and text in straight double quotes: "like this".'],
  InvalidNumberFormat: ["this is not a number", "Write it like 12 or 1.5, or put it in quotes."],
  PropertyNameExpected: ["a name is missing", "Write a name in double quotes here."],
  ValueExpected: ["a value is missing", "Write a value here."],
  ColonExpected: ["a colon is missing", "Put : between the name and its value."],
  CommaExpected: ["a comma is missing", "Put , after the value before this one."],
  CloseBraceExpected: ["an object is never closed", "Add the missing }."],
  CloseBracketExpected: ["a list is never closed", "Add the missing ]."],
  EndOfFileExpected: ["there is more text after the object", "Remove it, or a } that comes early."],
  UnexpectedEndOfComment: ["a comment is never closed", "End it with */."],
  UnexpectedEndOfString: ["a string is never closed", 'End it with " on the same line.'],
  UnexpectedEndOfNumber: ["a number is cut short", "Add the missing digits."],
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

/** One mistake can cause several errors, so each line is reported once. */
function syntaxProblems(errors: readonly ParseError[], at: (offset: number) => Place): Problem[] {
  const byLine = new Map<number | undefined, Problem>();
  const mistakes = errors.filter(({ error }) => printParseErrorCode(error) !== "InvalidCharacter");
  for (const { error, offset } of mistakes.slice(0, MAX_SYNTAX_ERRORS)) {
    const [message, hint] = SYNTAX_ERRORS[printParseErrorCode(error)] ?? ["this is not JSON"];
    const place = at(offset);
    if (!byLine.has(place.line)) byLine.set(place.line, { message, hint, at: place });
  }
  return [...byLine.values()];
}

export function readJsonObject(file: TextFile): JsonDocument {
  const { text, warnings, placeAt: at } = readTextDocument(file);
  const tooDeep = offsetOfExcessDepth(text);
  if (tooDeep !== undefined) {
    const message = `this is nested deeper than the limit of ${limits.jsonDepth} levels`;
    fail(message, "Flatten it.", at(tooDeep));
  }
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const problems = syntaxProblems(errors, at);
  if (problems.length > 0) throw new Failure(problems);
  if (root?.type !== "object") {
    const message = root ? "the file must hold one JSON object" : "the file is empty";
    fail(message, 'Write an object: {"name": …}, or {} for none.', at(root?.offset ?? 0));
  }
  return { text, warnings, members: membersOf(root), placeOf: (node) => at(node.offset) };
}
