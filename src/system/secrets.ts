export const MASK = "********";

/** Shorter secrets would blot out ordinary words; no message is built from a secret anyway. */
const SHORTEST_REDACTED = 4;

const secrets = new Set<string>();

/** From now on no output shows this text, whichever message or file name it turns up in. */
export function keepSecret(text: string): void {
  if (text.length < SHORTEST_REDACTED) return;
  secrets.add(text).add(JSON.stringify(text).slice(1, -1));
}

export function redact(text: string): string {
  if (secrets.size === 0) return text;
  return [...secrets]
    .sort((one, other) => other.length - one.length)
    .reduce((result, secret) => result.replaceAll(secret, MASK), text);
}
