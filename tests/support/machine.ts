// What some tests need of the machine. Without it they are skipped, except in our own CI.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { BINARY } from "./sandbox.ts";

export const isRoot = process.getuid() === 0;
export const isLinux = process.platform === "linux";

/** For `test.skipIf`. Under BOOTSTRAP_TEST_EVERYTHING a missing program fails its tests instead. */
export function lacks(...programs) {
  return !process.env.BOOTSTRAP_TEST_EVERYTHING && !programs.every((name) => Bun.which(name));
}

/** For `test.skipIf`: the kernel may forbid tracing or mounting, whatever is installed. */
export function cannot(...command) {
  return lacks(command[0]) || (Bun.which(command[0]) !== null && !Bun.spawnSync(command).success);
}

const NOBODY = "65534";

/** Options that run the binary as a user whom permissions bind, and who owns the sandbox. */
export function asOrdinaryUser(box) {
  if (!isRoot) return {};
  // The checkout may be in a folder that only root can enter.
  const program = join(box.base, "bootstrap");
  copyFileSync(BINARY, program);
  Bun.spawnSync(["chown", "-R", `${NOBODY}:${NOBODY}`, box.base]);
  return {
    program,
    through: ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups"],
  };
}
