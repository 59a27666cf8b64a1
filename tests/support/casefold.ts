// Mounts a file system that ignores letter case and Unicode normalisation, as macOS does.
import { mkdirSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { cannot, isLinux, isRoot } from "./machine.ts";

/** For `test.skipIf`. Under BOOTSTRAP_TEST_EVERYTHING a failure to mount fails the tests on Linux. */
export const cannotCasefold =
  !isLinux ||
  (!process.env.BOOTSTRAP_TEST_EVERYTHING &&
    cannot(join(import.meta.dir, "on-casefold.sh"), "true"));

function run(...command) {
  const { success, stderr } = Bun.spawnSync(command);
  if (!success) throw new Error(`${command.join(" ")}: ${stderr}`);
}

/** Mounts an empty file system on `folder` of the sandbox, until the sandbox is removed. */
export function mountCasefold(box, folder = "") {
  const mountpoint = box.path(folder);
  const backing = mkdtempSync(join(box.base, "casefold-"));
  mkdirSync(mountpoint, { recursive: true });
  run("/usr/bin/python3", join(import.meta.dir, "casefold.py"), backing, mountpoint);
  box.beforeRemove(() => run(...(isRoot ? ["umount", "-l"] : ["fusermount", "-uz"]), mountpoint));
  return box;
}
