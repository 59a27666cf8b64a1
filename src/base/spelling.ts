// Names on disks that ignore letter case or Unicode normalisation, as macOS does by default.
import { lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";

const NON_ASCII = /[^\0-\x7f]/;

/** Equal for two names that such a disk takes for the same. */
export function foldName(name: string): string {
  if (!NON_ASCII.test(name)) return name.toLowerCase();
  return name.normalize("NFD").toLowerCase().toUpperCase().toLowerCase().normalize("NFD");
}

function otherSpellings(name: string): string[] {
  const forms = NON_ASCII.test(name) ? [name.normalize("NFC"), name.normalize("NFD")] : [];
  const otherCase = name.replace(/[a-z]/i, (letter) =>
    String.fromCharCode(letter.charCodeAt(0) ^ 0x20),
  );
  const cases = otherCase === name ? [name.toUpperCase(), name.toLowerCase()] : [otherCase];
  return [...cases, ...forms].filter((other) => other !== name && Buffer.byteLength(other) < 256);
}

function exists(folder: string, name: string): boolean {
  return lstatSync(join(folder, name), { throwIfNoEntry: false }) !== undefined;
}

/** Whether the disk that holds `folder` folds names. False if the folder has nothing to try it on. */
export function foldsNames(folder: string): boolean {
  const names = new Set(readdirSync(folder));
  for (const name of names) {
    const other = otherSpellings(name).find((spelling) => !names.has(spelling));
    if (other !== undefined) return exists(folder, other);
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
    if (otherSpellings(name).some((other) => exists(this.folder, other))) return true;
    this.isCaseSensitive ||= /[a-z]/i.test(name);
    return false;
  }
}

function storedName(folder: string, name: string): string {
  try {
    return exists(folder, name) ? new FolderSpelling(folder).of(name) : name;
  } catch {
    return name;
  }
}

/** `path`, which starts at `folder`, with each name that exists spelled as the disk has it. */
export function spelledAsOnDisk(folder: string, path: string): string {
  const names: string[] = [];
  for (const name of path.split("/")) names.push(storedName(join(folder, ...names), name));
  return names.join("/");
}
