import { basename } from "node:path";
import { gitConfigFor } from "../process/git-config.ts";
import type { Facts } from "../template/scope.ts";
import { outerRun } from "./outer-run.ts";

function today(): string {
  const now = new Date();
  const parts = [now.getFullYear(), now.getMonth() + 1, now.getDate()];
  return parts.map((part) => String(part).padStart(2, "0")).join("-");
}

/** Each fact is computed on first use: git takes time, and an answer can change the destination. */
export function currentFacts(destination: () => string): Facts {
  const configs = new Map<string, Map<string, string>>();
  const setting = (key: string): string => {
    const project = destination();
    const config = configs.get(project) ?? gitConfigFor(project);
    configs.set(project, config);
    return config.get(key) ?? "";
  };
  const outer = outerRun();
  let date = outer?.date;
  return {
    get date() {
      date ??= today();
      return date;
    },
    get folder() {
      return basename(destination());
    },
    get git_email() {
      return outer?.git_email ?? setting("user.email");
    },
    get git_name() {
      return outer?.git_name ?? setting("user.name");
    },
  };
}
