// Temporary folders carry the name of the process that owns them, so that a later run can tell
// whether a folder is in use or was left by a `kill -9`.
import { readFileSync, readlinkSync } from "node:fs";
import { errorCode } from "../base/system-errors.ts";

export const OWNER_PATTERN = "[0-9a-f]+-\\d+-\\d+";

/** Process ids mean the same only within one boot of one machine, and one container. */
function processSpace(): string {
  try {
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "latin1");
    return boot + readlinkSync("/proc/self/ns/pid");
  } catch {
    return Bun.spawnSync(["/usr/bin/uname", "-n"]).stdout.toString();
  }
}

/** The start time tells a process from a later one with the same id. Only Linux has it. */
function statusOf(pid: number): { hasEnded: boolean; started: string } | undefined {
  try {
    const line = readFileSync(`/proc/${pid}/stat`, "latin1");
    const columns = line.slice(line.lastIndexOf(")") + 2).split(" ");
    return { hasEnded: columns[0] === "Z", started: columns[19] ?? "0" };
  } catch {
    return undefined;
  }
}

let ourName: string | undefined;

export function ownerName(): string {
  ourName ??= [
    Bun.hash.crc32(processSpace()).toString(16),
    process.pid,
    statusOf(process.pid)?.started ?? 0,
  ].join("-");
  return ourName;
}

export function ownerState(owner: string): "running" | "dead" | "elsewhere" {
  const [space, pid, started] = owner.split("-");
  if (space !== ownerName().split("-")[0]) return "elsewhere";
  const status = statusOf(Number(pid));
  if (status) return status.hasEnded || status.started !== started ? "dead" : "running";
  try {
    process.kill(Number(pid), 0);
    return "running";
  } catch (error) {
    return errorCode(error) === "EPERM" ? "running" : "dead";
  }
}
