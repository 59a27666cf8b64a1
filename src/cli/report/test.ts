import { STDOUT } from "../../base/descriptors.ts";
import { oneLine } from "../../base/format.ts";
import type { FileChanges } from "../../operations/test/run-case.ts";
import type { TestResult } from "../../operations/test/test-specs.ts";
import { paint, print } from "../../terminal/output.ts";
import { diffOf } from "./diff.ts";
import { describeNote } from "./notes.ts";
import { printProblems } from "./problems.ts";

function printFiles({ notes }: FileChanges): void {
  for (const note of notes) {
    print(`  ${note.action.padEnd(9)} ${describeNote(note)}\n`);
  }
}

export function printTestResult(result: TestResult): void {
  const { spec, caseName, failure, differences, accepted } = result;
  const status = failure ? paint(STDOUT, "red", "FAIL") : paint(STDOUT, "green", "ok  ");
  const remark = accepted?.notes.length ? " (accepted)" : "";
  print(`${status} ${oneLine(caseName === undefined ? spec : `${spec}: ${caseName}`)}${remark}\n`);
  if (accepted) printFiles(accepted);
  if (differences) {
    printFiles(differences);
    for (const note of differences.notes) print(diffOf(note, differences.folder));
  }
  if (failure) printProblems(failure.problems);
}
