import { basename } from "node:path";
import { nearestExisting, targetAt } from "../base/files.ts";
import { tryGit } from "../process/git.ts";
import type { Facts } from "../template/scope.ts";

function today(): string {
  const now = new Date();
  const parts = [now.getFullYear(), now.getMonth() + 1, now.getDate()];
  return parts.map((part) => String(part).padStart(2, "0")).join("-");
}

/** Asked near the destination, where a repository's own settings and `includeIf` rules apply. */
function gitIdentity(destination: string): Map<string, string> {
  const near = nearestExisting(destination);
  const directory = targetAt(near)?.isDirectory() ? near : "/";
  const output = tryGit(["config", "-z", "--get-regexp", "^user\\.(name|email)$"], { directory });
  const pairs = (output?.toString() ?? "").split("\0").map((pair) => pair.split("\n"));
  return new Map(pairs.map(([key = "", value = ""]) => [key, value]));
}

/** Each is worked out when it is read: git is slow to ask, and an answer can move the destination. */
export function currentFacts(destination: () => string): Facts {
  let identity: Map<string, string> | undefined;
  const setting = (key: string): string => {
    identity ??= gitIdentity(destination());
    return identity.get(key) ?? "";
  };
  let date: string | undefined;
  return {
    get date() {
      date ??= today();
      return date;
    },
    get folder() {
      return basename(destination());
    },
    get git_email() {
      return setting("user.email");
    },
    get git_name() {
      return setting("user.name");
    },
  };
}
