// Runs tests on a binary that has the flags of a cross build. It needs a Linux x64 host.
// Usage: bun tests/shipping/test-cross-build.ts linux-x64|linux-arm64 ARGUMENTS-FOR-BUN-TEST...
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile } from "../../src/build/compile.ts";
import { fetchRuntime } from "../../src/build/runtimes.ts";
import { emulated } from "./emulator.ts";

const PACKAGES = { "linux-x64": "@oven/bun-linux-x64", "linux-arm64": "@oven/bun-linux-aarch64" };

const [platform, ...testArguments] = process.argv.slice(2);
if (!PACKAGES[platform] || testArguments.length === 0) {
  throw new Error("usage: test-cross-build.ts linux-x64|linux-arm64 ARGUMENTS-FOR-BUN-TEST...");
}

const work = mkdtempSync(join(tmpdir(), "bootstrap-cross-"));
try {
  // Some tests run the binary as another user.
  chmodSync(work, 0o755);
  const runtime = await fetchRuntime(PACKAGES[platform], join(work, "runtime"));
  const outfile = join(work, "bootstrap");
  await compile({ outfile, isRelease: true, runtime, crossTarget: `bun-${platform}` });
  const BOOTSTRAP_BINARY = platform === "linux-arm64" ? emulated(outfile) : outfile;
  const tests = Bun.spawn([process.execPath, "test", "--timeout=600000", ...testArguments], {
    env: { ...process.env, BOOTSTRAP_BINARY },
    stdio: ["inherit", "inherit", "inherit"],
  });
  process.exitCode = await tests.exited;
} finally {
  rmSync(work, { recursive: true, force: true });
}
