// `make dist`: an archive for each platform, and their checksums, in dist/archives.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import { compile } from "./compile.ts";
import { runTool } from "./run-tool.ts";
import { fetchRuntime } from "./runtimes.ts";

const DIST = join(import.meta.dir, "../../dist");
const HOST_BINARY = join(DIST, "release/bootstrap");
const ARCHIVES = join(DIST, "archives");
const WORK = join(DIST, "archives-in-progress");

/** As `bun build --target` names them. The npm packages say aarch64 for arm64. */
const PLATFORMS = [
  "darwin-arm64",
  "darwin-x64",
  "linux-arm64",
  "linux-arm64-musl",
  "linux-x64",
  "linux-x64-musl",
];

/**
 * The host's binary is the one that the tests ran on, so it ships if this very runtime made it.
 * Another Bun may tie it to this machine: the Nix shell's has its loader in the Nix store.
 */
async function binaryFor(platform: string, runtime: string): Promise<string> {
  if (readFileSync(runtime).equals(readFileSync(process.execPath))) return HOST_BINARY;
  const outfile = join(WORK, platform, "bootstrap");
  await compile({ outfile, isRelease: true, cross: { target: `bun-${platform}`, runtime } });
  return outfile;
}

function megabytes(path: string): string {
  return `${Math.round(statSync(path).size / 1e6)} MB`;
}

/** Writes the platform's archive into `folder`, and gives its line of SHA256SUMS. */
async function archive(platform: string, folder: string): Promise<string> {
  const work = join(WORK, platform);
  const runtime = await fetchRuntime(`@oven/bun-${platform.replace("arm64", "aarch64")}`, work);
  const binary = await binaryFor(platform, runtime);
  const name = `bootstrap-${version}-${platform}`;
  const filename = `${name}.tar.gz`;
  const path = join(folder, filename);
  await runTool([join(import.meta.dir, "install.sh"), binary, name], work);
  await runTool(["tar", "--owner=0", "--group=0", "--numeric-owner", "-czf", path, name], work);
  const origin = binary === HOST_BINARY ? "the host's binary" : "a cross build";
  console.log(`${filename}: ${megabytes(path)}, with ${origin} of ${megabytes(binary)}`);
  rmSync(work, { recursive: true });
  return `${Bun.SHA256.hash(readFileSync(path), "hex")}  ${filename}\n`;
}

rmSync(WORK, { recursive: true, force: true });
try {
  const finished = join(WORK, "finished");
  mkdirSync(finished, { recursive: true });
  const sums: string[] = [];
  for (const platform of PLATFORMS) sums.push(await archive(platform, finished));
  writeFileSync(join(finished, "SHA256SUMS"), sums.join(""));
  // A release uploads the whole folder, so it never holds part of a set, or an older version.
  rmSync(ARCHIVES, { recursive: true, force: true });
  renameSync(finished, ARCHIVES);
} finally {
  rmSync(WORK, { recursive: true, force: true });
}
