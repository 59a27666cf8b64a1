// The store's folder of packs. A pack's name says where it came from and when.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { ignoringErrors } from "../base/files.ts";
import { errorCode } from "../base/system-errors.ts";
import { stateFolder } from "../base/xdg.ts";
import { Pack } from "./pack.ts";

/**
 * - "new": written by runs since the last pruning.
 * - "kept": what the last pruning left.
 * - "legacy": from version 0.1, which did not list its projects. Any of it may be in use.
 */
export type PackKind = "new" | "kept" | "legacy";

const PACK_NAME = /^(new|kept|legacy)-(\d+)-\w+\.pack$/;
const MAX_ATTEMPTS = 5;

export function basesFolder(): string | undefined {
  const state = stateFolder();
  return state && join(state, "bases");
}

export function newPackPath(folder: string, kind: PackKind): string {
  const random = crypto.getRandomValues(Buffer.alloc(8)).toString("hex");
  return join(folder, `${kind}-${Date.now()}-${random}.pack`);
}

export function kindOf(path: string): PackKind {
  return (PACK_NAME.exec(basename(path))?.[1] ?? "legacy") as PackKind;
}

const timeOf = (name: string): number => Number(PACK_NAME.exec(name)?.[2] ?? 0);

/** Opens every pack that can be read, newest first. */
export function openPacks(folder: string): Pack[] {
  const packs = new Map<string, Pack | undefined>();
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    let hasVanished = false;
    for (const name of packNamesIn(folder).filter((name) => !packs.has(name))) {
      try {
        packs.set(name, new Pack(join(folder, name)));
      } catch (error) {
        packs.set(name, undefined);
        hasVanished ||= errorCode(error) === "ENOENT";
      }
    }
    // A pack that vanishes was compacted by another run, into one that the next listing shows.
    if (!hasVanished) break;
  }
  return [...packs]
    .sort(([one], [other]) => timeOf(other) - timeOf(one))
    .flatMap(([, pack]) => pack ?? []);
}

function packNamesIn(folder: string): string[] {
  return (ignoringErrors(() => readdirSync(folder)) ?? []).filter((name) => name.endsWith(".pack"));
}
