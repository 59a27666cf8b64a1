import { Failure, type Place } from "../../base/errors.ts";
import { limits } from "../../base/limits.ts";
import type { SpecSource } from "../../source/source.ts";
import { hasMarkup } from "../../spec/markup.ts";
import type { Rendering, Snippet, TemplateEngine } from "../engine.ts";
import type { Scope } from "../scope.ts";

const NOTHING_READ: ReadonlySet<string> = new Set();
/** A variable and filters without arguments: the same text wherever it stands. */
const STEADY_OUTPUT = /^ *[A-Za-z_][\w.]*( *\| *(?!sample\b)\w+)* *$/;
const LIQUID_WORDS = [
  "true",
  "false",
  "nil",
  "null",
  "empty",
  "blank",
  "not",
  "and",
  "or",
  "contains",
];

/**
 * Renders a spec's Liquid over the answers, and loads LiquidJS only if that takes it.
 * It remembers outputs, so it serves only while the scope stays as it is.
 */
class Renderer {
  private readonly outputs = new Map<string, Rendering | undefined>();

  constructor(
    private readonly source: SpecSource,
    private readonly scope: Scope,
  ) {}

  async render(snippet: Snippet): Promise<Rendering> {
    if (!hasMarkup(snippet.text)) return { text: snippet.text, reads: NOTHING_READ };
    return (await this.substitute(snippet.text)) ?? this.renderWithLiquid(snippet);
  }

  async holds({ text, place }: Snippet): Promise<boolean> {
    const { engineFor, holds } = await import("./setup.ts");
    try {
      return holds(engineFor(this.source), text, this.scope);
    } catch (error) {
      throw await this.failure(error, place());
    }
  }

  private async renderWithLiquid({ text, place, file }: Snippet): Promise<Rendering> {
    const { engineFor, render } = await import("./setup.ts");
    const engine = engineFor(this.source);
    try {
      this.scope.takeReads();
      const rendered = render(engine, engine.parse(text, file), this.scope);
      return { text: rendered, reads: this.scope.takeReads() };
    } catch (error) {
      throw await this.failure(error, place());
    }
  }

  private async failure(error: unknown, place: Place): Promise<Failure> {
    const { engineFor } = await import("./setup.ts");
    const { liquidProblems } = await import("./problems.ts");
    const names = Object.keys(this.scope.variables).filter((name) => name !== "bootstrap");
    const setting = { engine: engineFor(this.source), source: this.source, names };
    return new Failure(await liquidProblems(error, setting, place));
  }

  /**
   * Most templates only fill in values, the same few again and again. Each distinct output is
   * worked out once. Anything else, mistakes included, is left to LiquidJS.
   */
  private async substitute(template: string): Promise<Rendering | undefined> {
    if (template.includes("{%")) return undefined;
    const reads = new Set<string>();
    let text = "";
    let done = 0;
    for (let open = template.indexOf("{{"); open !== -1; open = template.indexOf("{{", done)) {
      const close = template.indexOf("}}", open);
      if (close === -1) return undefined;
      const expression = template.slice(open + 2, close);
      const output = this.outputs.get(expression) ?? (await this.evaluate(expression));
      if (!output) return undefined;
      for (const name of output.reads) reads.add(name);
      text += template.slice(done, open) + output.text;
      if (text.length > limits.renderedCharacters) return undefined;
      done = close + 2;
    }
    return { text: text + template.slice(done), reads };
  }

  private async evaluate(expression: string): Promise<Rendering | undefined> {
    if (!STEADY_OUTPUT.test(expression)) return undefined;
    const name = expression.trim();
    const value = LIQUID_WORDS.includes(name) ? undefined : this.scope.variables[name];
    const snippet = { text: `{{${expression}}}`, place: () => ({ file: "" }) };
    const output =
      typeof value === "string"
        ? { text: value, reads: new Set([name]) }
        : await this.renderWithLiquid(snippet).catch(() => undefined);
    this.outputs.set(expression, output);
    return output;
  }
}

/** `sources` are the specs whose files can be included. A later spec's file hides an earlier one's. */
export function liquidEngine(sources: readonly [...SpecSource[], SpecSource]): TemplateEngine {
  const source = sources[sources.length - 1] as SpecSource;
  const renderers = new WeakMap<Scope, { version: number; renderer: Renderer }>();
  const rendererFor = (scope: Scope): Renderer => {
    const known = renderers.get(scope);
    if (known?.version === scope.version) return known.renderer;
    const renderer = new Renderer(source, scope);
    renderers.set(scope, { version: scope.version, renderer });
    return renderer;
  };
  return {
    render: (snippet, scope) => rendererFor(scope).render(snippet),
    isTrue: (condition, scope) => rendererFor(scope).holds(condition),
    lint: async (snippet, variables) =>
      hasMarkup(snippet.text) ? (await import("./lint.ts")).lint(source, snippet, variables) : [],
    lintCondition: async (condition, variables) =>
      (await import("./lint.ts")).lintCondition(source, condition, variables),
  };
}
