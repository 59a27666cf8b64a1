// Compares tags that are version numbers, such as `v1.2.0`, `2024.05` or `web-v2.0.0-rc.1`.

interface Version {
  readonly tag: string;
  /** What comes before the number, apart from a `v`. A repository may have a series for each spec. */
  readonly series: string;
  readonly numbers: readonly number[];
  readonly prerelease: string | undefined;
}

const VERSION =
  /^(|.*?[-/@_])(v\d+(?:\.\d+)*|\d+(?:\.\d+)+)(?:[-.]?([a-z][\w.-]*)|-(\d[\w.-]*))?(?:\+[\w.-]+)?$/i;

function parseVersion(tag: string): Version | undefined {
  const [, series, number, named, numbered] = VERSION.exec(tag) ?? [];
  if (series === undefined || number === undefined) return undefined;
  const numbers = number.replace(/^v/i, "").split(".").map(Number);
  return { tag, series, numbers, prerelease: named ?? numbered };
}

function compareVersions(one: Version, other: Version): number {
  for (let index = 0; index < Math.max(one.numbers.length, other.numbers.length); index++) {
    const difference = (one.numbers[index] ?? 0) - (other.numbers[index] ?? 0);
    if (difference !== 0) return difference;
  }
  if (one.prerelease === undefined || other.prerelease === undefined) {
    return Number(one.prerelease === undefined) - Number(other.prerelease === undefined);
  }
  return one.prerelease.localeCompare(other.prerelease, "en", { numeric: true });
}

function newest(versions: readonly Version[]): Version | undefined {
  // Of `v2` and `v2.0.0`, the longer one is the release.
  return versions
    .toSorted((one, other) => compareVersions(one, other) || one.tag.length - other.tag.length)
    .at(-1);
}

export interface NewerTag {
  readonly tag: string;
  /** False if the pin has no version, so that only the history can show that the tag is newer. */
  readonly isCertain: boolean;
}

/** `tags` maps names to commits. `pin.tag` is missing for a pinned commit. */
export function findNewerTag(
  tags: ReadonlyMap<string, string>,
  pin: { readonly tag?: string | undefined; readonly commit: string },
): NewerTag | undefined {
  const versions = [...tags.keys()].flatMap((tag) => parseVersion(tag) ?? []);
  const named = pin.tag === undefined ? undefined : parseVersion(pin.tag);
  const series = versions.filter((version) => version.series === (named?.series ?? ""));
  // A tag such as `v2` moves along with the releases, so the other tags of its commit count too.
  const atPin = series.filter(({ tag }) => tags.get(tag) === pin.commit);
  const current = newest([...atPin, ...(named ? [named] : [])]);
  const allowsPrerelease = (named ?? current)?.prerelease !== undefined;
  const latest = newest(series.filter(({ prerelease }) => allowsPrerelease || !prerelease));
  if (!latest || (current && compareVersions(latest, current) <= 0)) return undefined;
  return { tag: latest.tag, isCertain: current !== undefined };
}
