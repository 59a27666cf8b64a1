// Sorts out what hooks have left in the staging directory.

import {
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { FOLDER } from "../../base/blobs.ts";
import { notify, warn } from "../../base/diagnostics.ts";
import { decodeUtf8 } from "../../base/encoding.ts";
import { entryAt, removeTree, succeeds } from "../../base/files.ts";
import { listed, quoted } from "../../base/format.ts";
import { ancestorsOf, childOf } from "../../base/project-paths.ts";
import { textAt } from "../../base/text-files.ts";
import { Inventory } from "../../staging/inventory.ts";
import { FilePolicies } from "../../staging/policies.ts";
import { scanOutput } from "../../staging/scan-output.ts";
import type { BlobSink, Entry } from "../../staging/tree.ts";
import { withProgress } from "../../terminal/progress.ts";

export interface HookOutput {
  readonly staging: string;
  readonly destination: string;
  /** What messages call the hooks. */
  readonly label: string;
  /** What was rendered before `post_gen_project` ran. */
  readonly rendered: ReadonlyMap<string, Entry>;
  readonly bases: BlobSink | undefined;
  readonly isQuiet: boolean;
}

export interface Scanned {
  readonly entries: Map<string, Entry>;
  readonly repository: string | undefined;
  /** The files that a hook made and that git ignores. */
  readonly ignored: ReadonlySet<string>;
}

const MAX_LISTED = 5;

function someOf(paths: readonly string[]): string {
  const more = paths.length > MAX_LISTED ? [`${paths.length - MAX_LISTED} more`] : [];
  return listed([...paths.slice(0, MAX_LISTED).map(quoted), ...more], "and");
}

/** Some hooks rename the project's folder, or move its content up and remove it. */
function followMovedProject({ staging, label, isQuiet }: HookOutput): void {
  const parent = dirname(staging);
  const others = readdirSync(parent).filter((name) => name !== basename(staging));
  if (others.length === 0) return;
  succeeds(() => rmdirSync(staging));
  if (entryAt(staging)) {
    const hint = "Only what is inside the project's folder is written.";
    if (!isQuiet) warn(`${label} made ${someOf(others)} beside the project`, hint);
    return;
  }
  const only = others.length === 1 ? join(parent, others[0] ?? "") : undefined;
  if (only && entryAt(only)?.isDirectory()) renameSync(only, staging);
  else {
    mkdirSync(staging);
    for (const name of others) renameSync(join(parent, name), join(staging, name));
  }
  if (!isQuiet) notify(`${label} moved the project out of its folder. It is written there anyway.`);
}

/** A virtual environment holds its own absolute path, so it would not work once it is moved. */
function removeVirtualEnvironments(folder: string, output: HookOutput): void {
  const location = `${output.staging}/${folder}`;
  const entries = readdirSync(location, { withFileTypes: true });
  const isMarker = ({ name }: { name: string }): boolean =>
    name === "pyvenv.cfg" && !output.rendered.has(childOf(folder, name));
  if (folder !== "" && entries.some(isMarker)) {
    removeTree(location);
    const note = `The Python virtual environment ${quoted(folder)} is left out, because it cannot be moved. Create it again in the project.`;
    if (!output.isQuiet) notify(note);
    return;
  }
  for (const entry of entries) {
    if (!entry.isDirectory() || [".git", "node_modules"].includes(entry.name)) continue;
    succeeds(() => removeVirtualEnvironments(childOf(folder, entry.name), output));
  }
}

/** Follows the generated `.gitignore` files, and those that the project already has. */
function gitIgnoreTest({ staging, destination }: HookOutput): (path: string) => boolean {
  const matchers = new Map<string, Ignore | undefined>();
  const matcherOf = (folder: string): Ignore | undefined => {
    if (matchers.has(folder)) return matchers.get(folder);
    const texts = [staging, destination]
      .map((root) => join(root, folder, ".gitignore"))
      .filter((file) => entryAt(file)?.isFile())
      .map((file) => readFileSync(file, "utf8"));
    const options = { ignorecase: false, allowRelativePaths: true };
    matchers.set(folder, texts.length > 0 ? ignore(options).add(texts.join("\n")) : undefined);
    return matchers.get(folder);
  };
  return (path) => {
    for (const folder of [...ancestorsOf(path), ""]) {
      const result = matcherOf(folder)?.test(folder === "" ? path : path.slice(folder.length + 1));
      if (result?.ignored || result?.unignored) return result.ignored;
    }
    return false;
  };
}

/** A hook's working directory is reported without symlinks. */
function spellingsOf(path: string): string[] {
  return [...new Set([realpathSync(path), path])];
}

/** Hooks expect to run in the project, and some write its absolute path into a file. */
function replaceStagingPath(
  inventory: Inventory,
  { staging, destination, label }: HookOutput,
): void {
  const moves = [
    ...spellingsOf(staging).map((from) => [from, destination] as const),
    ...spellingsOf(dirname(staging)).map((from) => [from, dirname(destination)] as const),
  ];
  const unchanged: string[] = [];
  for (const path of inventory.filesWithStagingPath.splice(0)) {
    const mode = inventory.entries.get(path)?.mode;
    const content = textAt(`${staging}/${path}`);
    const text = content && decodeUtf8(content);
    if (text === undefined || mode === undefined || mode === FOLDER) {
      unchanged.push(path);
      continue;
    }
    const moved = moves.reduce((result, [from, to]) => result.replaceAll(from, () => to), text);
    writeFileSync(`${staging}/${path}`, moved);
    inventory.addBytes(path, mode, Buffer.from(moved), "none");
  }
  if (unchanged.length === 0) return;
  const message = `${label} wrote the path of the staging directory into ${someOf(unchanged)}`;
  warn(message, "That directory is removed after this run. Make these files again in the project.");
}

export async function scanHookOutput(output: HookOutput): Promise<Scanned> {
  const { staging, label, rendered, bases } = output;
  followMovedProject(output);
  if (entryAt(staging)?.isDirectory()) removeVirtualEnvironments("", output);
  const inventory = new Inventory(
    [],
    bases,
    spellingsOf(dirname(staging)).map((path) => Buffer.from(path)),
  );
  // Cookiecutter has no notion of litter.
  const policies = await FilePolicies.of([{ pattern: "*", policies: ["normal"] }]);
  const { repository } = await withProgress(
    () => "Staging",
    () => scanOutput({ staging, runnerLabel: label, inventory, rendered, policies }),
  );
  const { entries } = inventory;
  // A repeated generation keeps the path, so the planner treats these lines as random.
  if (!output.isQuiet) replaceStagingPath(inventory, output);
  const isIgnored = gitIgnoreTest(output);
  const made = [...entries].filter(([path, { mode }]) => mode !== FOLDER && !rendered.has(path));
  return { entries, repository, ignored: new Set(made.map(([path]) => path).filter(isIgnored)) };
}
