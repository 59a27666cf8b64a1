// Finds out before any question is asked whether a `runner` or `finish` can be started.

import { closeSync, openSync, readSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { Problem } from "../base/errors.ts";
import { entryAt, isExecutable, succeeds, targetAt } from "../base/files.ts";
import { quoted, shellQuote } from "../base/format.ts";

const HEAD_BYTES = 512;

function firstLine(path: string): string {
  const head = Buffer.alloc(HEAD_BYTES);
  // A native program may be executable without being readable.
  succeeds(() => {
    const descriptor = openSync(path, "r");
    readSync(descriptor, head, 0, HEAD_BYTES, 0);
    closeSync(descriptor);
  });
  return head.toString().split(/[\n\0]/, 1)[0] ?? "";
}

function missingInterpreter(
  line: string,
  directory: string,
  setsPath: boolean,
): string | undefined {
  const [interpreter, ...words] = line
    .slice("#!".length)
    .trim()
    .split(/[ \t]+/);
  if (!interpreter) return undefined;
  if (!isExecutable(resolve(directory, interpreter))) return interpreter;
  if (basename(interpreter) !== "env" || setsPath || !process.env.PATH) return undefined;
  const command = words[0] === "-S" ? words[1] : words[0];
  if (!command || !/^\w[\w.+-]*$/.test(command)) return undefined;
  const folders = process.env.PATH.split(":");
  const isFound = folders.some((folder) => isExecutable(resolve(directory, folder, command)));
  return isFound ? undefined : command;
}

export interface Executable {
  readonly directory: string;
  readonly name: string;
  readonly label: string;
  /** A field replaces PATH, so what `#!/usr/bin/env` will find is unknown. */
  readonly setsPath: boolean;
}

export function executableProblem(executable: Executable): Problem | undefined {
  const { directory, name, label, setsPath } = executable;
  const path = resolve(directory, name);
  const problem = (message: string, hint: string): Problem => ({
    message: `${label} ${message}`,
    hint,
  });
  const stats = targetAt(path);
  if (!stats) {
    return entryAt(path)
      ? problem("is a broken symlink", "Point it at an executable file.")
      : problem("is missing", `A spec needs an executable file "${name}", or a "template" folder.`);
  }
  if (!stats.isFile()) {
    const kind = stats.isDirectory() ? "a directory" : "not a regular file";
    return problem(`is ${kind}`, "Replace it with an executable file.");
  }
  if (!isExecutable(path)) {
    return stats.mode & 0o001
      ? problem(
          "is on a file system that does not allow programs to run",
          "Move the spec off the noexec mount.",
        )
      : problem("is not executable", `Run: chmod +x ${shellQuote(label)}`);
  }
  const line = firstLine(path);
  if (line.startsWith("\ufeff#!")) {
    return problem("has a byte-order mark before its #! line", "Save it as UTF-8 without a BOM.");
  }
  if (!line.startsWith("#!")) return undefined;
  if (line.endsWith("\r")) {
    return problem("has a Windows line end (CRLF) on its #! line", "Save it with LF line ends.");
  }
  const missing = missingInterpreter(line, directory, setsPath);
  if (missing === undefined) return undefined;
  return problem(
    `needs the interpreter ${quoted(missing)}, which is not installed`,
    "Install it, or change the #! line.",
  );
}
