// Files that root writes into someone's project must stay that user's.

import { lchownSync, lstatSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { succeeds } from "../base/files.ts";
import type { Owner } from "../plan/change.ts";

export function ownerOf({ uid, gid }: Owner): Owner {
  return { uid, gid };
}

/** The owner for something new in `folder`, if that is not the user who runs us. */
export function inheritedOwner(folder: string): Owner | undefined {
  if (process.geteuid?.() !== 0) return undefined;
  const { uid, gid } = lstatSync(folder);
  return uid === 0 && gid === process.getegid?.() ? undefined : { uid, gid };
}

/** Does what is permitted: only root can change the user, and some disks have no owners at all. */
export function setOwner(location: string, owner: Owner | undefined): void {
  if (!owner || succeeds(() => lchownSync(location, owner.uid, owner.gid))) return;
  succeeds(() => lchownSync(location, -1, owner.gid));
}

/** Gives a folder, and all that is in it, the owner of something new in its parent. */
export function inheritOwnerThroughout(folder: string): void {
  const owner = inheritedOwner(dirname(folder));
  if (!owner) return;
  const visit = (location: string): void => {
    const isFolder = lstatSync(location).isDirectory();
    for (const name of isFolder ? readdirSync(location) : []) visit(join(location, name));
    setOwner(location, owner);
  };
  visit(folder);
}
