// Finds the lines of a text that correspond to the placeholders of a masked text.
import { align, hunksOf } from "./align.ts";
import { isPlaceholder, MARKER } from "./placeholder.ts";
import { type Line, nameOf, outline } from "./random-outline.ts";
import { resemblance } from "./random-resemblance.ts";

/** Above this many pairs of lines, they are matched in order and not each with each. */
const MAX_PAIRS = 10_000;

/** From the index of a placeholder to the index of its line. */
export type Matches = Map<number, number>;

export interface MatchOptions {
  /** Whether the spec generated the text, so that it has none of the user's lines. */
  readonly isGenerated: boolean;
  /** What a placeholder's line looks like in some generation, by the placeholder's index. */
  readonly examples?: ReadonlyMap<number, string>;
}

/** A line that the diff left unmatched, and the number of the hunk that it is in. */
interface UnmatchedLine extends Line {
  readonly hunk: number;
}

/** Both texts are lines without line ends. */
export function matchPlaceholders(
  masked: string[],
  source: string[],
  options: MatchOptions,
): Matches {
  const places = [...masked.keys()].filter((index) => isPlaceholder(masked[index] as string));
  if (options.isGenerated && fitsLineByLine(masked, source)) {
    return new Map(places.map((index) => [index, index]));
  }
  const names = new Set(places.map((index) => nameOf(masked[index] as string)));
  names.delete("");
  const maskedLines = outline(masked, names);
  const sourceLines = outline(source, names);
  // No line contains a line feed, so the diff never matches a placeholder.
  const fixed = maskedLines.map((line) => (line.isPlaceholder ? "\n" : line.text));
  const hunks = hunksOf(align(fixed, source), source.length);
  const inHunk = (lines: Line[], hunk: number): UnmatchedLine[] =>
    lines.map((line) => ({ ...line, hunk }));
  const pairing = new Pairing(
    hunks.flatMap(({ start, end }, hunk) => inHunk(maskedLines.slice(start, end), hunk)),
    hunks.flatMap(({ newStart, newEnd }, hunk) =>
      inHunk(sourceLines.slice(newStart, newEnd), hunk),
    ),
    options.examples,
  );
  // A fixed line that only moved belongs to no placeholder.
  pairing.pairInOrder((line) => !line.isPlaceholder && line.scope + line.text);
  pairByKey(pairing, maskedLines, sourceLines, names);
  pairWithoutKey(pairing, options.isGenerated);
  return new Map([...pairing.matches].filter(([index]) => maskedLines[index]?.isPlaceholder));
}

function fitsLineByLine(masked: string[], source: string[]): boolean {
  const fits = (line: string, index: number): boolean =>
    isPlaceholder(line)
      ? (source[index] as string).startsWith(line.slice(0, -MARKER.length).replace(/(?<=\S) $/, ""))
      : line === source[index];
  return masked.length === source.length && masked.every(fits);
}

/** The rules go from the strongest evidence to the weakest. */
function pairByKey(pairing: Pairing, masked: Line[], source: Line[], names: Set<string>): void {
  const keyed =
    (describe: (line: UnmatchedLine) => string | false): Grouping =>
    (line) => {
      const group = names.has(line.name) && describe(line);
      return group !== false && `${line.name}\n${group}`;
    };
  const inPlace = keyed((line) => `${line.hunk}\n${line.scope}`);
  pairing.pairInOrder(keyed((line) => line.scope + line.above));
  pairing.pairInOrder(inPlace);
  pairing.pairBest(inPlace, 0);

  // Moved. If the key is repeated in its scope, only its neighbours could tell which one it is.
  const repeats = Map.groupBy(masked, (line) => line.scope + line.name);
  const isSingle = (line: Line): boolean => (repeats.get(line.scope + line.name)?.length ?? 0) < 2;
  pairing.pairBest(
    keyed((line) => isSingle(line) && line.scope),
    0,
  );

  // In place, below a line that was edited.
  const scopesOf = (lines: Line[]): Set<string> => new Set(lines.map((line) => line.scope));
  const shared = scopesOf(masked).intersection(scopesOf(source));
  pairing.pairInOrder(keyed((line) => !shared.has(line.scope) && String(line.hunk)));

  // Moved to another depth, with its parent or as an assignment in code.
  const byName = keyed(() => "");
  for (const [allWanted, allFound] of pairing.groups(byName)) {
    const [wanted, found] = [allWanted[0], allFound[0]];
    if (!wanted || !found || allWanted.length > 1 || allFound.length > 1) continue;
    const [short = "", long = ""] = [wanted.scope, found.scope].sort((a, b) => a.length - b.length);
    const isAssignment = wanted.text.endsWith(`= ${MARKER}`) && !long.startsWith("[");
    if (short === "" ? isAssignment : long.endsWith(`\n${short}`)) pairing.pair(wanted, found);
  }
}

