// Reads what cruft recorded about a project, so that `bootstrap update` can take over from it.

import { statSync } from "node:fs";
import { join } from "node:path";
import { fail } from "../../base/errors.ts";
import { displayPath, entryAt, targetAt } from "../../base/files.ts";
import { readJsonObject } from "../../base/json-document.ts";
import { readTextDocument } from "../../base/text-document.ts";
import { tryGit } from "../../process/git.ts";
import type { GeneratorState } from "../generator.ts";
import { type Data, type DataMap, dataOf, formatData } from "./data.ts";
import { answerText, isPrivate, isUnrendered } from "./fields.ts";
import { VALUE_PREFIX } from "./random-values.ts";

export const CRUFT_FILE = ".cruft.json";

export interface CruftProject {
  /** A git URL or the path of a local repository, as cruft has it. */
  readonly template: string;
  /** The commit that the project was last generated from. */
  readonly commit: string;
  /** The branch or tag that it follows. Empty for the default branch. */
  readonly checkout: string;
  /** The template's folder in the repository. Empty for the top. */
  readonly directory: string;
  readonly answers: Readonly<Record<string, string | boolean>>;
  readonly state: GeneratorState;
  /** Gitignore-style patterns for the paths that an update must leave alone. */
  readonly skip: readonly string[];
}

function patternsIn(list: unknown, file: string): string[] {
  if (list === undefined || list === null) return [];
  if (!Array.isArray(list) || list.some((item) => typeof item !== "string")) {
    fail("cruft's skip list is not a list of strings", 'Write it like ["tests"].', { file });
  }
  // Cruft's entries start at the project's top, and are plain paths unless they contain `*`.
  return list
    .map((entry: string) => entry.replace(/^(\.?\/)+/, "").replace(/\/+$/, ""))
    .filter((entry) => entry !== "")
    .map((entry) => `/${entry.includes("*") ? entry : entry.replace(/[\\?[\]]/g, "\\$&")}`);
}

function skippedByPyproject(project: string): string[] {
  const source = join(project, "pyproject.toml");
  if (!targetAt(source)?.isFile()) return [];
  const label = displayPath(source);
  const { text } = readTextDocument({ source, label });
  if (!text.includes("cruft")) return [];
  let settings: { tool?: { cruft?: { skip?: unknown } } };
  try {
    settings = Bun.TOML.parse(text);
  } catch (error) {
    const message = `cannot read cruft's skip list: ${(error as Error).message}`;
    fail(message, "Correct the TOML.", { file: label });
  }
  return patternsIn(settings.tool?.cruft?.skip, label);
}

/** Cruft keeps no time. `{% now %}` was last rendered when it last wrote its file. */
function timeOfLastRun(project: string): Date {
  const logged = tryGit(["log", "-1", "--format=%aI", "--", CRUFT_FILE], { directory: project });
  const time = new Date(logged?.toString().trim() ?? "");
  return Number.isNaN(time.getTime()) ? statSync(join(project, CRUFT_FILE)).mtime : time;
}

function stateOf(variables: DataMap, project: string): GeneratorState {
  // Of these, the next record keeps only the ones that turn out to be random.
  const rendered = [...variables]
    .filter(([name]) => isPrivate(name) && !isUnrendered(name))
    .map(([name, value]) => [VALUE_PREFIX + name, formatData(value)]);
  const template = variables.get("_template");
  return {
    now: timeOfLastRun(project).toISOString(),
    hooks: true,
    cruft: true,
    ...(typeof template === "string" && { _template: template }),
    ...Object.fromEntries(rendered),
  };
}

/** Returns undefined if the project has no `.cruft.json`. */
export function readCruftFile(project: string): CruftProject | undefined {
  const source = join(project, CRUFT_FILE);
  if (!entryAt(source)) return undefined;
  const label = displayPath(source);
  const { members, text } = readJsonObject({ source, label, mayHoldSecrets: true });
  const cruft = new Map(members.map(({ name, value }) => [name, dataOf(value, text)]));
  const refuse = (name: string): never =>
    fail(`"${name}" is missing or not valid`, "Restore the file that cruft wrote.", {
      file: label,
    });
  const textOf = (name: string, fallback?: string): string => {
    const value: Data | undefined = cruft.get(name) ?? fallback;
    return typeof value === "string" && (value !== "" || fallback === "") ? value : refuse(name);
  };
  const context = cruft.get("context");
  const variables = context instanceof Map ? context.get("cookiecutter") : undefined;
  if (!(variables instanceof Map)) return refuse("context");
  const answers = [...variables]
    .filter(([name]) => !isPrivate(name))
    .map(([name, value]) => [name, typeof value === "boolean" ? value : answerText(value ?? "")]);
  return {
    template: textOf("template"),
    commit: textOf("commit"),
    checkout: textOf("checkout", ""),
    directory: textOf("directory", ""),
    answers: Object.fromEntries(answers),
    state: stateOf(variables, project),
    skip: [...patternsIn(cruft.get("skip"), label), ...skippedByPyproject(project)],
  };
}
