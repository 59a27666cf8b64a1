// Some disks, such as the macOS default, ignore letter case and Unicode normalisation in names.
import { readdirSync } from "node:fs";
import { entryAt, nearestExisting } from "../base/files.ts";
import { foldName } from "../base/spelling.ts";

const NON_ASCII = /[^\0-\x7f]/;

function otherSpellings(name: string): string[] {
  const forms = NON_ASCII.test(name) ? [name.normalize("NFC"), name.normalize("NFD")] : [];
  const otherCase = name.replace(/[a-z]/i, (letter) =>
    String.fromCharCode(letter.charCodeAt(0) ^ 0x20),
  );
  const cases = otherCase === name ? [name.toUpperCase(), name.toLowerCase()] : [otherCase];
  return [...cases, ...forms].filter((other) => other !== name && Buffer.byteLength(other) < 256);
}

/** Whether the disk that holds `folder` folds names. False if the folder has nothing to try it on. */
export function foldsNames(folder: string): boolean {
  const existing = nearestExisting(folder);
  const names = new Set(readdirSync(existing));
  for (const name of names) {
    const other = otherSpellings(name).find((spelling) => !names.has(spelling));
    if (other !== undefined) return entryAt(`${existing}/${other}`) !== undefined;
  }
  return false;
}

/** Finds how one folder spells the names in it. It lists the folder only if the disk folds names. */
export class FolderSpelling {
  private isCaseSensitive = false;
  private listing: { names: Set<string>; byFolded: Map<string, string> } | undefined;

  constructor(private readonly folder: string) {}

  /** `name` must exist. */
  of(name: string): string {
    if (!this.listing && !this.mayBeRespelled(name)) return name;
    if (!this.listing) {
      const names = readdirSync(this.folder);
      const byFolded = new Map(names.map((listed) => [foldName(listed), listed]));
      this.listing = { names: new Set(names), byFolded };
    }
    return this.listing.names.has(name)
      ? name
      : (this.listing.byFolded.get(foldName(name)) ?? name);
  }

  private mayBeRespelled(name: string): boolean {
    if (this.isCaseSensitive && !NON_ASCII.test(name)) return false;
    if (otherSpellings(name).some((other) => entryAt(`${this.folder}/${other}`))) return true;
    this.isCaseSensitive ||= /[a-z]/i.test(name);
    return false;
  }
}

/** The first two of `paths` that differ only in case or normalisation. */
export function findCollision(paths: Iterable<string>): [string, string] | undefined {
  const seen = new Map<string, string>();
  for (const path of paths) {
    const folded = foldName(path);
    const other = seen.get(folded);
    if (other !== undefined && other !== path) return [other, path];
    seen.set(folded, path);
  }
  return undefined;
}
