// Parses tags, and the text between them.
import { quoted } from "../../../base/format.ts";
import { syntaxError, unsupported } from "../errors.ts";
import { strip } from "../python/text.ts";
import type { Application, Body, Expression, MacroDefinition, Statement, Target } from "./ast.ts";
import { CONSTANTS, ExpressionParser } from "./expression-parser.ts";
import { parseFrom, parseImport, parseInclude, parseVariableName } from "./import-parser.ts";
import type { Token, TokenStream } from "./tokens.ts";

/** The tags that exist only when their extension is enabled. */
const EXTENSION_TAGS: ReadonlyMap<string, string> = new Map([
  ["do", "jinja2.ext.do"],
  ["break", "jinja2.ext.loopcontrols"],
  ["continue", "jinja2.ext.loopcontrols"],
]);

export class StatementParser {
  private readonly values: ExpressionParser;

  constructor(
    private readonly tokens: TokenStream,
    private readonly extensions: ReadonlySet<string>,
  ) {
    this.values = new ExpressionParser(tokens);
  }

  /** Parses up to the end of the file, or up to the name of one of the `closers`. */
  statements(closers: readonly string[] = []): Statement[] {
    const { tokens } = this;
    const statements: Statement[] = [];
    while (!tokens.isAt("end")) {
      const { type, text, offset } = tokens.next();
      if (type === "data") {
        statements.push({ kind: "text", text, offset });
      } else if (type === "variableStart") {
        statements.push(output(this.values.tuple()));
        tokens.expectTagEnd("variableEnd");
      } else {
        if (closers.some((closer) => tokens.is(closer))) break;
        if (!tokens.isAt("name")) tokens.unexpected("the name of a tag");
        statements.push(tokens.nested(() => this.tag(tokens.next(), closers)));
        tokens.expectTagEnd();
      }
    }
    return statements;
  }

  /** The rest of an opening tag, and what it encloses. The closer's name is the current token. */
  private enclosed(tag: Token, closers: readonly string[]): Statement[] {
    this.tokens.skip(":");
    this.tokens.expectTagEnd();
    const statements = this.statements(closers);
    if (!this.tokens.isAt("end")) return statements;
    return syntaxError(`${quoted(tag.text)} is never closed with end${tag.text}`, tag.offset);
  }

  private body(tag: Token): Body {
    const statements = this.enclosed(tag, [`end${tag.text}`]);
    this.tokens.next();
    return { statements };
  }

  private tag(tag: Token, closers: readonly string[]): Statement {
    const { tokens, values } = this;
    const { text: name, offset } = tag;
    const extension = EXTENSION_TAGS.get(name);
    if (extension && !this.extensions.has(extension)) {
      syntaxError(`the tag ${quoted(name)} needs ${quoted(extension)} in _extensions`, offset);
    }
    switch (name) {
      case "if":
        return this.ifTag(tag);
      case "for":
        return this.forTag(tag);
      case "set":
        return this.setTag(tag);
      case "with":
        return this.withTag(tag);
      case "block":
        return this.blockTag(tag);
      case "filter":
        return { kind: "filterBlock", filters: this.filters(), body: this.body(tag), offset };
      case "macro": {
        const head = { name: parseVariableName(tokens), parameters: this.parameters() };
        return { kind: "macro", ...head, body: this.body(tag), offset };
      }
      case "call":
        return this.callTag(tag);
      case "extends":
        return { kind: "extends", template: values.expression(), offset };
      case "include":
        return parseInclude(tokens, values.expression());
      case "import":
        return parseImport(tokens, values.expression());
      case "from":
        return parseFrom(tokens, values.expression());
      case "print": {
        const items = this.untilTagEnd(() => values.expression());
        return output({ kind: "concat", items, offset });
      }
      case "autoescape": {
        const setting = values.expression();
        if (setting.kind !== "constant" || setting.value) unsupported("autoescaping", offset);
        return { kind: "with", assignments: [], body: this.body(tag), offset };
      }
      case "now":
        return this.nowTag(tag);
      case "do":
        return { kind: "do", value: values.tuple(), offset };
      case "break":
      case "continue":
        return { kind: name, offset };
    }
    const open = closers.length > 0 ? `; the open tag ends with ${closers.at(-1)}` : "";
    const isCloser = /^(end|else$|elif$)/.test(name);
    return syntaxError(`${isCloser ? "unexpected" : "unknown"} tag ${quoted(name)}${open}`, offset);
  }

  private untilTagEnd<T>(parseItem: () => T): T[] {
    const items: T[] = [];
    while (!this.tokens.isAt("blockEnd")) {
      if (items.length > 0) this.tokens.expect(",");
      items.push(parseItem());
    }
    return items;
  }

