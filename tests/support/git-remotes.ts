// Local repositories that stand in for GitHub and GitLab, and stand-ins for git itself.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { sh } from "./tree.ts";

/** The folder of `gh:acme/NAME`, from the sandbox's working directory. */
export const remote = (name) => `../remote/acme/${name}`;

/** A git config that sends `gh:` and `gl:` to `base`. */
export const redirectTo = (base) =>
  `[url "${base}"]\ninsteadOf = https://github.com/\ninsteadOf = https://gitlab.com/\n`;

export function withLocalHosts(box, base = `file://${box.base}/remote/`) {
  return box.write({ ".gitconfig": redirectTo(base) }, box.home);
}

/** Commits a submodule at `path`, without cloning it. Returns the new commit. */
export function addSubmodule(box, folder, path, url, commit) {
  box.git(folder, "config", "--file=.gitmodules", `submodule.${path}.path`, path);
  box.git(folder, "config", "--file=.gitmodules", `submodule.${path}.url`, url);
  mkdirSync(box.path(join(folder, path)), { recursive: true });
  box.git(folder, "update-index", "--add", "--cacheinfo", `160000,${commit},${path}`);
  return box.commit(folder);
}

/** An environment in which `git` is this script. `$GIT` is the real one. */
export function withGitScript(box, script) {
  const folder = join(box.base, "fake-git");
  box.write({ git: sh(script) }, folder);
  return { PATH: `${folder}:${box.env.PATH}`, GIT: Bun.which("git") };
}
