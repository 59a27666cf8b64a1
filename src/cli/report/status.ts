import { printable, shortCommit } from "../../base/format.ts";
import { NEW_SUFFIX } from "../../base/project-paths.ts";
import { maskedPath } from "../../base/secrets.ts";
import type { FileStatus, SpecStatus, StatusOutcome } from "../../operations/status.ts";
import { print } from "../../terminal/output.ts";
import { diffForJson, labelledLines, printJson, type ReportFormat } from "./format.ts";
import { shownPath } from "./notes.ts";

const COLOURS = { conflicted: "red", edited: "yellow", deleted: "yellow" } as const;

const REMARKS = {
  mode: "only the executable bit",
  replaced: "something else is in its place",
  markers: "it has conflict markers",
  "new-version": `its ${NEW_SUFFIX} file is still there`,
} as const;

function describeSource({ applied: { source } }: SpecStatus): string {
  switch (source.kind) {
    case "builtin":
      return `builtin:${source.name}`;
    case "root":
      return `the spec ${source.name} of your root`;
    case "path":
      return source.path;
    case "git": {
      const folder = source.subdir && `, folder ${source.subdir}`;
      return `${source.url}${folder}, ${source.ref || "default branch"} at ${shortCommit(source.commit)}`;
    }
  }
}

function describeFile(file: FileStatus): string {
  return shownPath(file) + (file.reason ? ` (${REMARKS[file.reason]})` : "");
}

function describeSpec(spec: SpecStatus): string {
  const lines = (["conflicted", "edited", "deleted"] as const).map((label) => {
    const files = spec.files.filter(({ action }) => action === label);
    return labelledLines(files, describeFile, { label, colour: COLOURS[label], isComplete: true });
  });
  const heading = printable(`${spec.name}, from ${describeSource(spec)}`);
  return `${heading}\n${lines.join("") || "  No generated file has changed.\n"}`;
}

export async function printStatus(outcome: StatusOutcome, format: ReportFormat): Promise<void> {
  const { project, specs } = outcome;
  const diffs = format.showsDiffs ? await import("./diff.ts") : undefined;
  if (!format.isJson) {
    for (const spec of specs) {
      print(describeSpec(spec) + spec.files.map((file) => diffs?.diffOfEdit(file) ?? "").join(""));
    }
    return;
  }
  printJson({
    destination: project,
    specs: specs.map(({ applied: { name, instance, source } }) => ({ name, instance, source })),
    files: specs.flatMap(({ name, files }) =>
      files.map((file) => ({
        path: maskedPath(file.path, file.secrecy),
        action: file.action,
        reason: file.reason,
        spec: name,
        diff: diffForJson(diffs?.diffOfEdit(file)),
      })),
    ),
  });
}
