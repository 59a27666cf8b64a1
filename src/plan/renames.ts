// Pairs the files that a spec no longer generates with the files that it newly generates.
import { basename } from "node:path";
import { parentOf } from "../base/project-paths.ts";
import { foldName } from "../base/spelling.ts";
import { type Fingerprint, fingerprint, similarity } from "../merge/similarity.ts";

/** As in git, files that share half their content count as one file. */
export const MIN_SIMILARITY = 0.5;
/** A candidate wins only if it is this much more similar than the next. */
const MARGIN = 0.1;
const MAX_COMPARISONS = 250_000;
const WORD_BREAK = /[^\p{L}\p{N}\p{M}]+|(?<=\p{Ll})(?=\p{Lu})/u;

export interface RenameCandidate {
  readonly path: string;
  /** Undefined if it is unknown, or if the file is empty, which says nothing about a rename. */
  readonly id: string | undefined;
  /** Its path on disk, if it exists. */
  readonly realPath: string | undefined;
  text(): Buffer | undefined;
}

export interface RenameInput {
  readonly removed: readonly RenameCandidate[];
  readonly added: readonly RenameCandidate[];
  readonly changedAnswers: readonly (readonly [before: string, after: string])[];
  /** The folders that only the earlier generation has, and those that only the new one has. */
  readonly removedFolders: ReadonlySet<string>;
  readonly addedFolders: ReadonlySet<string>;
}

export interface Renames {
  /** From old path to new path. */
  readonly pairs: ReadonlyMap<string, string>;
  /** From old path to the new paths that it might have become. */
  readonly ambiguous: ReadonlyMap<string, readonly string[]>;
}

type Key = (file: RenameCandidate) => string | undefined;

/** A key that is the path with `answers`, in any case style, replaced by a character that no path has. */
function withoutAnswers(answers: readonly string[]): Key {
  const patterns = answers
    .toSorted((one, other) => other.length - one.length)
    .map((answer) => answer.split(WORD_BREAK).filter(Boolean).map(RegExp.escape).join("[-_ ./]?"))
    .filter(Boolean);
  if (patterns.length === 0) return () => undefined;
  const pattern = new RegExp(patterns.join("|"), "giu");
  return ({ path }) => path.replace(pattern, "\0");
}

/** The folders that a rename moved: `a/x/f` to `b/x/f` gives `a/x` to `b/x`, and `a` to `b`. */
export function folderMoves(from: string, to: string): [from: string, to: string][] {
  if (from === "" || to === "" || basename(from) !== basename(to)) return [];
  const [source, target] = [parentOf(from), parentOf(to)];
  return [[source, target], ...folderMoves(source, target)];
}

class RenameMatcher {
  readonly pairs = new Map<string, string>();
  readonly ambiguous = new Map<string, string[]>();
  private readonly removed: Map<string, RenameCandidate>;
  private readonly added: Map<string, RenameCandidate>;

  constructor(private readonly input: RenameInput) {
    this.removed = new Map(input.removed.map((file) => [file.path, file]));
    this.added = new Map(input.added.map((file) => [file.path, file]));
  }

  /** Pairs files whose key is unique on both sides. */
  byKey(oldKey: Key, newKey: Key = oldKey, notesAmbiguity = false): void {
    const targets = Map.groupBy(this.added.values(), newKey);
    for (const [key, sources] of Map.groupBy(this.removed.values(), oldKey)) {
      const paths = key === undefined ? undefined : targets.get(key)?.map(({ path }) => path);
      if (!paths) continue;
      for (const { path } of sources) {
        if (sources.length === 1 && paths.length === 1) this.pair(path, paths[0] as string);
        else if (notesAmbiguity) this.ambiguous.set(path, paths);
      }
    }
  }

  /** Moves the rest of a vanished folder's files to where the others went. */
  byFolder(): void {
    const moves = [...this.pairs].flatMap(([from, to]) => folderMoves(from, to));
    for (const [source, group] of Map.groupBy(moves, ([from]) => from)) {
      const target = group[0]?.[1] ?? "";
      if (!this.input.removedFolders.has(source) || group.some(([, to]) => to !== target)) continue;
      for (const path of this.removed.keys()) {
        if (!path.startsWith(`${source}/`)) continue;
        const moved = (target + path.slice(source.length)).replace(/^\//, "");
        if (this.added.has(moved)) this.pair(path, moved);
      }
    }
  }

  bySimilarity(): void {
    if (this.removed.size * this.added.size > MAX_COMPARISONS) return;
    const withFingerprints = (files: Iterable<RenameCandidate>): [string, Fingerprint][] =>
      [...files].flatMap(({ path, text }) => {
        const bytes = text();
        return bytes?.length ? [[path, fingerprint(bytes)]] : [];
      });
    const sources = withFingerprints(this.removed.values());
    const targets = sources.length > 0 ? withFingerprints(this.added.values()) : [];
    const matches = sources
      .flatMap(([from, one]) =>
        targets.flatMap(([to, other]) => {
          const score = similarity(one, other);
          const bonus = basename(from) === basename(to) ? 2 * MARGIN : 0;
          return score >= MIN_SIMILARITY ? [{ from, to, score: score + bonus }] : [];
        }),
      )
      .sort((one, other) => other.score - one.score);
    const byTarget = Map.groupBy(matches, ({ to }) => to);
    const best = (group: typeof matches): typeof matches =>
      group.filter(({ score }) => score > (group[0]?.score ?? 0) - MARGIN);
    for (const [from, group] of Map.groupBy(matches, (match) => match.from)) {
      const choices = best(group).map(({ to }) => to);
      const bestSources = best(byTarget.get(choices[0] as string) ?? []);
      const isClear =
        choices.length === 1 && bestSources.length === 1 && bestSources[0]?.from === from;
      if (isClear) this.pair(from, choices[0] as string);
      else if (!this.ambiguous.has(from)) this.ambiguous.set(from, choices);
    }
  }

  private pair(from: string, to: string): void {
    this.pairs.set(from, to);
    this.ambiguous.delete(from);
    this.removed.delete(from);
    this.added.delete(to);
  }
}

/** The strongest evidence is tried first. */
export function findRenames(input: RenameInput): Renames {
  const matcher = new RenameMatcher(input);
  if (input.removed.length === 0 || input.added.length === 0) return matcher;
  matcher.byKey(({ realPath }) => realPath);
  matcher.byKey(({ path }) => foldName(path));
  for (const [before, after] of input.changedAnswers) {
    matcher.byKey(withoutAnswers([before]), withoutAnswers([after]));
  }
  // An answer may also occur in a fixed part of the path, and a path may hold several answers.
  matcher.byKey(withoutAnswers(input.changedAnswers.flat()));
  matcher.byKey(({ id }) => id);
  matcher.byKey(({ id, path }) => id && `${id} ${basename(path)}`);
  matcher.byFolder();
  matcher.byKey(({ id }) => id, undefined, true);
  matcher.bySimilarity();
  matcher.byFolder();
  const nameIn =
    (folders: ReadonlySet<string>): Key =>
    ({ path }) =>
      folders.has(parentOf(path)) ? basename(path) : undefined;
  matcher.byKey(nameIn(input.removedFolders), nameIn(input.addedFolders), true);
  return matcher;
}
