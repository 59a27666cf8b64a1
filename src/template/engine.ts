// What the rest of the program needs from a template language.
import type { Place, Problem } from "../base/errors.ts";
import type { Scope } from "./scope.ts";

export interface Rendering {
  readonly text: string;
  /** The variables that the template read. */
  readonly reads: ReadonlySet<string>;
}

export interface Snippet {
  readonly text: string;
  /** Where errors are reported, unless `file` gives a line and column of their own. */
  place(): Place;
  /** The template's own path, from which relative includes start. */
  readonly file?: string;
}

export interface TemplateEngine {
  render(snippet: Snippet, scope: Scope): Promise<Rendering>;
  /** Evaluates a condition that is written without braces. */
  isTrue(condition: Snippet, scope: Scope): Promise<boolean>;
  /** Finds mistakes in every branch, without rendering. */
  lint(snippet: Snippet, variables: LintVariables): Promise<Problem[]>;
  lintCondition(condition: Snippet, variables: LintVariables): Promise<Problem[]>;
}

export interface LintVariables {
  /** The variables that will be defined. Without them, only the syntax is checked. */
  readonly known: readonly string[] | undefined;
  /** Fields that are answered later, and so cannot be used yet. */
  readonly later?: readonly string[];
}
