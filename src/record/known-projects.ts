// The store lists the projects that this user has generated or updated. Their records say which
// merge bases are still in use.

import { mkdirSync, readdirSync, readFileSync, statSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { entryAt, readAtMost, succeeds, writePrivateFile } from "../base/files.ts";
import { limits } from "../base/limits.ts";
import { RECORD_NAME } from "../base/project-paths.ts";
import { stateFolder } from "../base/xdg.ts";
import { privateKeysIn } from "./private-files.ts";

/** Deleted projects are dropped from the list each time it has grown by this many. */
const SWEEP_INTERVAL = 64;

/** The projects that still exist, newest first. Drops the others from the list. */
function existingProjects(folder: string): string[] {
  const projects: { path: string; time: number }[] = [];
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".json"))) {
    const file = join(folder, name);
    succeeds(() => {
      const { path } = JSON.parse(readFileSync(file, "utf8"));
      if (entryAt(path)) projects.push({ path, time: statSync(file).mtimeMs });
      else unlinkSync(file);
    });
  }
  return projects.sort((one, other) => other.time - one.time).map(({ path }) => path);
}

/** A failure is harmless: the project's bases are then only pruned sooner. */
export function rememberProject(path: string): void {
  const state = stateFolder();
  if (!state) return;
  const folder = join(state, "projects");
  const file = join(folder, `${Bun.SHA1.hash(path, "hex")}.json`);
  succeeds(() => {
    if (entryAt(file) || !entryAt(join(path, RECORD_NAME))) return;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writePrivateFile(file, JSON.stringify({ version: 1, path }));
    if (readdirSync(folder).length % SWEEP_INTERVAL === 0) existingProjects(folder);
  });
}

/**
 * Every blob id that a known project mentions, newest project first. The files are searched as text,
 * so that a record of another version, or one with conflict markers, still protects its bases.
 */
export function idsInUse(): Set<string> {
  const state = stateFolder();
  const ids = new Set<string>();
  if (!state || !entryAt(join(state, "projects"))) return ids;
  const search = (file: string): void => {
    if (!entryAt(file)?.isFile()) return;
    const text = readAtMost(file, limits.recordBytes)?.toString("latin1") ?? "";
    for (const [, id = ""] of text.matchAll(/"([0-9a-f]{40})"/g)) ids.add(id);
    if (!file.endsWith(RECORD_NAME)) return;
    for (const key of privateKeysIn(text)) search(join(state, "private", `${key}.json`));
  };
  for (const project of existingProjects(join(state, "projects"))) {
    succeeds(() => search(join(project, RECORD_NAME)));
  }
  return ids;
}
