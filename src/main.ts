// The entry point, and the one place where an error becomes a message and an exit code.

import { onDiagnostics } from "./base/diagnostics.ts";
import { Failure } from "./base/errors.ts";
import { printable } from "./base/format.ts";
import { problemsOf } from "./base/system-errors.ts";
import { dispatch } from "./cli/dispatch.ts";
import { printProblems } from "./cli/report/problems.ts";
import { noteInheritedDescriptors } from "./process/inherited.ts";
import { exit, watchSignals } from "./process/lifecycle.ts";
import { CHILD_ARGUMENT } from "./template/limits/protocol.ts";
import { printError } from "./terminal/output.ts";

function exitWith(error: unknown): never {
  printProblems(problemsOf(error));
  exit(error instanceof Failure ? error.exitCode : 1);
}

onDiagnostics({
  problems: printProblems,
  notice: (message) => printError(`${printable(message)}\n`),
});
noteInheritedDescriptors();
watchSignals();
process.on("uncaughtException", exitWith);
process.on("unhandledRejection", exitWith);
const args = process.argv.slice(2);
const exitCode =
  args[0] === CHILD_ARGUMENT
    ? import("./template/limits/child.ts").then(({ serveRequest }) => serveRequest())
    : dispatch(args);
exitCode.then(exit, exitWith);