/**
 * Without a key, a line of the user's is only taken if it looks like the generated one. Its position
 * is not enough: that could match for the base and not for the new version, and lose the line.
 */
function pairWithoutKey(pairing: Pairing, isGenerated: boolean): void {
  const isKeyless = (line: Line): boolean => line.isPlaceholder && line.name === "";
  pairing.keepWanted((line) => !line.isPlaceholder || isKeyless(line));
  pairing.pairBest((line) => String(line.hunk), 1, isKeyless);
  if (isGenerated) pairing.pairInOrder((line) => String(line.hunk));
  pairing.pairBest(() => "", 2, isKeyless);
}

/** Lines can only be paired within a group. `false` leaves a line out. */
type Grouping = (line: UnmatchedLine) => string | false;

class Pairing {
  readonly matches: Matches = new Map();
  private readonly wanted: Set<UnmatchedLine>;
  private readonly found: Set<UnmatchedLine>;
  private readonly examples: MatchOptions["examples"];

  constructor(wanted: UnmatchedLine[], found: UnmatchedLine[], examples: MatchOptions["examples"]) {
    this.wanted = new Set(wanted);
    this.found = new Set(found);
    this.examples = examples;
  }

  pair(wanted: UnmatchedLine, found: UnmatchedLine): void {
    if (!this.wanted.has(wanted) || !this.found.has(found)) return;
    this.wanted.delete(wanted);
    this.found.delete(found);
    this.matches.set(wanted.index, found.index);
  }

  keepWanted(keeps: (line: UnmatchedLine) => boolean): void {
    for (const line of this.wanted) if (!keeps(line)) this.wanted.delete(line);
  }

  groups(grouping: Grouping): [UnmatchedLine[], UnmatchedLine[]][] {
    const found = Map.groupBy(this.found, grouping);
    return [...Map.groupBy(this.wanted, grouping)]
      .filter(([group]) => group !== false)
      .map(([group, wanted]) => [wanted, found.get(group) ?? []]);
  }

  /** Pairs the groups that have the same number of lines on both sides. */
  pairInOrder(grouping: Grouping): void {
    for (const [wanted, found] of this.groups(grouping)) {
      if (wanted.length !== found.length) continue;
      for (const [index, line] of wanted.entries()) this.pair(line, found[index] as UnmatchedLine);
    }
  }

  /** Pairs the most similar lines first, and equally similar ones in order. */
  pairBest(grouping: Grouping, minimum: number, wants = (_: Line): boolean => true): void {
    for (const [all, found] of this.groups(grouping)) {
      const wanted = all.filter(wants);
      const isSmall = wanted.length * found.length <= MAX_PAIRS;
      const pairs = wanted.flatMap((line, index) => {
        const example = line.isPlaceholder ? this.examples?.get(line.index) : line.text;
        return (isSmall ? found : found.slice(index, index + 1)).map((candidate) => ({
          line,
          candidate,
          score: resemblance(example, candidate.text),
        }));
      });
      for (const { line, candidate, score } of pairs.sort((a, b) => b.score - a.score)) {
        if (score >= minimum) this.pair(line, candidate);
      }
    }
  }
}
