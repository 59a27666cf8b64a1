// Parses what follows the template's name in `include`, `import` and `from`.
import { syntaxError } from "../errors.ts";
import type { Expression, Statement } from "./ast.ts";
import { CONSTANTS } from "./expression-parser.ts";
import type { TokenStream } from "./tokens.ts";

export function parseVariableName(tokens: TokenStream): string {
  const { text, offset } = tokens.current;
  return CONSTANTS.has(text)
    ? syntaxError(`cannot assign to ${text}`, offset)
    : tokens.expectName();
}

function skipPair(tokens: TokenStream, first: string, second: string): boolean {
  return tokens.is(second, tokens.peek()) && tokens.skip(first) && tokens.skip(second);
}

function parseContext(tokens: TokenStream): boolean | undefined {
  if (skipPair(tokens, "with", "context")) return true;
  return skipPair(tokens, "without", "context") ? false : undefined;
}

export function parseInclude(tokens: TokenStream, template: Expression): Statement {
  const ignoresMissing = skipPair(tokens, "ignore", "missing");
  const withContext = parseContext(tokens) ?? true;
  return { kind: "include", template, ignoresMissing, withContext, offset: template.offset };
}

export function parseImport(tokens: TokenStream, template: Expression): Statement {
  tokens.expect("as");
  const alias = parseVariableName(tokens);
  const withContext = parseContext(tokens) ?? false;
  return { kind: "import", template, alias, withContext, offset: template.offset };
}

export function parseFrom(tokens: TokenStream, template: Expression): Statement {
  tokens.expect("import");
  const names: [string, string][] = [];
  let withContext = parseContext(tokens);
  while (withContext === undefined) {
    const { offset } = tokens.current;
    const name = parseVariableName(tokens);
    if (name.startsWith("_")) syntaxError("a name that starts with _ cannot be imported", offset);
    names.push([name, tokens.skip("as") ? parseVariableName(tokens) : name]);
    withContext = tokens.skip(",") ? parseContext(tokens) : (parseContext(tokens) ?? false);
  }
  return { kind: "from", template, names, withContext, offset: template.offset };
}
