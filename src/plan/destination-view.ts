// Shows a planner what is in the destination. It never follows a symlink out of it.
import { realpathSync } from "node:fs";
import { relative } from "node:path";
import { fail, type Problem } from "../base/errors.ts";
import {
  displayPath,
  entryAt,
  ignoringErrors,
  isWithin,
  nearestExisting,
  realLocation,
  targetAt,
} from "../base/files.ts";
import { childOf, isInGitFolder, parentOf, unsafePathReason } from "../base/project-paths.ts";
import { FolderSpelling } from "../base/spelling.ts";
import { attempting, failFrom } from "../base/system-errors.ts";
import { ProjectFile } from "./project-file.ts";

/** `path` is the real one: spelled as on disk, with symlinked folders resolved. */
export type Found =
  | { readonly kind: "absent"; readonly path: string }
  | { readonly kind: "folder"; readonly path: string }
  | ProjectFile
  | { readonly kind: "blocked"; readonly path: string; readonly problem: Problem };

/** The real path of a destination that may not exist yet. */
export function resolveDestination(destination: string): string {
  const shown = displayPath(destination);
  const existing = attempting(`use the destination ${shown}`, () => nearestExisting(destination));
  if (!targetAt(existing)?.isDirectory()) {
    const message = `cannot use the destination ${shown}: ${displayPath(existing)} is not a directory`;
    fail(message, "Choose another destination, or move that file.");
  }
  const real = realLocation(destination);
  if (isInGitFolder(real)) fail(`the destination ${shown} is inside .git`, "Choose another.");
  return real;
}

export class DestinationView {
  private readonly folders = new Map<string, Found>();
  private readonly entries = new Map<string, Found>();
  private readonly spellings = new Map<string, FolderSpelling>();
  private readonly removed = new Set<string>();

  /** `root` comes from `resolveDestination`. */
  constructor(readonly root: string) {}

  location(path: string): string {
    return `${this.root}/${path}`;
  }

  /** What is at `path`. A symlink at its very end counts as a file. */
  look(path: string): Found {
    const parent = this.lookForFolder(parentOf(path));
    if (parent.kind === "blocked") return parent;
    const name = path.slice(path.lastIndexOf("/") + 1);
    const asked = childOf(parent.path, name);
    if (parent.kind === "absent") return { kind: "absent", path: asked };
    const found = this.entries.get(asked) ?? this.read(parent.path, name);
    this.entries.set(asked, found);
    return this.removed.has(found.path) ? { kind: "absent", path: asked } : found;
  }

  /** The folder at `path`, through a symlink if that stays inside. Any other file blocks the way. */
  lookForFolder(path: string): Found {
    if (path === "") return { kind: "folder", path };
    const known = this.folders.get(path);
    if (known) return known;
    const found = this.look(path);
    const folder = found.kind === "file" ? this.follow(found) : found;
    this.folders.set(path, folder);
    return folder;
  }

  /** From now on `path` counts as absent: the plan removes it. */
  assumeRemoved(path: string): void {
    this.removed.add(path);
    this.folders.clear();
  }

  isRemoved(path: string): boolean {
    return this.removed.has(path);
  }

  forgetRemovals(): void {
    this.removed.clear();
    this.folders.clear();
  }

  private read(folder: string, name: string): Found {
    const location = this.location(childOf(folder, name));
    // This runs for every file, so the error message is built only when it is needed.
    try {
      const stats = entryAt(location);
      if (!stats) return { kind: "absent", path: childOf(folder, name) };
      const spelling = this.spellings.get(folder) ?? new FolderSpelling(this.location(folder));
      this.spellings.set(folder, spelling);
      const path = childOf(folder, spelling.of(name));
      return stats.isDirectory()
        ? { kind: "folder", path }
        : new ProjectFile(path, this.location(path), stats);
    } catch (error) {
      return failFrom(error, `look at ${displayPath(location)}`);
    }
  }

  private follow({ path }: ProjectFile): Found {
    const location = this.location(path);
    const blocked = (what: string, hint: string): Found => ({
      kind: "blocked",
      path,
      problem: { message: `${displayPath(location)} ${what}`, hint },
    });
    const real = ignoringErrors(() => realpathSync(location)) ?? location;
    if (real === location || !targetAt(real)?.isDirectory()) {
      return blocked("is a file, where the spec needs a folder", "Move it aside and run again.");
    }
    const inside = relative(this.root, real);
    if (!isWithin(this.root, real) || (inside !== "" && unsafePathReason(inside))) {
      const where = isWithin(this.root, real) ? "into .git" : "out of the destination";
      return blocked(
        `is a symlink that leads ${where}`,
        "Nothing is written through it. Move it aside.",
      );
    }
    return { kind: "folder", path: inside };
  }
}
