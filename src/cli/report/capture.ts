import { resolve } from "node:path";
import type { Problem } from "../../base/errors.ts";
import { displayPath } from "../../base/files.ts";
import { columns, counted, oneLine, printable, quoted, shellQuote } from "../../base/format.ts";
import type { CaptureOutcome, CaptureRequest } from "../../operations/capture/capture.ts";
import type { OmissionReason } from "../../operations/capture/project-files.ts";
import { print } from "../../terminal/output.ts";
import { printProblems } from "./problems.ts";

const MAX_NAMED = 5;

const OMISSION_WARNINGS: readonly (readonly [OmissionReason, string])[] = [
  ["outside-link", "these symlinks point outside the project, so they were left out"],
  ["special-file", "these are pipes, sockets or devices, so they were left out"],
];

function omittedFor({ omitted }: CaptureOutcome, reason: OmissionReason): string[] {
  return [...omitted.keys()].filter((path) => omitted.get(path) === reason);
}

function fieldWarnings({ places }: CaptureOutcome): Problem[] {
  return [...Map.groupBy(places, ([{ field }]) => field)].flatMap(
    ([field, spellings]): Problem[] => {
      if (spellings.every(([, paths]) => paths.length === 0)) {
        return [
          { message: `the value of ${quoted(field)} was not found`, hint: "Check its spelling." },
        ];
      }
      const word = spellings.find(
        ([{ text }, paths]) => /^\p{Ll}+$/u.test(text) && paths.length > 0,
      )?.[0];
      if (!word) return [];
      const message = `${quoted(word.text)} is one word, so its case style could not be detected`;
      const hint = `Where the spec needs an identifier, change ${word.liquid} to {{ ${field} | snake_case }}.`;
      return [{ message, hint }];
    },
  );
}

function fileWarnings(outcome: CaptureOutcome): Problem[] {
  return [
    ...OMISSION_WARNINGS.map(([reason, message]) => ({
      message,
      details: omittedFor(outcome, reason),
    })),
    {
      message: "these files contain a value but are not UTF-8 text, so they were copied unchanged",
      details: outcome.unconverted,
    },
    {
      message:
        "these look like editor or system files, and were captured because nothing ignores them",
      hint: "If you do not want them, remove them from the spec's template folder.",
      details: outcome.junk,
    },
  ].filter(({ details }) => details.length > 0);
}

export function printCapture(outcome: CaptureOutcome, { out, isDryRun }: CaptureRequest): void {
  const rows = [...outcome.places]
    .filter(([, paths]) => paths.length > 0)
    .map(([{ text, liquid }, paths]): [string, string] => [
      `${oneLine(text)} -> ${liquid}`,
      `${counted(paths.length, "time")} in ${counted(new Set(paths).size, "file")}`,
    ]);
  print(columns(rows));
  const ignored = omittedFor(outcome, "ignored");
  if (ignored.length > 0) {
    const more = ignored.length > MAX_NAMED ? ` and ${ignored.length - MAX_NAMED} more` : "";
    print(`Left out what git ignores: ${oneLine(ignored.slice(0, MAX_NAMED).join(", "))}${more}\n`);
  }
  const warnings = [...fieldWarnings(outcome), ...fileWarnings(outcome)];
  printProblems(warnings.map((problem) => ({ ...problem, warning: true })));
  const files = counted(outcome.fileCount, "file");
  const shown = displayPath(out);
  const spec = shellQuote(shown === resolve(shown) || shown === "." ? shown : `./${shown}`);
  print(
    printable(
      isDryRun
        ? `Dry run: ${files} would be captured in ${shown}. Nothing was written.\n`
        : `Captured ${files} in ${shown}. Try it with: bootstrap ${spec} -o DIR\n`,
    ),
  );
}
