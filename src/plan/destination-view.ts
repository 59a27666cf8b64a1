// Looks at the destination for a planner, and never past its edge.
import { realpathSync, type Stats } from "node:fs";
import { join, relative } from "node:path";
import { blobIdAt, LINK } from "../base/blobs.ts";
import { fail, type Problem } from "../base/errors.ts";
import {
  displayPath,
  entryAt,
  isWithin,
  nearestExisting,
  succeeds,
  targetAt,
} from "../base/files.ts";
import { childOf, isInGitFolder, parentOf, unsafePathReason } from "../base/project-paths.ts";
import { attempting, failFrom } from "../base/system-errors.ts";

/** `path` is the real one: symlinked folders inside the destination are resolved. */
export type Found =
  | { readonly kind: "absent"; readonly path: string }
  | { readonly kind: "folder"; readonly path: string }
  | { readonly kind: "file"; readonly path: string; readonly stats: Stats }
  | { readonly kind: "blocked"; readonly path: string; readonly problem: Problem };

export type FoundFile = Extract<Found, { kind: "file" }>;

/** The real path of a destination that may not exist yet. */
export function resolveDestination(destination: string): string {
  const shown = displayPath(destination);
  const existing = attempting(`use the destination ${shown}`, () => nearestExisting(destination));
  if (!targetAt(existing)?.isDirectory()) {
    const message = `cannot use the destination ${shown}: ${displayPath(existing)} is not a directory`;
    fail(message, "Choose another destination, or move that file.");
  }
  const real = join(realpathSync(existing), relative(existing, destination));
  if (isInGitFolder(real)) fail(`the destination ${shown} is inside .git`, "Choose another.");
  return real;
}

export class DestinationView {
  private readonly folders = new Map<string, Found>();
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
    const real = childOf(parent.path, path.slice(path.lastIndexOf("/") + 1));
    if (parent.kind === "absent" || this.removed.has(real)) return { kind: "absent", path: real };
    const stats = this.entryAt(real);
    if (!stats) return { kind: "absent", path: real };
    return stats.isDirectory()
      ? { kind: "folder", path: real }
      : { kind: "file", path: real, stats };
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

  /** Whether a file has the content of `blob`. Its executable bit does not count. */
  holds({ path, stats }: FoundFile, blob: { id?: string; mode: string; size?: number }): boolean {
    const { id, mode, size = stats.size } = blob;
    const couldBe =
      id !== undefined && size === stats.size && stats.isSymbolicLink() === (mode === LINK);
    return couldBe && blobIdAt(this.location(path), stats) === id;
  }

  /** From now on `path` counts as absent: the plan removes it. */
  assumeRemoved(path: string): void {
    this.removed.add(path);
    this.folders.clear();
  }

  isRemoved(path: string): boolean {
    return this.removed.has(path);
  }

  /** This runs for every file, so the message is worded only once there is an error. */
  private entryAt(path: string): Stats | undefined {
    const location = this.location(path);
    try {
      return entryAt(location);
    } catch (error) {
      return failFrom(error, `look at ${displayPath(location)}`);
    }
  }

  private follow({ path }: FoundFile): Found {
    const location = this.location(path);
    const blocked = (what: string, hint: string): Found => ({
      kind: "blocked",
      path,
      problem: { message: `${displayPath(location)} ${what}`, hint },
    });
    let real = location;
    succeeds(() => {
      real = realpathSync(location);
    });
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
