import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";

/** Like `readTree`, but lists every folder, and gives each entry's mode and owner. */
export function exactTree(root, prefix = "") {
  if (!existsSync(root)) return undefined;
  return Object.fromEntries(
    readdirSync(join(root, prefix)).flatMap((name) => {
      const path = join(root, prefix, name);
      const stats = lstatSync(path);
      const about = `${stats.mode.toString(8)} ${stats.uid}:${stats.gid}`;
      if (stats.isDirectory()) {
        return [[prefix + name, about], ...Object.entries(exactTree(root, `${prefix}${name}/`))];
      }
      const content = stats.isSymbolicLink() ? readlinkSync(path) : readFileSync(path, "latin1");
      return [[prefix + name, `${about} ${content}`]];
    }),
  );
}
