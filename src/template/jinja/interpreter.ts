// Parses and renders templates in this process, and turns the engine's errors into problems.
import { Failure, type Problem } from "../../base/errors.ts";
import { quoted } from "../../base/format.ts";
import { placeAt } from "../../base/positions.ts";
import { checkSize } from "../limits/budget.ts";
import { resetSteps } from "./budget.ts";
import { JinjaError, located, RAW_HINT, type TemplateSource } from "./errors.ts";
import { nowFunction } from "./extensions/now.ts";
import { randomFunctions, secureRandomBelow } from "./extensions/random.ts";
import type { Filter } from "./filters/host.ts";
import { REGISTRY } from "./filters/registry.ts";
import type { Builtin, Value } from "./python/values.ts";
import { execute } from "./runtime/execute.ts";
import { GLOBALS } from "./runtime/globals.ts";
import { runTemplate } from "./runtime/inheritance.ts";
import { Output } from "./runtime/output.ts";
import { Context, type Host, type Template } from "./runtime/scope.ts";
import { analyze, type FilterUse } from "./syntax/analysis.ts";
import { Lexer } from "./syntax/lexer.ts";
import type { SyntaxSettings } from "./syntax/settings.ts";
import { StatementParser } from "./syntax/statement-parser.ts";

export type Variables = Readonly<Record<string, Value>>;

/** Finds the file of an `include`, `import` or `extends`. It decides what may be read. */
export type Loader = (name: string) => TemplateSource | undefined;

export interface Setup {
  readonly settings: SyntaxSettings;
  readonly extensions: ReadonlySet<string>;
  readonly now: Date;
  readonly localZone: string | undefined;
}

function unknown(kind: string, name: string, offset?: number): JinjaError {
  const hint = `Check the spelling. A ${kind} from a Python extension needs cookiecutter itself.`;
  return new JinjaError(`unknown ${kind} ${quoted(name)}`, hint, offset);
}

function isUnknown({ kind, name }: FilterUse): boolean {
  return !REGISTRY[kind].has(name);
}

/** Throws again whatever is not the engine's own error. */
function problemOf(error: unknown, fallback: TemplateSource): Problem {
  const known = located(error, fallback, 0);
  if (!(known instanceof JinjaError)) throw known;
  const { message, hint = "Correct the template here.", source = fallback, offset = 0 } = known;
  // The `${{ … }}` of a GitHub workflow is the usual cause of an error right after a dollar sign.
  const isForeign = /\$\{\{[^}\n]*$/.test(source.text.slice(Math.max(0, offset - 200), offset));
  const at = placeAt(source.file, source.text, offset);
  return { message, hint: isForeign ? RAW_HINT : hint, at };
}

export class Interpreter implements Host {
  usedRandom = false;
  readonly newline: string;
  readonly globals: ReadonlyMap<string, Value>;
  readonly now: Builtin;
  readonly modules = new Map<Template, Value>();
  private readonly loaded = new Map<string, Template>();
  private readonly lexer: Lexer;

  constructor(
    private readonly setup: Setup,
    private readonly loader: Loader,
  ) {
    this.lexer = new Lexer(setup.settings);
    this.newline = setup.settings.newline_sequence;
    const random = randomFunctions((limit) => this.randomBelow(limit));
    this.globals = new Map([...GLOBALS, ...Object.entries(random)]);
    this.now = nowFunction(setup.now, setup.localZone);
  }

  /** Throws a Failure. A template can change the lists and dicts in `variables`. */
  render(text: string, file: string, variables: Variables): string {
    resetSteps();
    try {
      const output = new Output();
      const context = new Context(this, new Map(Object.entries(variables)));
      runTemplate(this.compile({ text, file }), context, output, execute);
      return output.text;
    } catch (error) {
      throw new Failure([problemOf(error, { text, file })]);
    }
  }

  /** The first syntax error, or else every unknown filter and test, in all branches. */
  check(text: string, file: string): Problem[] {
    resetSteps();
    try {
      const { filterUses, source } = this.parse({ text, file });
      return filterUses
        .filter(isUnknown)
        .sort((left, right) => left.offset - right.offset)
        .map(({ kind, name, offset }) => problemOf(unknown(kind, name, offset), source));
    } catch (error) {
      return [problemOf(error, { text, file })];
    }
  }

  randomBelow(limit: number): number {
    this.usedRandom = true;
    return secureRandomBelow(limit);
  }

  lookUp(kind: "filter" | "test", name: string): Filter {
    const found = REGISTRY[kind].get(name);
    if (!found) throw unknown(kind, name);
    return found;
  }

  load(name: string): Template | undefined {
    const source = this.loaded.has(name) ? undefined : this.loader(name);
    if (source) this.loaded.set(name, this.compile(source));
    return this.loaded.get(name);
  }

  private parse({ text, file }: TemplateSource): Template {
    checkSize(text.length);
    const source = { file, text: this.lexer.normalize(text) };
    try {
      const parser = new StatementParser(this.lexer.tokenize(source.text), this.setup.extensions);
      const body = { statements: parser.statements() };
      const { blocks, filterUses } = analyze(body);
      return { source, body, blocks, filterUses };
    } catch (error) {
      throw located(error, source, 0);
    }
  }

  private compile(source: TemplateSource): Template {
    const template = this.parse(source);
    const use = template.filterUses.find((each) => !each.isConditional && isUnknown(each));
    if (use) throw located(unknown(use.kind, use.name), template.source, use.offset);
    return template;
  }
}
