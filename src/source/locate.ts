// Finds the spec that the user named: built in, under a root, at a path or in git.
import { basename, resolve } from "node:path";
import { fail } from "../base/errors.ts";
import { entryAt, targetAt } from "../base/files.ts";
import { listed, quoted, shellQuote } from "../base/format.ts";
import { spelledAsOnDisk } from "../base/spelling.ts";
import { didYouMean } from "../base/suggest.ts";
import { builtinRoot } from "./builtin.ts";
import { folderRoot, isEnterable, looksLikeSpec, specNamesIn } from "./folder-root.ts";
import { gitAddress, isGitSource, parseGitSource } from "./git-address.ts";
import type {
  FetchOptions,
  GitAddress,
  GitOrigin,
  Network,
  RefStatus,
  Root,
  SpecAtCommit,
  SpecSource,
} from "./source.ts";

export const BUILTIN_PREFIX = "builtin:";

function isPath(name: string): boolean {
  return /^(\.\.?(\/|$)|\/)/.test(name);
}

export function specAtPath(directory: string, given: string): SpecSource {
  if (!isEnterable(directory, `the spec ${given}`)) {
    fail(
      `the spec ${given} does not exist`,
      "Give the path of a folder with a runner or a template.",
    );
  }
  const label = given.replace(/(?<=.)\/+$/, "");
  return { name: basename(directory), label, directory, origin: { kind: "path", path: directory } };
}

/** Explains the common mistake of naming a folder of specs. */
function refuseGroup(source: SpecSource): SpecSource {
  if (looksLikeSpec(source.directory)) return source;
  const inside = specNamesIn(source.directory, source.checkout).slice(0, 12);
  if (inside.length === 0) return source;
  const names = inside.map((name) => `${source.name}/${name}`);
  return fail(`${source.label} is a folder of specs, not a spec`, `Try ${listed(names, "or")}.`);
}

/** `otherWords` is undefined if the name had the `builtin:` prefix. */
async function refuseUnknown(
  name: string,
  root: Root,
  otherWords?: readonly string[],
): Promise<never> {
  const suggestion = await didYouMean(name, [...root.names(), ...(otherWords ?? [])]);
  const isHere = targetAt(name)?.isDirectory() && looksLikeSpec(name);
  const hints = [suggestion, isHere && `For the folder here, write ${shellQuote(`./${name}`)}.`];
  if (/^[\w-]+(\.[\w-]+)+\/[^/]+\/./.test(name)) {
    hints.push(`For a git repository, write ${shellQuote(`https://${name}`)}.`);
  }
  if (root === builtinRoot) {
    const own = "For your own specs, name their folder with -d or BOOTSTRAP_ROOT_DIR.";
    hints.push(otherWords ? own : `There are ${listed(root.names(), "and")}.`);
    fail(`there is no built-in spec ${quoted(name)}`, hints.filter(Boolean).join(" "));
  }
  hints.push(
    builtinRoot.names().includes(name)
      ? `For the built-in one, write ${BUILTIN_PREFIX}${name}.`
      : "`bootstrap list` shows the available specs.",
  );
  fail(`there is no spec ${quoted(name)} in ${root.label}`, hints.filter(Boolean).join(" "));
}

/** Finds specs. The user's root is opened once, when it is first needed. */
export class Locator {
  private readonly given: string | undefined;
  private readonly setBy: string;
  private opened: Promise<Root> | undefined;

  /** `out` is the value of `-o`. */
  constructor(
    rootOption: string | undefined,
    readonly network: Network,
    private readonly out = ".",
  ) {
    this.given = rootOption ?? (process.env.BOOTSTRAP_ROOT_DIR || undefined);
    this.setBy = rootOption === undefined ? "BOOTSTRAP_ROOT_DIR" : "-d";
  }

  get hasOwnRoot(): boolean {
    return this.given !== undefined;
  }

  /** The user's root, if it is a folder on this machine. */
  localRoot(): string | undefined {
    const { given } = this;
    return given !== undefined && !isGitSource(given) && targetAt(given) ? given : undefined;
  }

  /** A record holds no credentials, but the user's root may have them for the same repository. */
  private addressOf({ url, subdir, ref }: Omit<GitOrigin, "commit">): GitAddress {
    const root = this.given && isGitSource(this.given) ? parseGitSource(this.given) : undefined;
    return gitAddress(root?.url === url ? root.fetchUrl : url, subdir, ref);
  }

  private get fetchOptions(): FetchOptions {
    return { network: this.network, project: resolve(this.out) };
  }

  /** The current version of a recorded spec. */
  async specAtRef(origin: Omit<GitOrigin, "commit">): Promise<SpecSource> {
    const { gitSpec } = await import("./git-source.ts");
    return gitSpec(this.addressOf(origin), this.fetchOptions);
  }

  /** A recorded spec as it was at `origin.commit`, or why it is not available. Never throws. */
  async specAtCommit(origin: GitOrigin): Promise<SpecAtCommit> {
    const { specAtCommit } = await import("./git-source.ts");
    return specAtCommit(origin, (pinned) => this.specAtRef(pinned));
  }

  /** Whether `origin` is pinned, and to something old. Never throws, prompts or waits for long. */
  async refStatus(origin: GitOrigin): Promise<RefStatus> {
    const { refStatus } = await import("./git-pin.ts");
    try {
      return await refStatus(this.addressOf(origin), origin.commit, this.fetchOptions);
    } catch {
      return { kind: "unknown" };
    }
  }

  root(): Promise<Root> {
    this.opened ??= this.open();
    return this.opened;
  }

  /** The spec of that name in the user's own root. A root that cannot be read has none. */
  async ownSpec(name: string): Promise<SpecSource | undefined> {
    if (!this.hasOwnRoot) return undefined;
    try {
      const source = (await this.root()).find(name);
      return source && looksLikeSpec(source.directory) ? source : undefined;
    } catch {
      return undefined;
    }
  }

  /** `otherWords` are further suggestions for a misspelled name, such as the commands. */
  async locate(name: string, otherWords: readonly string[] = []): Promise<SpecSource> {
    if (name === "")
      fail("the spec's name is empty", "`bootstrap list` shows the available specs.");
    if (name.startsWith(BUILTIN_PREFIX)) {
      const builtin = name.slice(BUILTIN_PREFIX.length);
      return builtinRoot.find(builtin) ?? refuseUnknown(builtin, builtinRoot);
    }
    if (isGitSource(name)) {
      const { gitSpec } = await import("./git-source.ts");
      return gitSpec(parseGitSource(name), this.fetchOptions);
    }
    if (isPath(name)) {
      // If the path exists, a git root is not fetched just to look for the same name.
      const underRoot = this.localRoot() || !entryAt(name) ? await this.ownSpec(name) : undefined;
      return (
        underRoot ??
        specAtPath(resolve(spelledAsOnDisk(name.startsWith("/") ? "/" : ".", name)), name)
      );
    }
    const root = await this.root();
    const source = root.find(name);
    return source ? refuseGroup(source) : refuseUnknown(name, root, otherWords);
  }

  private async open(): Promise<Root> {
    if (this.given === undefined || this.given === BUILTIN_PREFIX) return builtinRoot;
    if (!isGitSource(this.given)) return folderRoot(this.given, this.setBy);
    const { gitRoot } = await import("./git-source.ts");
    return gitRoot(parseGitSource(this.given), this.fetchOptions);
  }
}
