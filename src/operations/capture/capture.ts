// `bootstrap capture`: makes a staged spec from an existing project.

import { lstatSync, mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { GivenAnswers } from "../../answers/given.ts";
import { blobIdAt, FOLDER } from "../../base/blobs.ts";
import { Failure, fail } from "../../base/errors.ts";
import { displayPath, entryAt, nearestExisting, targetAt } from "../../base/files.ts";
import { quoted } from "../../base/format.ts";
import { attempting } from "../../base/system-errors.ts";
import { loadSpec } from "../../generators/formats.ts";
import { makeScratchIn, scratchFolder } from "../../process/scratch.ts";
import { isEnterable } from "../../source/folder-root.ts";
import { specAtPath } from "../../source/locate.ts";
import { FIELD_NAME } from "../../spec/fields/field.ts";
import { LIQUID_KEYWORD } from "../../spec/markup.ts";
import { isJunk } from "../../staging/policies.ts";
import { QUIET_STAGING } from "../generate.ts";
import { listProject, type ProjectFiles } from "./project-files.ts";
import { escapeBraces, replacementsFor } from "./replacements.ts";
import { type TemplateSummary, writeTemplate } from "./write-template.ts";

export interface CaptureRequest {
  /** Absolute. */
  readonly project: string;
  /** The new spec's folder, absolute. */
  readonly out: string;
  /** The fields to make, each with the value that it has in the project. */
  readonly given: GivenAnswers;
  readonly isDryRun: boolean;
}

export interface CaptureOutcome extends TemplateSummary, Pick<ProjectFiles, "omitted"> {
  readonly fileCount: number;
  /** Editor and system files that were captured because no `.gitignore` excludes them. */
  readonly junk: readonly string[];
}

function validateName(name: string): void {
  const message = `${quoted(name)} cannot be the name of a captured field`;
  if (!FIELD_NAME.test(name))
    fail(message, "Use ASCII letters, digits and _, and do not start with a digit.");
  const lowerCase = name.toLowerCase();
  if (LIQUID_KEYWORD.test(lowerCase) || lowerCase === "out" || lowerCase === "bootstrap") {
    fail(message, "The name is reserved. Choose another.");
  }
}

function valuesOf(given: GivenAnswers): Map<string, string> {
  const values = new Map<string, string>();
  for (const { name, raw } of given) {
    validateName(name);
    const value = String(raw);
    if (value === "" || value !== value.trim() || /\p{Cc}/u.test(value)) {
      fail(
        `the value of ${quoted(name)} must be one line of text, with no spaces around it`,
        `Give the text to replace, as in --set ${name}=my-app.`,
      );
    }
    if ([...values.keys()].some((other) => other.toUpperCase() === name.toUpperCase())) {
      fail(`the field ${quoted(name)} is given twice`, "Give each value a name of its own.");
    }
    const sameValue = [...values].find(([, other]) => other === value)?.[0];
    if (sameValue) {
      fail(
        `${quoted(sameValue)} and ${quoted(name)} have the same value`,
        "Leave one of them out.",
      );
    }
    values.set(name, value);
  }
  return values;
}

function manifestText(
  project: string,
  values: ReadonlyMap<string, string>,
  hasJunk: boolean,
): string {
  const fields = [...values].map(([name, value]) => {
    const words = name.replaceAll("_", " ").trim();
    const prompt = `${words.charAt(0).toUpperCase()}${words.slice(1)}? `;
    return [name, { type: "line", prompt, default: escapeBraces(value) }];
  });
  const manifest = {
    $description: `A project like ${basename(project)}`,
    ...(hasJunk && { $files: { "**": "normal" } }),
    ...Object.fromEntries(fields),
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

/** Generates the draft spec with the captured values, and fails unless that equals the project. */
async function verify(
  draft: string,
  request: CaptureRequest,
  { modes }: ProjectFiles,
): Promise<void> {
  const { project, out, given } = request;
  const { configure } = await loadSpec(specAtPath(draft, displayPath(out)), {
    given,
    ask: undefined,
    needsConsent: false,
    trust: false,
    confirmCode: undefined,
    isDryRun: true,
    noHooks: false,
    programOutput: "hidden",
  });
  const generator = await configure({ out: project, ignoresPersonalDefaults: true });
  if (generator.kind !== "staged") throw new Error("a captured spec is always staged");
  const { entries } = await generator.stage({ action: "generate", ...QUIET_STAGING });
  const differing = [...new Set([...modes.keys(), ...entries.keys()])].filter((path) => {
    const [entry, location] = [entries.get(path), join(project, path)];
    if (!entry || entry.mode !== modes.get(path)) return true;
    return entry.mode !== FOLDER && entry.id !== blobIdAt(location, lstatSync(location));
  });
  if (differing.length === 0) return;
  const message =
    "the spec would not generate these files exactly as they are, so it was not written";
  const hint =
    "Add them to the project's .gitignore, capture again, and add them to the spec by hand.";
  throw new Failure([{ message, hint, details: differing }]);
}

export async function captureProject(request: CaptureRequest): Promise<CaptureOutcome> {
  const { project, out, isDryRun } = request;
  const values = valuesOf(request.given);
  const [from, to] = [displayPath(project), displayPath(out)];
  if (!isEnterable(project, `the project ${from}`)) {
    fail(`the project ${from} does not exist`, "Give the path of a project's folder.");
  }
  if (entryAt(out) && !(targetAt(out)?.isDirectory() && readdirSync(out).length === 0)) {
    fail(
      `${to} already exists, and capture overwrites nothing`,
      "Name a new or empty folder with -o.",
    );
  }
  const files = listProject(project);
  const paths = [...files.modes.keys()];
  const fileCount = paths.filter((path) => files.modes.get(path) !== FOLDER).length;
  if (paths.length === 0)
    fail(`${from} has no files to capture`, "Check the path and its .gitignore.");
  const junk = paths.filter(isJunk);

  // The draft is on the destination's file system, so that it can be moved into place.
  const draft = isDryRun
    ? scratchFolder("capture")
    : attempting(`create ${to}`, () => makeScratchIn(nearestExisting(out)));
  const summary = await writeTemplate(
    project,
    files,
    replacementsFor(values),
    join(draft, "template"),
  );
  writeFileSync(join(draft, "spec.json"), manifestText(project, values, junk.length > 0));
  await verify(draft, request, files);
  if (!isDryRun) {
    attempting(`create ${to}`, () => {
      mkdirSync(out, { recursive: true });
      for (const name of ["template", "spec.json"]) renameSync(join(draft, name), join(out, name));
    });
  }
  return { ...summary, omitted: files.omitted, fileCount, junk };
}
