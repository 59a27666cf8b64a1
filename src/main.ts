// The entry point, and the one place where an error becomes a message and an exit code.
import { dispatch } from "./cli/dispatch.ts";
import { Failure } from "./errors/failure.ts";
import { report } from "./errors/render.ts";
import { problemsOf } from "./errors/system.ts";
import { noteInheritedDescriptors } from "./system/inherited.ts";
import { exit, watchSignals } from "./system/lifecycle.ts";

function exitWith(error: unknown): never {
  report(problemsOf(error));
  exit(error instanceof Failure ? error.exitCode : 1);
}

noteInheritedDescriptors();
watchSignals();
process.on("uncaughtException", exitWith);
process.on("unhandledRejection", exitWith);
dispatch(process.argv.slice(2)).then(exit, exitWith);
