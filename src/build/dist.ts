// `make dist`: writes an archive for each platform, and their checksums, to dist/archives.
// The variable PLATFORMS limits it to some platforms, as in `make dist PLATFORMS=linux-x64`.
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
const MAX_BINARY_BYTES = 100e6;

/** As `bun build --target` names them. The npm packages say aarch64 for arm64. */
const PLATFORMS = [
  "darwin-arm64",
  "darwin-x64",
  "linux-arm64",
  "linux-arm64-musl",
  "linux-x64",
  "linux-x64-musl",
];

function selectedPlatforms(): string[] {
  const names = process.env.PLATFORMS?.match(/\S+/g) ?? PLATFORMS;
  const unknown = names.find((name) => !PLATFORMS.includes(name));
  if (unknown) throw new Error(`unknown platform ${unknown}. Choose from ${PLATFORMS.join(" ")}`);
  return PLATFORMS.filter((platform) => names.includes(platform));
}

/**
 * The host's binary is the one that the tests ran on, so it ships if this exact runtime built it.
 * Another Bun may tie it to this machine: the one in the Nix shell uses a loader in the Nix store.
 */
async function binaryFor(platform: string, runtime: string): Promise<string> {
  if (readFileSync(runtime).equals(readFileSync(process.execPath))) return HOST_BINARY;
  const outfile = join(WORK, platform, "bootstrap");
  await compile({ outfile, isRelease: true, runtime, crossTarget: `bun-${platform}` });
  return outfile;
}

/** Makes root own every entry. GNU tar and bsdtar, which macOS has, use different options. */
async function tarOwnerFlags(): Promise<string[]> {
  const isBsdtar = (await runTool(["tar", "--version"], WORK)).includes("bsdtar");
  const flags = isBsdtar ? ["--uid=0", "--gid=0", "--no-xattrs"] : ["--owner=0", "--group=0"];
  return [...flags, "--numeric-owner"];
}

function megabytes(path: string): string {
  return `${Math.round(statSync(path).size / 1e6)} MB`;
}

/** Writes the platform's archive into `folder`, and returns its line of SHA256SUMS. */
async function archive(platform: string, folder: string): Promise<string> {
  const work = join(WORK, platform);
  const runtime = await fetchRuntime(`@oven/bun-${platform.replace("arm64", "aarch64")}`, work);
  const binary = await binaryFor(platform, runtime);
  if (statSync(binary).size >= MAX_BINARY_BYTES) {
    throw new Error(`the ${platform} binary is ${megabytes(binary)}, and must be under 100 MB`);
  }
  const name = `bootstrap-${version}-${platform}`;
  const filename = `${name}.tar.gz`;
  const path = join(folder, filename);
  await runTool([join(import.meta.dir, "install.sh"), binary, name], work);
  await runTool(["tar", ...(await tarOwnerFlags()), "-czf", path, name], work);
  const origin = binary === HOST_BINARY ? "a native build" : "a cross build";
  console.log(`${filename}: ${megabytes(path)}, with ${origin} of ${megabytes(binary)}`);
  rmSync(work, { recursive: true });
  return `${Bun.SHA256.hash(readFileSync(path), "hex")}  ${filename}\n`;
}

rmSync(WORK, { recursive: true, force: true });
try {
  const finished = join(WORK, "finished");
  mkdirSync(finished, { recursive: true });
  const sums: string[] = [];
  for (const platform of selectedPlatforms()) sums.push(await archive(platform, finished));
  writeFileSync(join(finished, "SHA256SUMS"), sums.join(""));
  // Replace the whole folder, so that it never holds the results of a failed or an earlier run.
  rmSync(ARCHIVES, { recursive: true, force: true });
  renameSync(finished, ARCHIVES);
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
} finally {
  rmSync(WORK, { recursive: true, force: true });
}
