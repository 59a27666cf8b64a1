// Names on disks that ignore letter case or Unicode normalisation, as macOS does by default.
import { lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** Equal for two names that such a disk takes for the same. */
export function foldName(name: string): string {
  if (!/\P{ASCII}/u.test(name)) return name.toLowerCase();
  return name.normalize("NFD").toLowerCase().toUpperCase().toLowerCase().normalize("NFD");
}

function storedName(folder: string, name: string): string {
  const variants = [name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase()];
  if (/\P{ASCII}/u.test(name)) variants.push(name.normalize("NFC"), name.normalize("NFD"));
  const exists = (entry: string): boolean =>
    lstatSync(join(folder, entry), { throwIfNoEntry: false }) !== undefined;
  try {
    // This spares most disks the listing of the folder.
    if (!variants.some((variant) => variant !== name && exists(variant)) || !exists(name))
      return name;
    const names = readdirSync(folder);
    if (names.includes(name)) return name;
    return names.find((entry) => foldName(entry) === foldName(name)) ?? name;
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
