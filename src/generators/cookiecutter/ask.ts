// Runs the answer loop over fields whose defaults are already rendered.

import { type Answer, type AnswerRequest, collectAnswers } from "../../answers/collect.ts";
import type { TemplateEngine } from "../../template/engine.ts";
import { type Facts, Scope } from "../../template/scope.ts";

/** Cookiecutter's fields have no conditions, and their defaults must not be rendered a second time. */
const VERBATIM: TemplateEngine = {
  render: async ({ text }) => ({ text, reads: new Set() }),
  isTrue: async ({ text }) => text !== "",
  lint: async () => [],
  lintCondition: async () => [],
};

const NO_FACTS: Facts = { date: "", folder: "", git_email: "", git_name: "" };

export function askFields(request: Omit<AnswerRequest, "engine" | "scope">): Promise<Answer[]> {
  return collectAnswers({ ...request, engine: VERBATIM, scope: new Scope(NO_FACTS) });
}
