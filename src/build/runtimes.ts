// Bun's executables for each platform, from npm, as bun.lock pins them.
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { runTool } from "./run-tool.ts";

type LockEntry = readonly [id: string, registry: string, details: unknown, integrity: string];

const LOCK = join(import.meta.dir, "../../bun.lock");

function locked(name: string): { id: string; integrity: string } {
  const lock = Bun.JSONC.parse(readFileSync(LOCK, "utf8")) as {
    packages: Record<string, LockEntry>;
  };
  const entry = lock.packages[name];
  if (!entry) throw new Error(`bun.lock has no entry for ${name}`);
  return { id: entry[0], integrity: entry[3] };
}

/** Unpacks the npm package `name` into the new `folder`, and returns the path of its Bun. */
export async function fetchRuntime(name: string, folder: string): Promise<string> {
  const { id, integrity } = locked(name);
  mkdirSync(folder);
  const pack = ["npm", "pack", "--prefer-offline", "--loglevel=error", "--json=false", id];
  const filename = (await runTool(pack, folder)).trim();
  const tarball = join(folder, filename);
  const found = `sha512-${Bun.SHA512.hash(readFileSync(tarball), "base64")}`;
  if (found !== integrity) {
    throw new Error(`${id} has the hash ${found}, but bun.lock has ${integrity}`);
  }
  await runTool(["tar", "-xzf", filename, "package/bin/bun"], folder);
  rmSync(tarball);
  return join(folder, "package/bin/bun");
}
