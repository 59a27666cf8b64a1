// Shipping tests build from a repository of their own, so that the real one stays as it is.
import { cpSync, existsSync, lstatSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { ANY, REPOSITORY } from "../support/sandbox.ts";

/** What a clone would hold if all the work in the checkout were committed. */
export function copyCheckout(box, name = "checkout") {
  const folder = join(box.base, name);
  const list = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const { stdout, stderr, success } = Bun.spawnSync(list, { cwd: REPOSITORY });
  if (!success) throw new Error(`git ls-files: ${stderr}`);
  for (const file of stdout.toString().split("\0").filter(Boolean)) {
    if (!lstatSync(join(REPOSITORY, file), { throwIfNoEntry: false })) continue;
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    cpSync(join(REPOSITORY, file), join(folder, file), { verbatimSymlinks: true });
  }
  box.git(folder, "init", "--quiet", "--initial-branch=main");
  // A template's ignore rules must not hide files that the real repository tracks.
  box.git(folder, "add", "--all", "--force");
  box.git(folder, "commit", "--quiet", "--message=Copy");
  return folder;
}

/** A folder with `bin/` of links to these programs of the host, or to those that it has. */
export function linkPrograms(folder, names) {
  const bin = join(folder, "bin");
  mkdirSync(bin, { recursive: true });
  for (const name of names) {
    const program = name === "bun" ? process.execPath : Bun.which(name);
    if (program && !existsSync(join(bin, name))) symlinkSync(program, join(bin, name));
  }
  return bin;
}

export const SYSTEM_TOOLS = `bash cat chmod cp dirname env find grep gzip head install ln mkdir mv
  rm sed sh tar touch uname`.split(/\s+/);

/** A PATH with the usual system tools, these programs, and nothing else. */
export function pathWith(box, ...names) {
  return linkPrograms(join(box.base, `path-${names.join("-")}`), [...SYSTEM_TOOLS, ...names]);
}

/** Runs a step that may download. It gets the user's registry, certificates and package caches. */
export function build(box, [program, ...args], { env, ...options } = {}) {
  // The make that started the tests would pass its own variables on.
  const fromMake = { MAKEFLAGS: undefined, MAKELEVEL: undefined, MFLAGS: undefined };
  const whole = { ...process.env, ...fromMake, TMPDIR: box.tmp, ...env };
  return box.ok(args, { program, stderr: ANY, env: whole, ...options });
}
