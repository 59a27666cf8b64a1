import { isAbsolute, join } from "node:path";

/** The XDG rules count a relative path as unset. Without a home there is no such folder. */
function userFolder(variable: string, belowHome: string): string | undefined {
  const { [variable]: chosen, HOME: home } = process.env;
  if (chosen && isAbsolute(chosen)) return join(chosen, "bootstrap");
  return home && isAbsolute(home) ? join(home, belowHome, "bootstrap") : undefined;
}

/** For data that can be recreated: unpacked built-in specs and git checkouts. */
export function cacheFolder(): string | undefined {
  return userFolder("XDG_CACHE_HOME", ".cache");
}

/** For data that cannot be recreated: consents, merge bases, and the ids of files that hold secrets. */
export function stateFolder(): string | undefined {
  return userFolder("XDG_STATE_HOME", ".local/state");
}

/** The user's own settings: personal defaults. */
export function configFolder(): string | undefined {
  return userFolder("XDG_CONFIG_HOME", ".config");
}

/** Expands `~/` in text that no shell has processed, such as an answer or a word being completed. */
export function expandHome(path: string): string {
  const home = process.env.HOME;
  return home && /^~(\/|$)/.test(path) ? home + path.slice(1) : path;
}
