// Reads answers from YAML. An answer stays text, so `3.10`, `007` and `no` keep their spelling.

import {
  type Document,
  type ErrorCode,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Pair,
  parseDocument,
  visit,
  type YAMLError,
} from "yaml";
import { reportProblems } from "../base/diagnostics.ts";
import { fail, type Place } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import { readTextDocument, type SyntaxMistake, syntaxFailure } from "../base/text-document.ts";
import type { RawAnswer } from "../spec/fields/field.ts";
import type { Given } from "./given-answer.ts";

const QUOTE_IT = "If it is text, put it in single quotes.";
const ONE_A_LINE = 'Write each answer on its own line, as "name: value".';

/** The library's own messages quote the file, which may hold secrets. */
const SYNTAX_ERRORS: Partial<Record<ErrorCode, readonly [message: string, hint: string]>> = {
  BAD_DQ_ESCAPE: ["a backslash starts an unknown escape", "Use single quotes around this text."],
  BAD_INDENT: ["the indentation is wrong, or a bracket is not closed", ONE_A_LINE],
  BAD_SCALAR_START: ["a value starts with a character that YAML reserves", QUOTE_IT],
  BLOCK_AS_IMPLICIT_KEY: ['a value contains ": ", or the next line is indented', QUOTE_IT],
  MISSING_CHAR: ["a closing quote, a colon, a comma or a space is missing", ONE_A_LINE],
  MULTILINE_IMPLICIT_KEY: ['a name is not followed by ": "', ONE_A_LINE],
  MULTIPLE_DOCS: ["the file holds more than one YAML document", "Remove the --- between them."],
  RESOURCE_EXHAUSTION: ["this is nested too deeply", "Flatten it."],
  TAB_AS_INDENT: ["a tab is used for indentation", "Indent with spaces."],
  TAG_RESOLVE_FAILED: ["a value starts with !, which makes it a YAML tag", QUOTE_IT],
};

const NULL = /^(|~|null|Null|NULL)$/;
const STANDARD_TAG = /^!!(int|float|bool)$/;
const BOOLEANS = new Map([
  ["true", true],
  ["on", true],
  ["false", false],
  ["off", false],
]);

interface YamlFile {
  readonly document: Document;
  placeOf(node: unknown): Place;
}

function mistakeOf({ code, pos }: YAMLError): SyntaxMistake {
  const [message, hint] = SYNTAX_ERRORS[code] ?? ["this is not valid YAML", QUOTE_IT];
  return { offset: pos[0], message, hint };
}

function resolveAlias(node: unknown, { document, placeOf }: YamlFile): unknown {
  if (!isAlias(node)) return node;
  const message = "a value starts with *, but no anchor has that name";
  return node.resolve(document) ?? fail(message, QUOTE_IT, placeOf(node));
}

/** The text of a scalar without quotes or a tag, which YAML would give a type. */
function plainText(node: unknown): string | undefined {
  return isScalar(node) && node.type === "PLAIN" && !node.tag ? node.source : undefined;
}

function scalarText(node: unknown, file: YamlFile): string | undefined {
  if (!isScalar(node)) return undefined;
  const plain = plainText(node);
  if (plain === "" && node.anchor) {
    fail("a value starts with &, which makes it a YAML anchor", QUOTE_IT, file.placeOf(node));
  }
  return plain !== undefined && NULL.test(plain) ? "" : (plain ?? String(node.value));
}

function flatValue(node: unknown, file: YamlFile): RawAnswer | undefined {
  if (!isSeq(node)) return scalarText(node, file);
  const items = node.items.map((item) => scalarText(resolveAlias(item, file), file));
  return items.every((item) => item !== undefined) ? items : undefined;
}

/** Inside a nested value there is no field to give a type, so booleans, null and numbers get YAML's. */
function nestedScalar(text: string): unknown {
  if (NULL.test(text)) return null;
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  // A number whose spelling would change, such as 3.10 or 007, stays text.
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

function jsonText(node: unknown, file: YamlFile): string {
  try {
    return JSON.stringify(isNode(node) ? node.toJS(file.document) : null);
  } catch {
    const message = "this value has an unknown or circular alias, or too many aliases";
    fail(message, "Write the value out.", file.placeOf(node));
  }
}

function entryOf(pair: Pair, file: YamlFile): Given {
  // Without a value, the "name" may be a mistyped secret, as in {token:abc}.
  if (!isScalar(pair.key) || pair.value === null) {
    fail('this is not a "name: value" pair', ONE_A_LINE, file.placeOf(pair.key));
  }
  const name = String(pair.key.value);
  const node = resolveAlias(pair.value, file);
  const raw = flatValue(node, file);
  if (plainText(node) === "" && isScalar(node) && /^\S/.test(node.comment ?? "")) {
    const message = `the answer for ${quoted(name)} is blank, because # starts a comment`;
    reportProblems([{ warning: true, message, hint: QUOTE_IT, at: file.placeOf(node) }]);
  }
  return {
    name,
    raw: raw ?? jsonText(node, file),
    isNested: raw === undefined,
    asBoolean: BOOLEANS.get(plainText(node)?.toLowerCase() ?? ""),
    placeOf: (part) => file.placeOf(pair[part]),
  };
}

export function readYamlEntries(path: string, label: string): Given[] {
  const file = readTextDocument({
    source: path,
    label,
    mayHoldSecrets: true,
  });
  const { text, warnings, placeAt } = file;
  reportProblems(warnings);
  // The library does not take a lone CR as a line break. Replacing it keeps every offset.
  const document = parseDocument(text.replace(/\r(?!\n)/g, "\n"), {
    schema: "failsafe",
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: "error",
  });
  // An unknown tag is only a warning to the library, but it drops the start of the value.
  const unknownTags = document.warnings.filter(
    ({ code, pos }) => code === "TAG_RESOLVE_FAILED" && !STANDARD_TAG.test(text.slice(...pos)),
  );
  const mistakes = [...document.errors, ...unknownTags].map(mistakeOf);
  if (mistakes.length > 0) throw syntaxFailure(mistakes, file);
  const placeOf = (node: unknown): Place => placeAt((isNode(node) && node.range?.[0]) || 0);
  const { contents } = document;
  if (text.trim() === "") fail("the file is empty", `${ONE_A_LINE} Write {} for none.`, placeAt(0));
  if (contents === null || plainText(contents) === "") return [];
  if (!isMap(contents)) {
    const offset = contents.range[0];
    throw syntaxFailure(
      [{ offset, message: "the file must hold one YAML mapping", hint: ONE_A_LINE }],
      file,
    );
  }
  visit(document, {
    Scalar(role, scalar) {
      const plain = plainText(scalar);
      if (role !== "key" && plain !== undefined) scalar.value = nestedScalar(plain);
    },
  });
  return contents.items.map((pair) => entryOf(pair, { document, placeOf }));
}
