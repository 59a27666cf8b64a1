// What `check` can find in the templates and `$files` of a spec and of the specs that it uses.

import { basename } from "node:path";
import type { Problem } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import { listNames, listTestInCondition } from "../spec/fields/lint-list-tests.ts";
import { hasMarkup } from "../spec/markup.ts";
import { layersWith, type Spec } from "../spec/spec.ts";
import type { TemplateEngine } from "../template/engine.ts";
import { lintTemplate, type TemplatePath } from "./lint-template.ts";
import { type CompiledRule, FilePolicies } from "./policies.ts";

const TAG = /\{%.*?%\}/s;
const OUTPUT = /\{\{.*?\}\}|\{%-?\s*(?:render|include|echo|liquid|cycle)\b.*?%\}/s;
/** Replaces output whose value is unknown. */
const UNKNOWN = "\0";
const MAX_BRANCHES = 8;
const MAX_WORDS = 30;

/** Every selection of the pieces of text between the tags, as a stand-in for the branches. */
function branchesOf(path: string): string[] | undefined {
  const [first = "", ...pieces] = path.replace(new RegExp(OUTPUT, "gs"), UNKNOWN).split(TAG);
  const optional = pieces.filter(Boolean);
  if (optional.length > MAX_BRANCHES) return undefined;
  return optional.reduce((paths, piece) => paths.flatMap((one) => [one + piece, one]), [first]);
}

/** The likeliest values for the unknown part of a name are pieces of the pattern itself. */
function piecesOf(pattern: string): string[] {
  const example = pattern.replace(/\[[!^]?(.)[^\]]*\]/g, "$1").replace(/[*?]+/g, "x");
  const words = example.split(/\b/).slice(0, MAX_WORDS);
  const pieces = words.flatMap((_, start) =>
    words.slice(start).map((_, count) => words.slice(start, start + count + 1).join("")),
  );
  return [...new Set(["x", ...pieces])].filter((piece) => !/^\/|\/$/.test(piece));
}

/** Whether some likely answers make the rule match. */
function mayMatch(rule: CompiledRule, { path, isFolder }: TemplatePath): boolean {
  if (!hasMarkup(path)) return rule.matches(path, isFolder);
  const pieces = piecesOf(rule.pattern);
  const matches = (candidate: string): boolean =>
    /^[^/]/.test(candidate) && rule.matches(candidate, isFolder);
  const hasShapeOf = (text: string, template: string): boolean =>
    new RegExp(`^${template.split(UNKNOWN).map(RegExp.escape).join(".*")}$`).test(text);
  const fits = (branch: string, piece: string): boolean => {
    if (!rule.matches(piece, true)) return matches(branch.replaceAll(UNKNOWN, piece));
    // The piece matches by itself, so it would make every pattern match a folder named by an answer.
    if (isFolder && !rule.pattern.endsWith("/")) return false;
    return hasShapeOf(piece, branch) || hasShapeOf(piece, basename(branch));
  };
  const mayFit = (branch: string): boolean =>
    matches(branch) || (branch.includes(UNKNOWN) && pieces.some((piece) => fits(branch, piece)));
  return branchesOf(path)?.some(mayFit) ?? true;
}

function unmatchedRule(rule: CompiledRule): Problem {
  let hint = "Patterns match the paths in the generated project. Correct it, or remove it.";
  if (hasMarkup(rule.pattern))
    hint = 'Patterns are not rendered. Use "*" for the part that varies.';
  else if (/\.liquid$|^\/?template\//.test(rule.pattern)) {
    hint = 'Patterns match output paths, which have no "template/" and no ".liquid".';
  }
  const message = `the pattern ${quoted(rule.pattern)} in "$files" matches nothing that the spec generates`;
  return { warning: true, message, hint, at: rule.place?.() };
}

export async function lintLayers(spec: Spec, engine: TemplateEngine): Promise<Problem[]> {
  const known = spec.fields.map(({ name }) => name);
  const policies = await FilePolicies.of(spec.layers.flatMap(({ manifest }) => manifest.files));
  const hasRunner = layersWith(spec.layers, "runner").length > 0;
  const lists = listNames(spec.fields);
  let problems = spec.layers
    .flatMap(({ manifest }) => manifest.uses)
    .flatMap(({ when }) => (when ? listTestInCondition(when.text, lists, when.place) : []));
  let paths: TemplatePath[] = [];
  for (const { source } of spec.layers.filter(({ hasTemplate }) => hasTemplate)) {
    const found = await lintTemplate({ source, engine, known, lists, policies, hasRunner });
    problems = problems.concat(found.problems);
    paths = paths.concat(found.paths);
  }
  // What a runner makes is not known. A used spec's rules may be meant for other users of it.
  for (const rule of policies.rules.slice(policies.rules.length - spec.manifest.files.length)) {
    const canTell = !hasRunner || hasMarkup(rule.pattern);
    if (canTell && !paths.some((path) => mayMatch(rule, path))) problems.push(unmatchedRule(rule));
  }
  return problems;
}
