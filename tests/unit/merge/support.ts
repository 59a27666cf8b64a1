import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Options for fast-check. `MERGE_RUNS_FACTOR=20` searches longer. */
export const runs = (count) => ({
  seed: 20_240_613,
  numRuns: count * Number(process.env.MERGE_RUNS_FACTOR ?? 1),
});

export const versions = (ours, base, theirs) => ({
  ours: Buffer.from(ours),
  base: Buffer.from(base),
  theirs: Buffer.from(theirs),
});

export const text = (...lines) => lines.map((line) => `${line}\n`).join("");

export function gitMerge(sides) {
  const cwd = mkdtempSync(join(tmpdir(), "merge-test-"));
  try {
    const names = ["ours", "base", "theirs"];
    for (const name of names) writeFileSync(join(cwd, name), sides[name]);
    const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };
    const result = Bun.spawnSync(["git", "merge-file", "--stdout", ...names], { cwd, env });
    if (result.exitCode > 127) throw new Error(result.stderr.toString());
    return { bytes: result.stdout, conflicts: result.exitCode };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