  private ifTag(tag: Token): Statement {
    const branches: [Expression, Statement[]][] = [];
    do {
      const test = this.values.tuple(() => this.values.or());
      branches.push([test, this.enclosed(tag, ["elif", "else", "endif"])]);
    } while (this.tokens.skip("elif"));
    const otherwise = this.tokens.skip("else") ? this.enclosed(tag, ["endif"]) : [];
    this.tokens.next();
    return { kind: "if", branches, otherwise, offset: tag.offset };
  }

  private forTag(tag: Token): Statement {
    const { tokens, values } = this;
    const target = this.target();
    tokens.expect("in");
    const items = values.tuple(() => values.or());
    const test = tokens.skip("if") ? values.expression() : undefined;
    const isRecursive = tokens.skip("recursive");
    const body = { statements: this.enclosed(tag, ["else", "endfor"]) };
    const otherwise = tokens.next().text === "else" ? this.body(tag) : { statements: [] };
    return { kind: "for", target, items, test, isRecursive, body, otherwise, offset: items.offset };
  }

  private setTag(tag: Token): Statement {
    const target = this.target(true);
    const { offset } = target;
    if (this.tokens.skip("=")) return { kind: "set", target, value: this.values.tuple(), offset };
    const filters = this.tokens.skip("|") ? this.filters() : [];
    return { kind: "setBlock", target, filters, body: this.body(tag), offset };
  }

  private withTag(tag: Token): Statement {
    const assignments = this.untilTagEnd((): [Target, Expression] => {
      const target = this.target();
      this.tokens.expect("=");
      return [target, this.values.expression()];
    });
    return { kind: "with", assignments, body: this.body(tag), offset: tag.offset };
  }

  private blockTag(tag: Token): Statement {
    const name = this.tokens.expectName();
    const [isScoped, isRequired] = [this.tokens.skip("scoped"), this.tokens.skip("required")];
    const body = this.body(tag);
    if (isRequired && !body.statements.every((part) => part.kind === "text" && !strip(part.text))) {
      syntaxError("a required block can hold only comments and whitespace", tag.offset);
    }
    this.tokens.skip(name);
    return { kind: "block", name, isScoped, isRequired, body, offset: tag.offset };
  }

  private callTag(tag: Token): Statement {
    const parameters = this.tokens.is("(") ? this.parameters() : [];
    const call = this.values.expression();
    if (call.kind !== "call") return syntaxError("expected a call of a macro", call.offset);
    const { value: callee, args, offset } = call;
    return { kind: "callBlock", callee, args, parameters, body: this.body(tag), offset };
  }

  /** `{% now ZONE [+|- OFFSETS] [, FORMAT] %}` becomes the arguments zone, format, sign, offsets. */
  private nowTag({ offset }: Token): Statement {
    const constant = (value: string | null): Expression => ({ kind: "constant", value, offset });
    const zone = this.values.expression();
    const format = this.tokens.skip(",") ? this.values.expression() : constant(null);
    const positional =
      zone.kind === "arithmetic" && (zone.operator === "+" || zone.operator === "-")
        ? [zone.left, format, constant(zone.operator), zone.right]
        : [zone, format];
    return output({ kind: "now", args: { positional, keywords: [] }, offset });
  }

  private filters(): Application[] {
    const filters = [this.values.application()];
    while (this.tokens.skip("|")) filters.push(this.values.application());
    return filters;
  }

  private parameters(): MacroDefinition["parameters"] {
    const { tokens } = this;
    const parameters: MacroDefinition["parameters"] = [];
    tokens.expect("(");
    while (!tokens.skip(")")) {
      if (parameters.length > 0) tokens.expect(",");
      const { offset } = tokens.current;
      const name = parseVariableName(tokens);
      const fallback = tokens.skip("=") ? this.values.expression() : undefined;
      if (!fallback && parameters.at(-1)?.fallback) syntaxError(`${name} needs a default`, offset);
      if (parameters.some((other) => other.name === name))
        syntaxError(`the parameter ${name} is listed twice`, offset);
      parameters.push({ name, fallback });
    }
    return parameters;
  }

  private target(allowsNamespace = false): Target {
    const { tokens } = this;
    const parseItem = (): Target => {
      const { offset, text } = tokens.current;
      if (tokens.skip("(")) {
        const empty: Target = { kind: "tuple", items: [], offset };
        const inner = tokens.is(")") ? empty : tokens.nested(() => this.target());
        tokens.expect(")");
        return inner;
      }
      if (CONSTANTS.has(text)) syntaxError(`cannot assign to ${text}`, offset);
      const name = tokens.expectName();
      if (!allowsNamespace || !tokens.skip(".")) return { kind: "name", name, offset };
      return { kind: "namespace", name, attribute: tokens.expectName(), offset };
    };
    const first = parseItem();
    if (!tokens.is(",")) return first;
    const items = [first];
    while (tokens.skip(",") && !this.values.isAtTupleEnd()) items.push(parseItem());
    return { kind: "tuple", items, offset: first.offset };
  }
}

function output(value: Expression): Statement {
  return { kind: "output", value, offset: value.offset };
}
