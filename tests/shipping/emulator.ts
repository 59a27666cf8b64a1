// Runs a Linux arm64 binary under qemu-user.
import { writeFileSync } from "node:fs";
import { isLinux, lacks } from "../support/machine.ts";

const LIBRARIES = "/usr/aarch64-linux-gnu";

export const lacksEmulator =
  !isLinux || lacks("qemu-aarch64", `${LIBRARIES}/lib/ld-linux-aarch64.so.1`);

/** Returns the path of a new script that runs `binary`, for tests that need a single executable. */
export function emulated(binary) {
  const script = `${binary}-emulated`;
  const qemu = Bun.which("qemu-aarch64") ?? "qemu-aarch64";
  // A real processor is faster to emulate than the default, which has every extension.
  const command = [qemu, "-cpu", "cortex-a72", "-L", LIBRARIES, binary];
  const quoted = command.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
  writeFileSync(script, `#!/bin/sh\nexec ${quoted} "$@"\n`, { mode: 0o755 });
  return script;
}
