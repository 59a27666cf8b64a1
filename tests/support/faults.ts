// Makes the binary's own system calls fail, or brings a signal at one, with strace.
import { join } from "node:path";
import { cannot } from "./machine.ts";

export const cannotTrace = cannot("strace", "-o", "/dev/null", "true");

/** Every call that changes a directory or a mode, by its names on x64 and on arm64. */
const CALLS = ["rename", "link", "unlink", "mkdir", "symlink", "chmod", "rmdir"]
  .flatMap((name) => [name, `${name}at`])
  .concat("renameat2", "fchmodat")
  .filter((name) => name !== "rmdirat" && name !== "chmodat");

const trace = (box) => [
  "strace",
  "-o",
  join(box.base, "trace"),
  "-e",
  `trace=${CALLS.map((name) => `?${name}`)}`,
];

/** Runs once, and gives each such call that touched `folder` (or a pattern) as `[name, how many of that name so far]`. */
export async function stepsOf(box, args, folder, options = {}) {
  await box.ok(args, { ...options, through: trace(box) });
  const counts = {};
  return box
    .read("../trace")
    .split("\n")
    .flatMap((line) => {
      const name = /^\w+(?=\()/.exec(line)?.[0];
      if (!name) return [];
      counts[name] = (counts[name] ?? 0) + 1;
      const isTouched = folder instanceof RegExp ? folder.test(line) : line.includes(folder);
      return isTouched ? [[name, counts[name]]] : [];
    });
}

/** `fault` is `error=EIO` or `signal=KILL`; `nth` may end in `+` for every later call too. */
export function injecting(box, [name, nth], fault) {
  return [...trace(box), "-e", `inject=${name}:${fault}:when=${nth}`];
}
