// Open descriptors and non-UTF-8 variables: a shell passes them to a program, but `Bun.spawn` does not.
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { decodeUtf8 } from "../base/encoding.ts";

const REPLACEMENT_CHARACTER = "\ufffd";

let descriptors: readonly number[] = [];

function isInherited(descriptor: number): boolean {
  try {
    // Bun's own event loop shows as anonymous inodes; the listing itself is closed by now.
    const target = readlinkSync(`/proc/self/fd/${descriptor}`);
    return !target.startsWith("anon_inode:") && !target.startsWith(`/proc/${process.pid}/`);
  } catch {
    return false;
  }
}

/** Call before opening any file. Only Linux can tell the caller's descriptors from Bun's. */
export function noteInheritedDescriptors(): void {
  try {
    const open = readdirSync("/proc/self/fd").map(Number);
    descriptors = open.filter((descriptor) => descriptor > 2 && isInherited(descriptor));
  } catch {
    descriptors = [];
  }
}

/** The `stdio` entries from descriptor 3 upwards. */
export function extraDescriptors(): (number | "ignore")[] {
  const count = Math.max(2, ...descriptors) - 2;
  return Array.from({ length: count }, (_, index) =>
    descriptors.includes(index + 3) ? index + 3 : "ignore",
  );
}

function rawEnvironment(): string[] {
  const bytes =
    process.platform === "linux"
      ? readFileSync("/proc/self/environ")
      : Bun.spawnSync(["/usr/bin/env", "-0"]).stdout;
  return bytes.toString("latin1").split("\0");
}

/**
 * The caller's variables whose bytes are not UTF-8, as `NAME=value` in the escapes of `printf %b`.
 * Variables named in `except` are left out.
 */
export function undecodableVariables(except: ReadonlyMap<string, string>): string[] {
  const names = Object.keys(process.env).filter(
    (name) =>
      process.env[name]?.includes(REPLACEMENT_CHARACTER) &&
      /^[A-Za-z_]\w*$/.test(name) &&
      !except.has(name),
  );
  if (names.length === 0) return [];
  const octal = (byte: string): string => `\\0${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return rawEnvironment()
    .filter((pair) => names.includes(pair.slice(0, pair.indexOf("="))))
    .map((pair) => pair.replace(/[\\\x80-\xff]/g, octal));
}

/** Bun has turned such bytes into U+FFFD by now. Only Linux still shows the originals. */
export function hasUndecodableArgument(argv: readonly string[]): boolean {
  const isSuspect = argv.some((argument) => argument.includes(REPLACEMENT_CHARACTER));
  if (!isSuspect || process.platform !== "linux") return false;
  return decodeUtf8(readFileSync("/proc/self/cmdline")) === undefined;
}
