// The patterns of `_copy_without_render`, which follow Python's fnmatch: `*` also matches `/`,
// and braces and backslashes are ordinary characters.

type Token = "*" | ((character: string) => boolean);

/** A set in brackets, where a `]` that comes first is a member, or else one character. */
const TOKEN = /\[(?:!.|[^!])[^\]]*\]|./gsu;

function setMatcher(body: string): Token {
  const isNegated = body.startsWith("!");
  const ranges = [...body.slice(isNegated ? 1 : 0).matchAll(/(.)(?:-(.))?/gsu)].map(
    ([, low = "", high = low]) => [low.codePointAt(0) ?? 0, high.codePointAt(0) ?? 0] as const,
  );
  return (character) => {
    const code = character.codePointAt(0) ?? 0;
    return ranges.some(([low, high]) => low <= code && code <= high) !== isNegated;
  };
}

function tokensOf(pattern: string): Token[] {
  return (pattern.match(TOKEN) ?? []).map((text): Token => {
    if (text === "*") return "*";
    if (text === "?") return () => true;
    if (text.length > 2) return setMatcher(text.slice(1, -1));
    return (character) => character === text;
  });
}

/** Goes back only to the last `*`, so that no pattern takes exponential time as a RegExp could. */
function matches(tokens: readonly Token[], characters: readonly string[]): boolean {
  let [next, star, starEnd] = [0, -1, 0];
  for (let index = 0; index < characters.length; ) {
    const token = tokens[next];
    if (token === "*") [star, starEnd] = [next++, index];
    else if (token?.(characters[index] ?? "")) [next, index] = [next + 1, index + 1];
    else if (star >= 0) [next, index] = [star + 1, ++starEnd];
    else return false;
  }
  return tokens.slice(next).every((token) => token === "*");
}

/** Returns a test for whether a path matches any of `patterns`. */
export function fnmatchAny(patterns: readonly string[]): (path: string) => boolean {
  const compiled = patterns.map(tokensOf);
  if (compiled.length === 0) return () => false;
  return (path) => {
    const characters = [...path];
    return compiled.some((tokens) => matches(tokens, characters));
  };
}
